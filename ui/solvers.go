package ui

import (
	"context"
	"fmt"
	"math"

	"fyne.io/fyne/v2"

	"apzexplorer/model"
	"apzexplorer/model/export"
	"apzexplorer/model/parse"
	"apzexplorer/model/solve"
	"apzexplorer/ui/internal/edit"
)

func (w *window) designMenu() []*fyne.MenuItem {
	e := w.editor
	// The solvers stay enabled without a reference, and then say how to get one.
	withReference := func(label string, action func()) *fyne.MenuItem {
		return fyne.NewMenuItem(label, func() {
			if e.Design.Reference != nil {
				action()
				return
			}
			w.kit.Ask("This needs a reference filter", "The reference is the filter or the measurement that the all-pass is to mend.",
				answer("Cancel", nil), answer("From a file…", w.pickReference), answer("Built in…", w.buildReference))
		})
	}
	remove := fyne.NewMenuItem("Remove the reference", func() { w.try(e.SetReference(nil)) })
	remove.Disabled = e.Design.Reference == nil
	return []*fyne.MenuItem{
		fyne.NewMenuItem("Built-in reference filter…", w.buildReference),
		fyne.NewMenuItem("Reference from a file or measurement…", w.pickReference),
		fyne.NewMenuItem("Reference from the clipboard", func() { w.importReference([]byte(w.app.Clipboard().Content()), pastedName) }),
		remove,
		fyne.NewMenuItemSeparator(),
		withReference("Delay equaliser…", w.equalise),
		withReference("Minimum phase", func() { w.reflect(solve.MinimumPhase) }),
		withReference("Stabilise", func() { w.reflect(solve.Stabilize) }),
		fyne.NewMenuItemSeparator(),
		fyne.NewMenuItem("Fractional delay (Thiran)…", w.thiran),
		fyne.NewMenuItem("90° pair (Hilbert)…", w.hilbert),
		fyne.NewMenuItem("Padé delay…", w.pade),
	}
}

func whole(typed string) (float64, error) {
	v, err := parse.Number(typed)
	if err == nil && (v != math.Trunc(v) || v < 1 || v > model.MaxOrder) {
		err = fmt.Errorf("the order must be a whole number from 1 up, not %s", typed)
	}
	return v, err
}

func (w *window) buildReference() {
	form, rateHz := w.kit.Form(), w.editor.Design.SampleRate
	var family, shape int
	var p solve.Prototype
	var order float64
	form.Choice("Family", []string{"Butterworth", "Chebyshev I", "Elliptic", "Linkwitz-Riley"}, &family)
	form.Choice("Shape", []string{"Low-pass", "High-pass", "Band-pass"}, &shape)
	form.Number("Order", "4", &order, whole)
	form.Number("Edge", hertzText(rateHz/24), &p.EdgeHz, parse.Frequency)
	upper := form.Number("Upper edge", hertzText(rateHz/12), &p.UpperHz, parse.Frequency)
	ripple := form.Number("Ripple (dB)", "1", &p.RippleDB, parse.Number)
	stop := form.Number("Stop band (dB)", "40", &p.StopDB, parse.Number)
	form.OnChoice = func() {
		p.Family, p.Shape = solve.Families[family], solve.Shapes[shape]
		form.Show(upper, p.Shape == "bandpass")
		form.Show(ripple, p.Family == "cheby1" || p.Family == "ellip")
		form.Show(stop, p.Family == "ellip")
	}
	form.Open("Built-in reference filter", "The filter whose delay the all-pass is to mend.", "Use it", func() (func(), error) {
		p.Order = int(order)
		ref, err := p.Reference(rateHz)
		return func() { w.setReference(ref, nil) }, err
	})
}

func (w *window) setReference(ref *model.Reference, notes []string) {
	w.editor.View.Tab = edit.TabFrequency
	w.try(w.editor.SetReference(ref))
	w.notice.show(notes...)
}

func (w *window) equalise() {
	form, d := w.kit.Form(), w.editor.Design
	ref := *d.Reference
	var equalizer solve.Equalizer
	var order float64
	form.Number("Order", "8", &order, whole)
	form.Number("Band from", hertzText(ref.LowHz), &ref.LowHz, parse.Frequency)
	form.Number("Band to", hertzText(ref.HighHz), &ref.HighHz, parse.Frequency)
	form.Number("Largest radius", fmt.Sprint(solve.DefaultMaxRadius), &equalizer.MaxRadius, parse.Number)
	about := "Finds the all-pass that makes the total group delay flattest over the band. It replaces the present sections; Undo brings them back."
	form.Open("Delay equaliser", about, "Solve", func() (func(), error) {
		equalizer.Order = int(order)
		return func() {
			w.long("Equalising", func(ctx context.Context, progress func(float64)) (func(), error) {
				equalizer.Progress = progress
				result, err := equalizer.Solve(ctx, &ref, d.SampleRate)
				return func() {
					if result.Improved {
						w.try(w.editor.Solved(result.Design))
					}
					w.notice.show(result.String())
				}, err
			})
		}, equalizer.Check(&ref, d.SampleRate)
	})
}

func (w *window) reflect(solver func(*model.Reference) (solve.Reflection, error)) {
	notes, err := w.editor.Reflect(solver)
	if err != nil {
		w.tell("Nothing was changed", err)
		return
	}
	w.notice.show(notes...)
}

func (w *window) saveResultingFilter() {
	data := export.FilterSOS(*w.editor.Filter, w.editor.Design.Reference.SampleRate)
	w.saveFile("Save the filter as second-order sections", []string{".csv"}, func(string) ([]byte, error) { return data, nil }, nil)
}

// solved is what a closed form's dialog does with its result.
func (w *window) solved(d model.Design, tab string, notes ...string) func() {
	return func() {
		w.editor.View.Tab = tab
		w.try(w.editor.Solved(d))
		w.notice.show(notes...)
	}
}

func (w *window) thiran() {
	form := w.kit.Form()
	var delay, order float64
	form.Number("Delay (samples)", "2.4", &delay, parse.Number)
	form.Number("Order", "auto", &order, func(typed string) (float64, error) {
		if typed == "auto" || typed == "" {
			return 0, nil
		}
		return whole(typed)
	})
	form.Open("Fractional delay", "A Thiran all-pass, whose delay is as flat as can be at low frequencies.", "Design", func() (func(), error) {
		d, err := solve.Thiran(delay, int(order), w.editor.Design.SampleRate)
		return w.solved(d, edit.TabFrequency), err
	})
}

func (w *window) hilbert() {
	form, rateHz := w.kit.Form(), w.editor.Design.SampleRate
	var lowHz, limitDeg float64
	form.Number("Lowest frequency", "20 Hz", &lowHz, parse.Frequency)
	form.Number("Largest error (°)", "1", &limitDeg, parse.Number)
	form.Open("90° pair", "Two paths, A and B, that stay 90° apart from the lowest frequency to as near Nyquist, at the least order.", "Design", func() (func(), error) {
		d, errorDeg, err := solve.Hilbert(lowHz, limitDeg, rateHz)
		return w.solved(d, edit.TabFrequency, fmt.Sprintf("Total order %d: A lags B by 90° ± %.3g° from %g to %g Hz.", d.Heard().Order(), errorDeg, lowHz, rateHz/2-lowHz)), err
	})
}

func (w *window) pade() {
	form := w.kit.Form()
	var ms, order float64
	form.Number("Delay (ms)", "1", &ms, parse.Number)
	form.Number("Order", "3", &order, whole)
	form.Open("Padé delay", "The design whose analog twin is the Padé approximation of a pure delay.", "Design", func() (func(), error) {
		d, err := solve.Pade(ms/1000, int(order), w.editor.Design.SampleRate)
		return w.solved(d, w.editor.View.Tab), err
	})
}
