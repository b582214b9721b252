package document

import (
	"apzexplorer/model/store"
	"apzexplorer/ui/internal/edit"
	"apzexplorer/ui/internal/prompt"
)

const designEnding = ".apz.json"

// Save writes the design to its file, or asks for one.
func (d *Document) Save() { d.save(d.editor.Doc(), func() {}) }

// SaveAs asks for a file, and writes the design to it.
func (d *Document) SaveAs() { d.saveAs(d.editor.Doc(), func() {}) }

// save runs then after a success.
func (d *Document) save(doc edit.Doc, then func()) {
	// A covered design's file may have been saved to since, so it is not written without a look.
	if doc.Path() == "" || !d.editor.IsPresent(doc) {
		d.saveAs(doc, then)
	} else {
		d.saveTo(doc, doc.Path(), then)
	}
}

func (d *Document) saveAs(doc edit.Doc, then func()) {
	request := prompt.File{
		Title: "Save the design", Name: stem(doc.Path()) + designEnding, Endings: []string{designEnding, ".json"},
	}
	d.user.Pick(request, func(path string) { d.saveTo(doc, path, then) })
}

func (d *Document) saveTo(doc edit.Doc, path string, then func()) {
	data, err := doc.Design.Encode()
	if err == nil {
		err = store.Write(path, data)
	}
	if err != nil {
		elsewhere := prompt.Answer{Text: "Save elsewhere…", Action: func() { d.saveAs(doc, then) }}
		d.user.Ask("The design was not saved", prompt.Sentence(err), prompt.Cancel, elsewhere)
		return
	}
	d.editor.MarkSaved(doc, path)
	d.user.Say("Saved " + path)
	d.OnRecent(path)
	then()
}

// SaveFile asks for a name, and writes what content makes for it. then, if set, runs after a success.
func (d *Document) SaveFile(title string, endings []string, content func(path string) ([]byte, error), then func()) {
	d.user.Pick(prompt.File{Title: title, Name: d.Stem() + endings[0], Endings: endings}, func(path string) {
		data, err := content(path)
		if err == nil {
			err = store.Write(path, data)
		}
		if err != nil {
			prompt.Tell(d.user, "Nothing was saved", err)
			return
		}
		d.user.Say("Saved " + path)
		if then != nil {
			then()
		}
	})
}
