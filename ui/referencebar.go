package ui

import (
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/layout"

	"apzexplorer/model"
	"apzexplorer/model/parse"
	"apzexplorer/plotview"
	"apzexplorer/ui/internal/parts"
)

func hertzText(hz float64) string { return strconv.FormatFloat(hz, 'g', 7, 64) + " Hz" }

var (
	smoothings      = []float64{0, 1.0 / 24, 1.0 / 12, 1.0 / 6, 1.0 / 3, 0.5, 1}
	smoothingTitles = []string{"No smoothing", "1/24 octave", "1/12 octave", "1/6 octave", "1/3 octave", "1/2 octave", "1 octave"}
)

// newReferenceBar holds the reference's settings, above the plots while there is one.
func newReferenceBar(w *window) fyne.CanvasObject {
	k, e := w.kit, w.editor
	edge := func(hint string, set func(*model.Reference, float64)) *parts.Entry {
		return k.Entry(hint, 8, func(typed string) error {
			hz, err := parse.Frequency(typed)
			if err != nil || e.Design.Reference == nil {
				return err
			}
			return e.ChangeReference(func(r *model.Reference) { set(r, hz) })
		})
	}
	low := edge("The bottom of the band over which the delay should be flat", func(r *model.Reference, hz float64) { r.LowHz = hz })
	high := edge("The top of the band over which the delay should be flat", func(r *model.Reference, hz float64) { r.HighHz = hz })
	band := parts.Group(k.Label("Band", parts.Muted), low, k.Label("to", parts.Muted), high)
	smoothing := k.MenuButton("", "How widely the measurement's delay is smoothed", func() (items []*fyne.MenuItem) {
		for i, octaves := range smoothings {
			items = append(items, parts.Item(smoothingTitles[i], octaves == e.Design.Reference.SmoothingOctaves, func() {
				w.try(e.ChangeReference(func(r *model.Reference) { r.SmoothingOctaves = octaves }))
			}))
		}
		return items
	})
	loop := k.Button("", "Treat the reference as an open control loop, and show its margins", func() {
		w.try(e.ChangeReference(func(r *model.Reference) { r.Loop = !r.Loop }))
	})
	equalise := k.Button("Equalise…", "Let the solver flatten the delay over the band", w.equalise)
	saveFilter := k.Button("Save the filter…", "Save the minimum-phase or stable filter as second-order sections", w.saveResultingFilter)
	bar := parts.Row(band, smoothing, loop, layout.NewSpacer(), equalise, saveFilter)
	w.follow(func() {
		ref := e.Design.Reference
		k.Show(bar, ref != nil)
		if ref == nil {
			return
		}
		low.Put(hertzText(ref.LowHz))
		high.Put(hertzText(ref.HighHz))
		loop.SetTicked("Control loop", ref.Loop)
		if i := slices.Index(smoothings, ref.SmoothingOctaves); i >= 0 {
			smoothing.SetChosen(smoothingTitles[i])
		} else {
			smoothing.SetChosen(plotview.Digits(ref.SmoothingOctaves, 2) + " octave")
		}
		k.Show(smoothing, len(ref.Measured) > 0)
		k.Show(band, !ref.Loop)
		k.Show(equalise, !ref.Loop && e.Filter == nil)
		k.Show(saveFilter, e.Filter != nil)
	})
	return bar
}
