package panels

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/layout"

	"apzexplorer/internal/numerals"
	"apzexplorer/model"
	"apzexplorer/model/parse"
	"apzexplorer/ui/internal/command"
	"apzexplorer/ui/internal/parts"
	"apzexplorer/ui/internal/prompt"
)

var (
	smoothings      = []float64{0, 1.0 / 24, 1.0 / 12, 1.0 / 6, 1.0 / 3, 0.5, 1}
	smoothingTitles = []string{
		"No smoothing", "1/24 octave", "1/12 octave", "1/6 octave", "1/3 octave", "1/2 octave", "1 octave",
	}
)

// newReferenceBar holds the reference's settings, above the plots while there is one.
func newReferenceBar(env *Env) Panel {
	k, e := env.Kit, env.Editor
	edge := func(hint string, set func(*model.Reference, float64)) *parts.Entry {
		return k.Entry(hint, 8, func(typed string) error {
			hz, err := parse.Frequency(typed)
			if err != nil {
				return err
			}
			return e.ChangeReference(func(r *model.Reference) { set(r, hz) })
		})
	}
	low := edge("The bottom of the band over which the delay should be flat", func(r *model.Reference, hz float64) {
		r.LowHz = hz
	})
	high := edge("The top of the band over which the delay should be flat", func(r *model.Reference, hz float64) {
		r.HighHz = hz
	})
	band := parts.Group(k.Label("Band", parts.Muted), low, k.Label("to", parts.Muted), high)
	chosen := 0
	smoothing := k.Choice("How widely the measurement's delay is smoothed", smoothingTitles, func() int {
		return chosen
	}, func(i int) {
		env.try(e.ChangeReference(func(r *model.Reference) { r.SmoothingOctaves = smoothings[i] }))
	})
	loop := k.Button("", "Treat the reference as an open control loop, and show its margins", func() {
		env.try(e.ChangeReference(func(r *model.Reference) { r.Loop = !r.Loop }))
	})
	equalise := env.Button("Equalise…", command.Equalise)
	saveFilter := env.Button("Save the filter…", command.SaveFilter)
	var bar fyne.CanvasObject = parts.Row(band, smoothing, loop, layout.NewSpacer(), equalise, saveFilter)
	return Panel{Object: bar, Follow: func() {
		ref := e.Design().Reference
		k.Show(bar, ref != nil)
		if ref == nil {
			return
		}
		low.Put(prompt.Hertz(ref.LowHz))
		high.Put(prompt.Hertz(ref.HighHz))
		loop.SetTicked("Control loop", ref.Loop)
		chosen = slices.Index(smoothings, ref.SmoothingOctaves)
		if chosen >= 0 {
			smoothing.SetChosen(smoothingTitles[chosen])
		} else {
			smoothing.SetChosen(numerals.Digits(ref.SmoothingOctaves, 2) + " octave")
		}
		k.Show(smoothing, len(ref.Measured) > 0)
		k.Show(band, !ref.Loop)
		k.Show(equalise, !ref.Loop && e.Doc().Filter == nil)
		k.Show(saveFilter, e.Doc().Filter != nil)
	}}
}
