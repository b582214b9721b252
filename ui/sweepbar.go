package ui

import (
	"math"

	"fyne.io/fyne/v2"

	"apzexplorer/model"
	"apzexplorer/plotview"
	"apzexplorer/ui/internal/parts"
)

// knob is one setting of the design on a slider.
type knob struct {
	label, hint     string
	low, high, step float64
	widest          string // the longest that its readout gets
	get             func(model.Design) float64
	set             func(*model.Design, float64)
	text            func(float64) string
}

// slider makes a knob's slider, on which a drag is one step of the history.
func (w *window) slider(knob knob) fyne.CanvasObject {
	e, readout := w.editor, w.kit.Readout(knob.widest)
	slider := w.kit.Slider(knob.hint, knob.low, knob.high, knob.step, 84, func(v float64) {
		e.BeginGesture()
		w.try(e.Change(func(d *model.Design) { knob.set(d, v) }))
	})
	slider.OnEnd = e.EndGesture
	w.follow(func() {
		slider.Set(knob.get(e.Design))
		readout.Set(knob.text(knob.get(e.Design)), parts.Plain)
	})
	return parts.Group(w.kit.Label(knob.label, parts.Muted), slider, readout)
}

func percent(share float64) string { return plotview.Fixed(100*share, 0) + " %" }

// newSweepBar holds the mix and the sweep's settings, each shown only while it has an effect.
func newSweepBar(w *window) fyne.CanvasObject {
	k, e := w.kit, w.editor
	mix := w.slider(knob{"Mix", "The filter's share of the sound. The notches are deepest at 50 %", 0, 1, 0.01, "100 % ",
		func(d model.Design) float64 { return d.Mix }, func(d *model.Design, v float64) { d.Mix = v }, percent})
	shapes := []string{"Sine", "Triangle"}
	chosen := func() int {
		if e.Design.Sweep.Triangle {
			return 1
		}
		return 0
	}
	shape := k.Choice("The shape of the sweep", shapes, chosen, func(i int) { w.try(e.Change(func(d *model.Design) { d.Sweep.Triangle = i == 1 })) })
	sweep := []fyne.CanvasObject{
		w.slider(knob{"Rate", "How often the sweep goes up and down", -1.7, 1.3, 0.02, "0.020 Hz ",
			func(d model.Design) float64 { return math.Log10(d.Sweep.RateHz) },
			func(d *model.Design, v float64) { d.Sweep.RateHz = math.Round(1000*math.Pow(10, v)) / 1000 },
			func(v float64) string { return plotview.Digits(math.Pow(10, v), 2) + " Hz" }}),
		w.slider(knob{"Depth", "How far the sections travel, from lowest to highest", 0, 8, 0.1, "8.0 oct ",
			func(d model.Design) float64 { return d.Sweep.DepthOctaves }, func(d *model.Design, v float64) { d.Sweep.DepthOctaves = v },
			func(v float64) string { return plotview.Fixed(v, 1) + " oct" }}),
		w.slider(knob{"Feedback", "How much of the filter's output goes back in. It sharpens the peaks between the notches", -0.95, 0.95, 0.05, "−95 % ",
			func(d model.Design) float64 { return d.Sweep.Feedback }, func(d *model.Design, v float64) { d.Sweep.Feedback = v }, percent}),
		w.slider(knob{"Stereo", "How far the right channel's sweep is ahead of the left's", 0, 180, 5, "180° ",
			func(d model.Design) float64 { return d.Sweep.StereoDeg }, func(d *model.Design, v float64) { d.Sweep.StereoDeg = v },
			func(v float64) string { return plotview.Fixed(v, 0) + "°" }}),
		shape,
	}
	bar := parts.Row(append([]fyne.CanvasObject{mix}, sweep...)...)
	w.follow(func() {
		mixed := e.Design.Output == model.OutputSum || e.Design.Output == model.OutputDifference
		shape.SetChosen(shapes[chosen()])
		k.Show(mix, mixed)
		for _, part := range sweep {
			k.Show(part, e.Design.Sweep.On)
		}
		k.Show(bar, mixed || e.Design.Sweep.On)
	})
	return bar
}
