package ui

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/layout"

	"apzexplorer/model"
	"apzexplorer/ui/internal/edit"
	"apzexplorer/ui/internal/parts"
)

var kindTitles = []string{"Real", "Pair", "Complex"}

// newSectionPanel is the table, with the buttons that add to it and the design's summary.
func newSectionPanel(w *window) fyne.CanvasObject {
	k, summary := w.kit, w.kit.Label("", parts.Muted)
	add := func(kind model.Kind, hint string) fyne.CanvasObject {
		return k.Button("+ "+kindTitles[kind], hint, func() { w.try(w.editor.AddClear(kind)) })
	}
	w.follow(func() {
		heard, coefficients, tone := w.editor.Design.Heard(), "real", parts.Muted
		if !heard.IsReal() {
			coefficients = "complex"
		}
		if heard.Stability() != model.Stable {
			tone = parts.Warning
		}
		summary.Set(fmt.Sprintf("Order %d · %s · %s", heard.Order(), heard.Stability(), coefficients), tone)
		k.Show(summary, !k.Style.Bold || w.lessons.run == nil) // there is no room for all three
	})
	return k.Panel(parts.Column(parts.Stretch(w.table), parts.Row(
		add(model.Pair, "Add a pole and its conjugate: second order (P)"),
		add(model.Real, "Add a real pole: first order"),
		add(model.Complex, "Add one complex pole alone, which gives complex coefficients"),
		layout.NewSpacer(), summary)))
}

func (w *window) sectionMenu(index int, where fyne.Position) {
	e := w.editor
	e.Select(index)
	s := e.Design.Sections[index]
	set := func(change func(s *model.Section)) func() {
		return func() {
			change(&s)
			w.try(e.Set(index, s))
		}
	}
	reflect := fyne.NewMenuItem("Reflect inside", set(func(s *model.Section) { *s = edit.Inside(*s) }))
	reflect.Disabled = s.Stability() == model.Stable
	items := []*fyne.MenuItem{
		fyne.NewMenuItem("Duplicate", func() { w.try(e.Duplicate(index)) }),
		parts.Item("Bypass", s.Bypass, set(func(s *model.Section) { s.Bypass = !s.Bypass })),
		parts.Item("Invert polarity", s.Invert, set(func(s *model.Section) { s.Invert = !s.Invert })),
		parts.Item("On path B", s.Path == model.PathB, set(func(s *model.Section) { s.Path = model.PathB - s.Path })),
		reflect,
		fyne.NewMenuItemSeparator(),
	}
	// Path B stays out of sight until the output has a use for it.
	if e.Design.Output == model.OutputA && !e.Design.UsesPathB() {
		items = append(items[:3], items[4:]...)
	}
	for kind, title := range []string{"One real pole", "A pair of poles", "One complex pole"} {
		items = append(items, parts.Item(title, s.Kind == model.Kind(kind), func() {
			if s.Kind != model.Kind(kind) {
				w.try(e.SetKind(index, model.Kind(kind)))
			}
		}))
	}
	w.kit.Menu(where, append(items, fyne.NewMenuItemSeparator(), fyne.NewMenuItem("Delete", func() { w.try(e.Remove(index)) }))...)
}
