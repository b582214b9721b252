package plotview

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"apzexplorer/internal/numerals"
	"apzexplorer/model"
)

// Signal is a stretch of sound, with what was measured on it.
type Signal struct {
	Samples    []float64
	Peak, RMS  float64
	Crossings  int
	SpectrumDB []float64 // in even steps from 0 Hz to Nyquist
}

// Time is path A's impulse and step responses and, if there is a Title, a sound before and after the design.
type Time struct {
	Design model.Design
	Axes   Axes
	Hold   Hold

	Title   string
	In, Out Signal
	RateHz  float64
	// Message stands in for the sound when there is none to show.
	Message   string
	Threshold float64

	ranges [4]span
	wave   chart
	// responses are the charts of the impulse and step responses.
	responses [2]chart
	// The response is kept while only the sound or the threshold changes.
	impulse    []complex128
	impulseFor model.Cascade
}

// impulseWork bounds samples times order, so that the responses can follow a drag.
const impulseWork = 1 << 22

func (t *Time) draw(p *pen, area box) {
	if t.Title == "" {
		boxes := stack(area, bottomRoom+4, 1, 1)
		t.drawResponses(p, boxes[0], boxes[1])
		return
	}
	boxes := stack(area, bottomRoom+4, 1, 1.5, 1)
	half := (boxes[0].width() - leftRoom - 12) / 2
	t.drawResponses(p, boxes[0].inset(0, 0, boxes[0].width()-half, 0), boxes[0].inset(boxes[0].width()-half, 0, 0, 0))
	t.wave = chart{}
	if len(t.In.Samples) == 0 {
		p.paragraph(box{area.left, boxes[1].top, area.right, area.bottom}, t.Message)
		return
	}
	t.drawWave(p, boxes[1])
	t.drawSpectra(p, boxes[2])
}

func (t *Time) timeChart(area box, title string, samples int, rateHz float64) (c chart, perSample float64) {
	unit, perSample := t.Axes.delayUnit(rateHz)
	return chart{
		area: area, title: title, x: span{0, perSample * float64(max(samples-1, 1))}, xUnit: " " + unit,
		xTicks: ruler{area.width() / 70, decimalStep, plainLabel},
		yTicks: ruler{area.height() / 24, decimalStep, plainLabel},
	}, perSample
}

// ringingSamples is about how long the impulse response takes to fall by dropDB from its largest swings.
// It is for choosing an axis, and far quicker than the bound that [model.Cascade.DecaySamples] gives.
func ringingSamples(c model.Cascade, dropDB float64) float64 {
	slowest, latest := 0.0, float64(c.Order())
	for _, s := range c {
		if s.Pole != 0 && s.Stability() != model.Marginal {
			slowest = max(slowest, 1/math.Abs(math.Log(s.Radius())))
		}
	}
	for _, s := range sharpest(c, 64) {
		latest = max(latest, math.Abs(c.At(s.Angle()).DelaySamples))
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

func (t *Time) drawResponses(p *pen, impulseArea, stepArea box) {
	a := t.Design.Cascade(model.PathA)
	limit := min(1<<17, impulseWork/max(a.Order(), 1))
	wanted := ringingSamples(a, 30)
	if a.Stability() == model.Unstable {
		wanted = ringingSamples(a, 10)
	}
	length := int(min(t.Hold.apply(&t.ranges[0], span{0, max(16, wanted)}).high, float64(limit)))
	if len(t.impulse) != length || !slices.Equal(a, t.impulseFor) {
		t.impulse, t.impulseFor = a.Impulse(length), a
	}
	stepped, sum := make([]complex128, length), complex(0, 0)
	for i, v := range t.impulse {
		sum += v
		stepped[i] = sum
	}
	readout := ""
	if wanted > float64(limit) {
		readout = "its start"
	}
	stems := float64(length) < impulseArea.width()/3
	t.responses[0] = t.responseChart(p, impulseArea, "Impulse response", t.impulse, &t.ranges[1])
	t.responses[1] = t.responseChart(p, stepArea, "Step response", stepped, &t.ranges[2])
	t.responses[0].curves[len(t.responses[0].curves)-1].stems = stems
	for i := range t.responses {
		t.responses[i].readout = readout
		t.responses[i].draw(p)
	}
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
	if !t.impulseFor.IsReal() {
		c.curves = append(c.curves, envelope(ink{colour: p.Result, width: 1.5}, "imaginary", im, perSample,
			area.width()))
	}
	c.curves = append(c.curves, envelope(ink{colour: p.Text, width: 1.7}, "", re, perSample, area.width()))
	return c
}

func (t *Time) drawWave(p *pen, area box) {
	c, perSample := t.timeChart(area, p.fitted(t.Title, area.width()/3), len(t.In.Samples), t.RateHz)
	reach := max(1.1*max(t.In.Peak, t.Out.Peak), 1.05*math.Abs(t.Threshold))
	c.y = t.Hold.apply(&t.ranges[3], span{-reach, reach}.rounded(func(size float64) float64 {
		return decimalStep(size / 3)
	}, 1e-3))
	c.curves = []curve{
		envelope(ink{colour: p.Muted, width: 1.5}, "input", t.In.Samples, perSample, area.width()),
		envelope(ink{colour: p.Result, width: 1.9}, "output", t.Out.Samples, perSample, area.width()),
	}
	c.readout = "full scale is 1"
	c.draw(p)
	t.wave = c

	defer p.within(area)()
	y := imag(c.place(0, t.Threshold))
	p.line(ink{p.Warning, 1.4, dashed}, complex(area.left, y), complex(area.right, y))
	p.dot(p.Warning, complex(area.right-8, y), 5.5)
	y -= 11
	if y < area.top+9 {
		y += 22
	}
	p.backed(p.Warning, complex(area.right-20, y), alignRight, "threshold "+numerals.Fixed(t.Threshold, 2))
	for i, s := range []Signal{t.In, t.Out} {
		p.backed(c.curves[i].colour, complex(area.left+8, area.bottom-27+16*float64(i)), alignLeft,
			fmt.Sprintf("%s: peak %s, RMS %s, %d crossings", c.curves[i].name, numerals.Fixed(s.Peak, 3),
				numerals.Fixed(s.RMS, 3), s.Crossings))
	}
}

// LevelAt returns the level at a place, and whether the place is on the waveform's chart.
func (t *Time) LevelAt(at complex128) (level float64, inside bool) {
	if t.wave.area.height() <= 0 {
		return 0, false
	}
	_, level = t.wave.valueAt(at)
	return max(t.wave.y.low/1.05, min(level, t.wave.y.high/1.05)), t.wave.area.holds(at)
}

func (t *Time) drawSpectra(p *pen, area box) {
	top := 12 * math.Ceil(noSpan.with(t.In.SpectrumDB...).with(t.Out.SpectrumDB...).high/12+0.1)
	step := t.RateHz / 2 / float64(len(t.In.SpectrumDB)-1)
	c := chart{
		area: area, title: "Spectrum (dB)", log: true, x: span{20, min(t.RateHz/2, 24000)}, y: span{top - 72, top},
		xUnit:  " Hz",
		xTicks: decades{most: area.width() / 62, label: numerals.Kilo},
		yTicks: ruler{area.height() / 20, decibelStep, plainLabel},
	}
	for i, s := range []Signal{t.In, t.Out} {
		line := curve{
			ink:  []ink{{colour: p.Muted, width: 3.4}, {colour: p.Result, width: 1.4}}[i],
			name: []string{"input", "output"}[i],
		}
		// The upper bins crowd into few columns, each of which keeps its loudest.
		for bin := 1; bin < len(s.SpectrumDB); {
			next := min(bin+1+bin/100, len(s.SpectrumDB))
			line.x = append(line.x, step*float64(bin+next-1)/2)
			line.y = append(line.y, slices.Max(s.SpectrumDB[bin:next]))
			bin = next
		}
		c.curves = append(c.curves, line)
	}
	c.draw(p)
}
