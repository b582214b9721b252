package ui

import (
	"fmt"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/layout"

	"apzexplorer/assets"
	"apzexplorer/model"
	"apzexplorer/plotview"
	"apzexplorer/ui/internal/command"
	"apzexplorer/ui/internal/dialogs"
	"apzexplorer/ui/internal/document"
	"apzexplorer/ui/internal/edit"
	"apzexplorer/ui/internal/lesson"
	"apzexplorer/ui/internal/panels"
	"apzexplorer/ui/internal/parts"
	"apzexplorer/ui/internal/prompt"
)

func (w *window) newToolbar() panels.Panel {
	k, e := w.kit, w.editor
	undo, redo := w.button("↶", command.Undo), w.button("↷", command.Redo)
	rate := k.MenuButton("", "The design's sample rate", w.rateMenu)
	row := parts.Row(
		k.MenuButton("File", "New, recent files, Save as, import, render and pictures", w.fileMenu),
		w.button("Open", command.Open),
		w.button("Save", command.Save),
		undo, redo,
		k.MenuButton("Presets", "Ready-made designs", w.presetMenu),
		k.MenuButton("Design", "Reference filters and solvers", w.designMenu),
		k.MenuButton("Lessons", "Short guided lessons", w.lessonMenu),
		k.MenuButton("View", "The z-plane's overlays, the theme, presentation mode and the sound's buffer", w.viewMenu),
		w.button("Help", command.Help),
		layout.NewSpacer(),
		parts.Group(k.Label("Sample rate", parts.Muted), rate),
		w.button("Export…", command.Export).WithLook(parts.Primary),
	)
	return panels.Panel{Object: row, Update: func() {
		k.Show(row, !k.Style.Bold)
		k.Show(w.user.status.Object, !k.Style.Bold)
		undo.SetEnabled(e.CanUndo())
		redo.SetEnabled(e.CanRedo())
		rate.SetChosen(prompt.Rate(e.Design().SampleRate))
	}}
}

// menus is the toolbar as one menu, for presentation mode.
func (w *window) menus() []*fyne.MenuItem {
	child := func(title string, items []*fyne.MenuItem) *fyne.MenuItem {
		return &fyne.MenuItem{Label: title, ChildMenu: fyne.NewMenu("", items...)}
	}
	return parts.Separated([]*fyne.MenuItem{
		child("File", append(w.items(command.Open, command.Save, command.Export), w.fileMenu()...)),
		child("Presets", w.presetMenu()), child("Design", w.designMenu()), child("Lessons", w.lessonMenu()),
		child("View", w.viewMenu()),
	}, w.items(command.Undo, command.BlindTest, command.Help, command.Presentation))
}

func (w *window) fileMenu() []*fyne.MenuItem {
	pictures := []*fyne.MenuItem{
		fyne.NewMenuItem("Save the z-plane as a picture…", func() { w.savePicture(w.panels.Plane.Picture) }),
		fyne.NewMenuItem("Save the plots as a picture…", func() { w.savePicture(w.panels.TabPicture()) }),
	}
	var recent []*fyne.MenuItem
	if len(w.preferences.Recent) > 0 {
		recent = append(recent, &fyne.MenuItem{Label: "Recent files", Disabled: true})
	}
	for _, path := range w.preferences.Recent {
		label := w.kit.Fit(filepath.Base(path)+"  in "+filepath.Base(filepath.Dir(path)), 380)
		recent = append(recent, fyne.NewMenuItem(label, func() { w.document.Open(path) }))
	}
	return parts.Separated(w.items(command.New, command.SaveAs), w.items(command.Import, command.Paste, command.Render),
		pictures, recent, w.items(command.Quit))
}

func (w *window) savePicture(picture *parts.Picture) {
	w.document.SaveFile("Save a picture as PNG, SVG or PDF", []string{".png", ".svg", ".pdf"},
		func(path string) ([]byte, error) {
			size, zoom := picture.Size(), w.kit.Zoom()
			return plotview.File(path, picture.Figure(), w.kit.Style, float64(size.Width/zoom),
				float64(size.Height/zoom))
		}, nil)
}

func (w *window) presetMenu() (items []*fyne.MenuItem) {
	for _, p := range assets.Presets() {
		items = append(items, fyne.NewMenuItem(p.Title, func() { w.document.TryPreset(p) }))
	}
	return items
}

func (w *window) designMenu() []*fyne.MenuItem {
	remove := fyne.NewMenuItem("Remove the reference", func() { w.kit.ShowError(w.editor.RemoveReferences()) })
	remove.Disabled = w.editor.Design().Reference == nil
	references := []*fyne.MenuItem{
		fyne.NewMenuItem("Built-in reference filter…", w.dialogs.BuildReference),
		fyne.NewMenuItem("Reference from a file or measurement…", func() { w.document.PickReference(model.PathA) }),
		fyne.NewMenuItem("Reference from the clipboard", func() {
			w.document.ImportReference([]byte(w.app.Clipboard().Content()), document.PastedName)
		}),
	}
	if d := w.editor.Design(); d.Reference != nil {
		for _, path := range d.Paths()[1:] {
			title := "Reference for path " + edit.PathLetter(path) + "…"
			references = append(references, fyne.NewMenuItem(title, func() { w.document.PickReference(path) }))
		}
	}
	return parts.Separated(append(references, remove), append(w.dialogs.SolverItems(), w.items(command.Sketch)...))
}

func (w *window) lessonMenu() []*fyne.MenuItem {
	all, err := lesson.BuiltIn()
	w.kit.ShowError(err)
	var builtIn []*fyne.MenuItem
	for i, l := range all {
		running := w.document.Lesson() != nil && w.document.Lesson().Title == l.Title
		mark := prompt.Either(slices.Contains(w.preferences.Finished, l.Title), "  (done)", "")
		builtIn = append(builtIn, parts.Item(fmt.Sprintf("%d. %s%s", i+1, l.Title, mark), running, func() {
			w.document.StartLesson(l)
			w.kit.FocusMainFigure()
		}))
	}
	own := fyne.NewMenuItem("Open a lesson file…", func() { w.document.PickAndOpen("Open a lesson") })
	return parts.Separated(builtIn, append(w.items(command.Glossary), own))
}

func (w *window) viewMenu() []*fyne.MenuItem {
	var themes []*fyne.MenuItem
	for _, theme := range []struct{ name, title string }{
		{"system", "System theme"}, {"light", "Light theme"}, {"dark", "Dark theme"},
	} {
		themes = append(themes, parts.Item(theme.title, w.preferences.Theme == theme.name, func() {
			w.preferences.Theme = theme.name
			w.restyle()
			w.savePreferences()
		}))
	}
	return parts.Separated(w.items(command.Spread, command.Landscape, command.Geometry, command.BreakMirror),
		w.items(command.Enlarge, command.Presentation, command.FullScreen),
		themes, w.items(command.SoundBuffer))
}

func (w *window) rateMenu() (items []*fyne.MenuItem) {
	for _, hz := range dialogs.CommonRates {
		items = append(items, parts.Item(prompt.Rate(hz), hz == w.editor.Design().SampleRate, func() {
			w.dialogs.ChangeRate(hz)
		}))
	}
	return append(items, fyne.NewMenuItem("Other…", w.dialogs.AskRate))
}
