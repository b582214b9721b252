package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"apzexplorer/model"
	"apzexplorer/ui/internal/edit"
)

type binding struct {
	shortcut fyne.Shortcut
	action   func()
}

// bindings lists the shortcuts. Help describes them.
func (w *window) bindings() []binding {
	e := w.editor
	with := func(modifier fyne.KeyModifier, key fyne.KeyName) fyne.Shortcut {
		return &desktop.CustomShortcut{KeyName: key, Modifier: modifier}
	}
	const control, shift, alt = fyne.KeyModifierShortcutDefault, fyne.KeyModifierShift, fyne.KeyModifierAlt
	all := []binding{
		{with(control, fyne.KeyN), w.startNew},
		{with(control, fyne.KeyO), w.open},
		{with(control, fyne.KeyS), func() { w.save(nil) }},
		{with(control|shift, fyne.KeyS), func() { w.saveAs(nil) }},
		{with(control, fyne.KeyE), w.export},
		{with(control, fyne.KeyR), w.pickAndRender},
		{with(control, fyne.KeyQ), w.quit},
		{with(control, fyne.KeyD), w.onSelected(e.Duplicate)},
		{with(control|shift, fyne.KeyZ), e.Redo},
		{with(alt, fyne.KeyLeft), func() { w.lessons.step(-1) }},
		{with(alt, fyne.KeyRight), func() { w.lessons.step(1) }},
		{&fyne.ShortcutUndo{}, e.Undo},
		{&fyne.ShortcutRedo{}, e.Redo},
		{&fyne.ShortcutPaste{}, w.paste},
		{&fyne.ShortcutCopy{}, func() {
			if e.View.Tab == edit.TabEquation {
				w.copyEquations()
			}
		}},
	}
	for i, key := range []fyne.KeyName{fyne.Key1, fyne.Key2, fyne.Key3, fyne.Key4} {
		all = append(all, binding{with(control, key), func() { w.showTab(tabNames[i]) }})
	}
	for key, direction := range arrows {
		all = append(all, binding{with(control, key), func() { w.plane.pullZero(direction / 25) }})
	}
	return all
}

func (w *window) bindKeys() {
	for _, b := range w.bindings() {
		w.Canvas().AddShortcut(b.shortcut, w.shortcut)
	}
	w.Canvas().SetOnTypedKey(func(event *fyne.KeyEvent) {
		if w.kit.Covered() {
			w.kit.Pass(event)
		} else { // a click on nothing took the keyboard away
			w.kit.Release()
			w.plane.picture.TypedKey(event)
		}
	})
}

func (w *window) shortcut(s fyne.Shortcut) {
	for _, b := range w.bindings() {
		if b.shortcut.ShortcutName() == s.ShortcutName() && !w.kit.Covered() {
			b.action()
		}
	}
}

func (w *window) onSelected(operation func(index int) error) func() {
	return func() {
		if w.editor.Selected >= 0 {
			w.try(operation(w.editor.Selected))
		}
	}
}

// key takes the plain keys that work wherever the keyboard is, short of an entry.
func (w *window) key(event *fyne.KeyEvent) {
	e := w.editor
	flip := func(setting *bool) {
		*setting = !*setting
		e.Changed()
	}
	switch event.Name {
	case fyne.KeySpace:
		w.sound.toggle()
	case fyne.KeyD:
		flip(&e.Sound.Dry)
	case fyne.KeyG:
		flip(&e.View.Geometry)
	case fyne.KeyB:
		w.plane.toggleBreak()
	case fyne.KeyP, fyne.KeyInsert:
		w.try(e.AddClear(model.Pair))
	case fyne.KeyDelete, fyne.KeyBackspace:
		w.onSelected(e.Remove)()
	case fyne.KeyPageUp:
		e.Select(max(0, e.Selected-1))
	case fyne.KeyPageDown:
		e.Select(e.Selected + 1)
	case fyne.KeyHome:
		e.Select(0)
	case fyne.KeyEnd:
		e.Select(len(e.Design.Sections))
	case fyne.KeyM, desktop.KeyMenu:
		if e.Selected >= 0 {
			w.sectionMenu(e.Selected, w.plane.picture.Absolute(60+40i))
		}
	case fyne.KeyComma:
		w.frequency.stepCursor(-1)
	case fyne.KeyPeriod:
		w.frequency.stepCursor(1)
	case fyne.KeyPlus, fyne.KeyEqual:
		w.plane.zoomOnSelected(1)
	case fyne.KeyMinus:
		w.plane.zoomOnSelected(-1)
	case fyne.Key0:
		w.plane.fit()
	case fyne.KeyF1:
		w.help()
	case fyne.KeyF5:
		w.togglePresentation()
	case fyne.KeyF10:
		w.Canvas().Unfocus()
		w.Canvas().FocusNext()
	case fyne.KeyF11:
		w.SetFullScreen(!w.FullScreen())
	}
}
