package ui

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"

	"apzexplorer/model"
	"apzexplorer/model/store"
	"apzexplorer/plotview"
	"apzexplorer/ui/internal/edit"
	"apzexplorer/ui/internal/parts"
)

const designEnding = ".apz.json"

func answer(text string, action func()) parts.Answer { return parts.Answer{Text: text, Action: action} }

func (w *window) tell(title string, err error) { w.kit.Tell(title, parts.Sentence(err)) }

func (w *window) fileMenu() []*fyne.MenuItem {
	items := []*fyne.MenuItem{
		fyne.NewMenuItem("New (Ctrl+N)", w.startNew),
		fyne.NewMenuItem("Save as… (Ctrl+Shift+S)", func() { w.saveAs(nil) }),
		fyne.NewMenuItemSeparator(),
		fyne.NewMenuItem("Import coefficients…", func() { w.pick("Import coefficients", w.openAny) }),
		fyne.NewMenuItem("Paste coefficients (Ctrl+V)", w.paste),
		fyne.NewMenuItem("Render a sound file… (Ctrl+R)", w.pickAndRender),
		fyne.NewMenuItemSeparator(),
		fyne.NewMenuItem("Save the z-plane as a picture…", func() { w.savePicture(w.plane.picture) }),
	}
	if picture := map[string]*parts.Picture{edit.TabFrequency: w.frequency.picture, edit.TabTime: w.time.picture, edit.TabCircuit: w.circuit.picture}[w.editor.View.Tab]; picture != nil {
		items = append(items, fyne.NewMenuItem("Save the plots as a picture…", func() { w.savePicture(picture) }))
	}
	if len(w.preferences.Recent) > 0 {
		items = append(items, fyne.NewMenuItemSeparator(), &fyne.MenuItem{Label: "Recent files", Disabled: true})
	}
	for _, path := range w.preferences.Recent {
		items = append(items, fyne.NewMenuItem(w.kit.Fit(filepath.Base(path)+"  in "+filepath.Base(filepath.Dir(path)), 380), func() { w.openAny(path) }))
	}
	return append(items, fyne.NewMenuItemSeparator(), fyne.NewMenuItem("Quit (Ctrl+Q)", w.quit))
}

// ask opens the file picker where the user last was.
func (w *window) ask(p parts.Picker, chosen func(path string)) {
	working, _ := os.Getwd() // the picker falls back by itself
	p.Folder, p.Chosen = cmp.Or(w.preferences.Folder, working), func(path string) {
		w.preferences.Folder = filepath.Dir(path)
		chosen(path)
	}
	w.kit.Pick(p)
}

func (w *window) pick(title string, chosen func(path string)) {
	w.ask(parts.Picker{Title: title}, chosen)
}

// stem is the design's name without its ending, for naming what is made from it.
func (w *window) stem() string {
	if path := w.editor.Path(); path != "" {
		return strings.TrimSuffix(strings.TrimSuffix(filepath.Base(path), ".json"), ".apz")
	}
	return "allpass"
}

// saveFile asks for a name, and writes what content makes for it. then, if set, runs after a success.
func (w *window) saveFile(title string, endings []string, content func(path string) ([]byte, error), then func()) {
	w.ask(parts.Picker{Title: title, Name: w.stem() + endings[0], Endings: endings}, func(path string) {
		data, err := content(path)
		if err == nil {
			err = store.Write(path, data)
		}
		if err != nil {
			w.tell("Nothing was saved", err)
			return
		}
		w.status.say("Saved " + path)
		if then != nil {
			then()
		}
	})
}

func (w *window) savePicture(picture *parts.Picture) {
	w.saveFile("Save a picture as PNG, SVG or PDF", []string{".png", ".svg", ".pdf"}, func(path string) ([]byte, error) {
		size, zoom := picture.Size(), w.kit.Zoom()
		return plotview.File(path, picture.Figure(), w.kit.Style, float64(size.Width/zoom), float64(size.Height/zoom))
	}, nil)
}

// save writes the design to its file, or asks for one. then, if set, runs after a success.
func (w *window) save(then func()) {
	if w.editor.Path() == "" {
		w.saveAs(then)
	} else {
		w.saveTo(w.editor.Path(), then)
	}
}

func (w *window) saveAs(then func()) {
	w.ask(parts.Picker{Title: "Save the design", Name: w.stem() + designEnding, Endings: []string{designEnding, ".json"}}, func(path string) { w.saveTo(path, then) })
}

func (w *window) saveTo(path string, then func()) {
	data, err := w.editor.Design.Encode()
	if err == nil {
		err = store.Write(path, data)
	}
	if err != nil {
		w.kit.Ask("The design was not saved", parts.Sentence(err), answer("Cancel", nil), answer("Save elsewhere…", func() { w.saveAs(then) }))
		return
	}
	w.editor.MarkSaved(path)
	w.status.say("Saved " + path)
	w.remember(path)
	if then != nil {
		then()
	}
}

func (w *window) remember(path string) {
	w.preferences.Remember(path)
	w.try(w.keepPreferences())
}

// settleUnsaved runs then once no unsaved work stands in its way.
func (w *window) settleUnsaved(then func()) {
	if !w.editor.Unsaved() {
		then()
		return
	}
	w.kit.Ask("Save your changes?", "The design has changes that are not saved.",
		answer("Cancel", nil), answer("Don't save", then), answer("Save", func() { w.save(then) }))
}

func (w *window) startNew() {
	w.lessons.leave()
	w.settleUnsaved(func() { w.try(w.editor.Start(model.New(w.editor.Design.SampleRate), "")) })
}

func (w *window) open() {
	w.pick("Open a design, a sound, coefficients, a measurement or a lesson", w.openAny)
}

func (w *window) openDesign(d model.Design, path string) {
	w.lessons.leave()
	w.settleUnsaved(func() {
		w.try(w.editor.Start(d, path))
		w.status.say("Opened " + path)
		w.remember(path)
	})
}

func (w *window) offerRecovery() {
	work, found := w.recovery.Abandoned()
	if !found {
		return
	}
	what := "a design that was never saved"
	if work.From != "" {
		what = "unsaved changes to " + filepath.Base(work.From)
	}
	w.kit.Ask("Recover your work?", "apzexplorer did not close properly, and kept "+what+".",
		answer("Discard", work.Discard), answer("Ask next time", nil), answer("Recover", func() {
			w.try(w.editor.OpenUnsaved(work.Design, work.From))
			w.followFile()
			w.recovery.Flush() // our own copy first, so that there is always one
			work.Discard()
		}))
}
