package document

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"

	"apzexplorer/internal/text"
	"apzexplorer/model"
	"apzexplorer/model/parse"
	"apzexplorer/model/store"
	"apzexplorer/ui/internal/edit"
	"apzexplorer/ui/internal/lesson"
	"apzexplorer/ui/internal/prompt"
)

// PastedName stands for a file's name when the text came from the clipboard.
const PastedName = "the pasted text"

// PickAndOpen asks for any file that [Document.Open] takes.
func (d *Document) PickAndOpen(title string) { d.user.Pick(prompt.File{Title: title}, d.Open) }

// Open opens a file as what its content is: a sound, a design, a lesson, coefficients or a measurement.
func (d *Document) Open(path string) {
	if isSound(path) {
		d.OnSound(path)
		return
	}
	d.read(path, func(data []byte) { d.openText(data, filepath.Base(path), path) })
}

// Paste opens text as [Document.Open] opens a file.
func (d *Document) Paste(text string) { d.openText([]byte(text), PastedName, "") }

// isSound reports whether a file is anything but text.
func isSound(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false // reading it as text will say why
	}
	defer file.Close()
	head, _ := io.ReadAll(io.LimitReader(file, 4096))
	_, err = text.Decode(head)
	return err != nil
}

func (d *Document) read(path string, then func(data []byte)) {
	d.user.Wait("Reading "+filepath.Base(path), func(context.Context, func(float64)) (func(), error) {
		data, err := store.Read(path, parse.MaxMeasurementBytes)
		return func() { then(data) }, err
	})
}

func (d *Document) openText(data []byte, name, path string) {
	head, _ := text.Decode(data[:min(len(data), 64<<10)]) // what is not text fails below, with the reason
	has := func(key string) bool {
		return strings.HasPrefix(strings.TrimSpace(head), "{") && strings.Contains(head, `"`+key+`"`)
	}
	var err error
	switch {
	case has("steps"):
		err = d.openLesson(data)
	case has("version") || has("kind") || strings.HasSuffix(strings.ToLower(name), designEnding):
		err = d.openDesign(data, name, path)
	default:
		d.importCoefficients(d.file(data, name))
	}
	if err != nil {
		prompt.Tell(d.user, "Cannot open "+name, err)
	}
}

func (d *Document) openLesson(data []byte) error {
	l, err := lesson.Read(data)
	if err == nil {
		d.StartLesson(l)
	}
	return err
}

// openDesign first sees that the data is a design, so that nobody gives up work for a file that will not open.
func (d *Document) openDesign(data []byte, name, path string) error {
	design, err := model.Decode(data)
	switch {
	case err != nil:
		return err
	case path == "":
		d.adopt(design, name, nil)
	default:
		// The answer may be to save to this very file, so what counts is what it holds after that.
		d.settle(func(givenUp []edit.Doc) { d.reread(path, givenUp) })
	}
	return nil
}

func (d *Document) reread(path string, givenUp []edit.Doc) {
	d.read(path, func(data []byte) {
		design, err := model.Decode(data)
		if d.check(err) {
			d.swap(design, path, givenUp)
			d.user.Say("Opened " + path)
			d.OnRecent(path)
		}
	})
}
