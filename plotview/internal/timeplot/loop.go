package timeplot

import (
	"math"

	"apzexplorer/model"
	"apzexplorer/model/solve"
	"apzexplorer/plotview/internal/chart"
	"apzexplorer/plotview/internal/draw"
	"apzexplorer/plotview/internal/scene"
)

// drawLoop closes the loop of the reference and path A, and steps what it is asked to follow.
func (t *Time) drawLoop(p *draw.Pen, area draw.Box) {
	const most = 4096
	d, length := t.Design, 600
	if t.Seconds > 0 {
		length = int(max(16, min(t.Seconds*d.SampleRate, most)))
	} else if hz := solve.LoopMargins(d, nil).PhaseAtHz; hz > 0 {
		length = int(max(16, min(8*d.SampleRate/hz, most)))
	}
	c, perSample := t.timeChart(area, "Step response of the closed loop", length, d.SampleRate)
	for i, cascade := range []model.Cascade{nil, d.Cascade(model.PathA)} {
		with, name := draw.Solid(p.Muted, 1.6), "alone"
		if i == 1 {
			with, name = draw.Heavy(p.Result), "together"
		}
		c.AddMain(chart.Envelope(with, name, closedLoopStep(d, cascade, length), perSample, area.Width()))
	}
	c.Y, t.responses[1] = chart.Between(-0.5, 2.5), c
	c.Note = scene.PhaseMarginNote(scene.LoopMargins(d))
	c.Draw(p)
	c.DrawNote(p)
}

// closedLoopStep solves y = open ∗ (1 − y) a sample at a time.
func closedLoopStep(d model.Design, c model.Cascade, length int) []float64 {
	open, f := c.Impulse(length), d.Reference.Filter
	zeros, poles := d.Reference.Roots(d.SampleRate)
	for _, zero := range zeros {
		for n := length - 1; n > 0; n-- {
			open[n] -= zero * open[n-1]
		}
	}
	for _, pole := range poles {
		for n := 1; n < length; n++ {
			open[n] += pole * open[n-1]
		}
	}
	// At another rate the roots move, and the gain must follow them.
	omega := d.Omega(min(d.SampleRate, d.Reference.SampleRate) / 100)
	moved := model.Filter{Gain: f.Gain, Zeros: zeros, Poles: poles}
	gain := f.Gain * d.Reference.At(omega, d.SampleRate).Gain / moved.At(omega).Gain
	taps := make([]float64, length)
	for n := int(math.Round(float64(f.Delay) * d.SampleRate / d.Reference.SampleRate)); n < length; n++ {
		taps[n], open = gain*real(open[0]), open[1:]
	}
	y := make([]float64, length)
	for n := range y {
		sum := taps[0]
		for k := 1; k <= n; k++ {
			sum += taps[k] * (1 - y[n-k])
		}
		y[n] = sum / (1 + taps[0])
	}
	return y
}
