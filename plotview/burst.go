package plotview

import (
	"math"
	"math/cmplx"

	"apzexplorer/internal/present/numerals"
	"apzexplorer/internal/present/tint"
	"apzexplorer/model"
)

// burstThrough returns a Gaussian tone burst after a cascade, as its analytic signal.
func burstThrough(c model.Cascade, omega, deviation float64, times []float64) []complex128 {
	const bins = 64 // on each side, which puts the copies that the sum makes a hundred deviations away
	out, step, sum := make([]complex128, len(times)), 4/deviation/bins, 0.0
	for k := -bins; k <= bins; k++ {
		w := omega + float64(k)*step
		weight := math.Exp(-math.Pow(float64(k)*step*deviation, 2) / 2)
		value := c.At(w).Value() * cmplx.Rect(weight, w*times[0])
		turn := cmplx.Rect(1, w*(times[1]-times[0]))
		for n := range out {
			out[n] += value
			value *= turn
		}
		sum += weight
	}
	for n := range out {
		out[n] /= complex(sum, 0)
	}
	return out
}

// drawBurst shows a tone's envelope coming late by the group delay, and its crests by the phase delay.
func (t *Time) drawBurst(p *pen, area box) {
	const above = 1.2 // the middle of the input's trace; the output's is as far below
	d, a := t.Design, t.Design.Cascade(model.PathA)
	omega := max(1e-5, min(math.Abs(d.Omega(t.ToneHz)), 0.98*math.Pi))
	at := a.At(omega)
	group, crest := at.DelaySamples, at.PhaseDelaySamples(omega)
	// The burst must be narrow beside the delay's own peak, or it is smeared and not just moved.
	deviation := max(2*math.Pi/omega, 0.9*math.Abs(group)/math.Sqrt(float64(max(1, a.Order()/2+a.LineSamples()))))
	shown := noSpan.with(0, group, crest)
	shown = span{shown.low - 3*deviation, shown.high + 3*deviation}
	times := model.Grid(shown.low, shown.high, max(64, 2*int(area.width())), false, nil)
	unit, perSample := t.Axes.delayUnit(d.SampleRate)
	c, _ := t.timeChart(area, "Tone burst at "+t.Axes.frequency(d, d.Hz(omega)), 0, d.SampleRate)
	c.x, c.y = span{shown.low * perSample, shown.high * perSample}, span{-2.5, 2.5}
	c.yTicks = ruler{2, func(float64) float64 { return above }, func(y float64) string {
		return map[float64]string{above: "in", -above: "out"}[y]
	}}
	for i, cascade := range []model.Cascade{nil, a} {
		middle, colour := above, p.Muted
		if i == 1 {
			middle, colour = -above, p.Result
		}
		wave := curve{ink: ink{colour: colour, width: 1.4}}
		outline := curve{ink: ink{tint.Faded(p.Text, 0.8), 1.4, dashed}}
		for n, v := range burstThrough(cascade, omega, deviation, times) {
			wave.x = append(wave.x, times[n]*perSample)
			wave.y = append(wave.y, middle+real(v))
			outline.y = append(outline.y, middle+cmplx.Abs(v))
		}
		outline.x = wave.x
		c.curves = append(c.curves, wave, outline)
	}
	c.curves[3].name = "envelope"
	c.draw(p)
	defer p.within(area)()
	p.line(ink{colour: p.Muted, width: 1}, c.place(0, c.y.low), c.place(0, c.y.high))
	p.backLabels = true
	for _, mark := range []struct {
		name           string
		samples, level float64
		with           ink
	}{
		{"group delay ", group, -0.05, ink{colour: p.Warning, width: 2}},
		{"phase delay ", crest, -2.35, ink{colour: p.Accent, width: 2}},
	} {
		end := c.place(mark.samples*perSample, mark.level)
		p.arrow(mark.with, c.place(0, mark.level), end)
		p.line(ink{mark.with.colour, 1.2, dashed}, end,
			c.place(mark.samples*perSample, c.curves[2].at(mark.samples*perSample)))
		p.label(mark.with.colour, end, []complex128{8, 8 - 12i, -8 - 12i},
			mark.name+numerals.Digits(mark.samples*perSample, 3)+" "+unit)
	}
	p.backLabels = false
}
