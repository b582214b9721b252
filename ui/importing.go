package ui

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"apzexplorer/model"
	"apzexplorer/model/parse"
	"apzexplorer/model/store"
	"apzexplorer/ui/internal/lesson"
	"apzexplorer/ui/internal/parts"
)

const pastedName = "the pasted text"

// openAny opens a file as what its content is: a sound, a design, a lesson, coefficients or a measurement.
func (w *window) openAny(path string) {
	if isSound(path) {
		w.loadSound(path)
		return
	}
	w.readThen(path, func(data []byte) { w.openText(data, filepath.Base(path), path) })
}

// isSound reports whether a file is anything but text.
func isSound(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false // reading it as text will say why
	}
	defer file.Close()
	head, _ := io.ReadAll(io.LimitReader(file, 4096))
	_, err = parse.Text(head)
	return err != nil
}

func (w *window) readThen(path string, then func(data []byte)) {
	w.long("Reading "+filepath.Base(path), func(context.Context, func(float64)) (func(), error) {
		data, err := store.Read(path, parse.MaxMeasurementBytes)
		return func() { then(data) }, err
	})
}

func (w *window) paste() { w.openText([]byte(w.app.Clipboard().Content()), pastedName, "") }

func (w *window) openText(data []byte, name, path string) {
	head, _ := parse.Text(data[:min(len(data), 64<<10)]) // what is not text fails below, with the reason
	has := func(key string) bool {
		return strings.HasPrefix(strings.TrimSpace(head), "{") && strings.Contains(head, `"`+key+`"`)
	}
	var err error
	switch {
	case has("steps"):
		var l lesson.Lesson
		l, err = lesson.Read(data)
		if err == nil {
			w.lessons.start(l)
		}
	case has("version") || has("kind") || strings.HasSuffix(strings.ToLower(name), designEnding):
		var d model.Design
		d, err = model.Decode(data)
		if err == nil && path != "" {
			w.openDesign(d, path)
		} else if err == nil {
			w.adopt(d, name, nil)
		}
	default:
		w.importCoefficients(data, name)
	}
	if err != nil {
		w.tell("Cannot open "+name, err)
	}
}

func (w *window) adopt(d model.Design, name string, notes []string) {
	w.lessons.leave()
	w.try(w.editor.OpenUnsaved(d, ""))
	w.notice.show(append([]string{fmt.Sprintf("Imported %s from %s, at %s. Undo brings back what was here.",
		parts.Count(len(d.Sections), "section"), name, rateText(d.SampleRate))}, notes...)...)
}

func (w *window) importCoefficients(data []byte, name string) {
	opts := parse.Options{DefaultRateHz: w.editor.Design.SampleRate}
	w.long("Importing", func(context.Context, func(float64)) (func(), error) {
		d, notes, err := parse.AllPass(data, opts)
		return func() {
			switch {
			case errors.Is(err, parse.ErrMeasurement):
				w.importReference(data, name)
			case errors.As(err, new(*parse.NotAllPassError)):
				w.kit.Ask("Not an all-pass", parts.Sentence(err)+"\nIt can be the reference filter, whose delay an all-pass mends.",
					answer("Cancel", nil), answer("Use as reference", func() { w.importReference(data, name) }))
			case err != nil:
				w.tell("Cannot import "+name, err)
			default:
				w.adopt(d, name, notes)
			}
		}, nil
	})
}

func (w *window) pickReference() {
	w.pick("Open coefficients or a measurement", func(path string) {
		w.readThen(path, func(data []byte) { w.importReference(data, filepath.Base(path)) })
	})
}

func (w *window) importReference(data []byte, name string) {
	opts := parse.Options{DefaultRateHz: w.editor.Design.SampleRate}
	w.long("Reading the reference", func(context.Context, func(float64)) (func(), error) {
		if d, err := model.Decode(data); err == nil && d.Reference != nil {
			return func() { w.setReference(d.Reference, nil) }, nil
		}
		ref, notes, err := parse.Reference(data, name, opts)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		return func() { w.setReference(ref, notes) }, nil
	})
}
