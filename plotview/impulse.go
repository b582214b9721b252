package plotview

import (
	"cmp"
	"math"
	"slices"

	"apzexplorer/model"
)

// impulseWork bounds samples times order, so that the responses can follow an edit.
const impulseWork = 1 << 22

// impulse is path A's impulse response, kept from frame to frame: see soleChange.
type impulse struct {
	design  model.Design
	samples []complex128
	isCut   bool // only its start was worked out
	// rest is the response without the section at the index moving, or nil.
	rest   []complex128
	moving int
}

// ringingSamples is about how long the impulse response takes to fall by dropDB from its largest swings.
// It is for choosing an axis, and far quicker than the bound that [model.Cascade.DecaySamples] gives.
func ringingSamples(c model.Cascade, dropDB float64) float64 {
	slowest, latest := 0.0, float64(c.Order()+c.LineSamples())
	for _, s := range c {
		if s.Pole != 0 && s.Stability() != model.Marginal {
			slowest = max(slowest, 1/math.Abs(math.Log(s.Radius())))
		}
	}
	for _, s := range sharpest(c, 64) {
		if s.Kind != model.Delay {
			latest = max(latest, math.Abs(c.At(s.Angle()).DelaySamples))
		}
	}
	decay := slowest * dropDB * math.Ln10 / 20
	return 1 + latest + math.Sqrt(latest*decay)/2 + decay
}

// sharpest returns at most count sections, those with the highest peaks of delay.
func sharpest(c model.Cascade, count int) model.Cascade {
	peak := func(s model.Section) float64 { return float64(s.Repeat) / math.Abs(1-s.Radius()) }
	sorted := slices.SortedFunc(slices.Values(c), func(a, b model.Section) int { return cmp.Compare(peak(b), peak(a)) })
	return sorted[:min(len(sorted), count)]
}

// impulseLength is how many samples are shown, and whether more were wanted.
func (t *Time) impulseLength(a model.Cascade) (length int, isCut bool) {
	limit := min(1<<18, impulseWork/max(a.Order(), len(a), 1))
	var wanted float64
	switch {
	case t.Seconds > 0:
		wanted = t.Seconds * t.Design.SampleRate
	case a.Stability() == model.Unstable:
		wanted = ringingSamples(a, 10)
	default:
		wanted = ringingSamples(a, 30)
	}
	return int(min(t.Hold.apply(&t.ranges[0], span{0, max(16, wanted)}).high, float64(limit))), wanted > float64(limit)
}

// followImpulse brings the impulse response up to date.
func (t *Time) followImpulse() {
	h, d := &t.impulse, t.Design
	moving, usable := soleChange(h.design, d)
	length := len(h.samples)
	if !usable || t.Hold != Frozen || !isLarge(d) {
		length, h.isCut = t.impulseLength(d.Cascade(model.PathA))
	}
	switch {
	case !usable || length != len(h.samples):
		h.samples, h.rest = d.Cascade(model.PathA).Impulse(length), nil
	case moving != noChange:
		if h.rest == nil || h.moving != moving {
			others := model.New(d.SampleRate, slices.Concat(d.Sections[:moving], d.Sections[moving+1:])...)
			h.rest, h.moving = others.Cascade(model.PathA).Impulse(length), moving
		}
		copy(h.samples, h.rest)
		model.New(d.SampleRate, d.Sections[moving]).Cascade(model.PathA).Apply(h.samples)
	}
	h.design = d
	h.design.Sections = slices.Clone(d.Sections)
}

func (t *Time) drawResponse(p *pen, area box, step bool) {
	t.followImpulse()
	c := &t.responses[0]
	if step {
		stepped, sum := make([]complex128, len(t.impulse.samples)), complex(0, 0)
		for i, v := range t.impulse.samples {
			sum += v
			stepped[i] = sum
		}
		c = &t.responses[1]
		*c = t.responseChart(p, area, "Step response", stepped, &t.ranges[2])
	} else {
		*c = t.responseChart(p, area, "Impulse response", t.impulse.samples, &t.ranges[1])
		c.curves[len(c.curves)-1].stems = float64(len(t.impulse.samples)) < area.width()/3
	}
	if t.impulse.isCut {
		c.readout = "its start"
	}
	c.draw(p)
}

// responseChart has the real part as its last curve, over the imaginary part if there is one.
func (t *Time) responseChart(p *pen, area box, title string, samples []complex128, held *span) chart {
	c, perSample := t.timeChart(area, title, len(samples), t.Design.SampleRate)
	re, im := make([]float64, len(samples)), make([]float64, len(samples))
	for i, v := range samples {
		re[i], im[i] = real(v), imag(v)
	}
	extent := noSpan.with(0).with(re...).with(im...)
	c.y = t.Hold.apply(held, span{extent.low * 1.05, extent.high * 1.05}.rounded(decimalStep, 0.1))
	if !t.Design.Cascade(model.PathA).IsReal() {
		c.curves = append(c.curves, envelope(ink{colour: p.Result, width: 1.5}, "imaginary", im, perSample,
			area.width()))
	}
	c.curves = append(c.curves, envelope(ink{colour: p.Text, width: 1.7}, "", re, perSample, area.width()))
	return c
}
