package ui

import (
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/layout"

	"apzexplorer/assets"
	"apzexplorer/model"
	"apzexplorer/model/parse"
	"apzexplorer/ui/internal/parts"
)

func newToolbar(w *window) fyne.CanvasObject {
	k, e := w.kit, w.editor
	undo, redo := k.Button("↶", "Undo (Ctrl+Z)", e.Undo), k.Button("↷", "Redo (Ctrl+Y)", e.Redo)
	rate := k.MenuButton("", "The design's sample rate", func() []*fyne.MenuItem {
		var items []*fyne.MenuItem
		for _, hz := range commonRates {
			items = append(items, parts.Item(rateText(hz), hz == e.Design.SampleRate, func() { w.changeRate(hz) }))
		}
		return append(items, fyne.NewMenuItem("Other…", w.askRate))
	})
	caption := k.Label("Sample rate", parts.Muted)
	w.follow(func() {
		undo.SetEnabled(e.CanUndo())
		redo.SetEnabled(e.CanRedo())
		rate.SetChosen(rateText(e.Design.SampleRate))
	})
	return parts.Row(
		k.MenuButton("File", "New, recent files, Save as, import, render and pictures", w.fileMenu),
		k.Button("Open", "Open a design, a sound, coefficients, a measurement or a lesson (Ctrl+O)", w.open),
		k.Button("Save", "Save the design (Ctrl+S)", func() { w.save(nil) }),
		undo, redo,
		k.MenuButton("Presets", "Ready-made designs", w.presetMenu),
		k.MenuButton("Design", "Reference filters and solvers", w.designMenu),
		k.MenuButton("Lessons", "Short guided lessons", w.lessons.menu),
		k.MenuButton("View", "The geometry overlay, the theme and presentation mode", w.viewMenu),
		k.Button("Help", "The mouse and the keys (F1)", w.help),
		layout.NewSpacer(),
		parts.Group(caption, rate),
		k.Button("Export…", "Coefficients for another tool (Ctrl+E)", w.export).Looking(parts.Primary),
	)
}

func (w *window) presetMenu() (items []*fyne.MenuItem) {
	for _, p := range assets.Presets() {
		items = append(items, fyne.NewMenuItem(p.Title, func() {
			d, err := preset(p.Name)
			if err == nil {
				w.lessons.leave()
				err = w.editor.Try(d)
				w.status.say("Preset: " + p.Title + ". Undo brings back what was here.")
			}
			w.try(err)
		}))
	}
	return items
}

// tick is a menu item that flips a setting.
func (w *window) tick(label string, setting *bool) *fyne.MenuItem {
	return parts.Item(label, *setting, func() {
		*setting = !*setting
		w.editor.Changed()
	})
}

func (w *window) viewMenu() []*fyne.MenuItem {
	view := &w.editor.View
	items := []*fyne.MenuItem{
		w.tick("Geometry: vectors to the cursor (G)", &view.Geometry),
		parts.Item("Break the mirror (B)", view.BreakMirror, w.plane.toggleBreak),
		fyne.NewMenuItemSeparator(),
		parts.Item("Presentation mode (F5)", w.preferences.Presentation, w.togglePresentation),
		parts.Item("Full screen (F11)", w.FullScreen(), func() { w.SetFullScreen(!w.FullScreen()) }),
		fyne.NewMenuItemSeparator(),
	}
	for i, name := range []string{"system", "light", "dark"} {
		items = append(items, parts.Item([]string{"System theme", "Light theme", "Dark theme"}[i], w.preferences.Theme == name, func() {
			w.preferences.Theme = name
			w.restyle()
			w.try(w.keepPreferences())
		}))
	}
	return items
}

func (w *window) togglePresentation() {
	w.preferences.Presentation = !w.preferences.Presentation
	w.restyle()
}

var commonRates = []float64{8000, 16000, 22050, 32000, 44100, 48000, 88200, 96000, 192000}

// rateText groups the thousands, as in 48 000 Hz.
func rateText(hz float64) string {
	whole, fraction, _ := strings.Cut(strconv.FormatFloat(hz, 'g', 10, 64), ".")
	for at := len(whole) - 3; at > 0; at -= 3 {
		whole = whole[:at] + " " + whole[at:]
	}
	return strings.TrimSuffix(whole+"."+fraction, ".") + " Hz"
}

func (w *window) askRate() {
	form, hz := w.kit.Form(), 0.0
	form.Number("Sample rate", rateText(w.editor.Design.SampleRate), &hz, parse.Frequency)
	form.Open("Sample rate", "From 1 Hz to 10 MHz. Sound plays from 8 to 384 kHz.", "Change", func() (func(), error) {
		return func() { w.changeRate(hz) }, model.New(hz).Validate()
	})
}

func (w *window) changeRate(hz float64) {
	d := w.editor.Design
	if hz == d.SampleRate || len(d.Sections) == 0 {
		w.try(w.editor.SetRate(hz, false))
		return
	}
	message := "Retune keeps each section's frequency in hertz and its Q, and moves the poles.\n" +
		"Keep poles leaves the coefficients as they are, so every frequency scales with the rate."
	answers := []parts.Answer{
		{Text: "Cancel"},
		{Text: "Keep poles", Action: func() { w.try(w.editor.SetRate(hz, false)) }},
		{Text: "Retune", Action: func() { w.try(w.editor.SetRate(hz, true)) }},
	}
	if _, err := d.Retuned(hz); err != nil {
		message, answers = message+"\n"+parts.Sentence(err), answers[:2]
	}
	w.kit.Ask("Change the sample rate to "+rateText(hz), message, answers...)
}
