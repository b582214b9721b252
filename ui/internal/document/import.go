package document

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"apzexplorer/model"
	"apzexplorer/model/parse"
	"apzexplorer/ui/internal/edit"
	"apzexplorer/ui/internal/prompt"
)

// adopt covers the design with one that has no file.
func (d *Document) adopt(design model.Design, name string, notes []string) {
	d.LeaveLesson()
	if d.check(d.editor.StartUnsaved(design, "")) {
		summary := fmt.Sprintf("Imported %s from %s, at %s. Undo brings back what was here.",
			prompt.Count(len(design.Sections), "section"), name, prompt.Rate(design.SampleRate))
		d.user.Note(append([]string{summary}, notes...)...)
	}
}

func (d *Document) importCoefficients(data []byte, name string) {
	opts := parse.Options{DefaultRateHz: d.editor.Design().SampleRate}
	d.user.Wait("Importing", func(context.Context, func(float64)) (func(), error) {
		design, notes, err := parse.AllPass(data, opts)
		return func() {
			switch {
			case errors.Is(err, parse.ErrMeasurement):
				d.ImportReference(data, name)
			case errors.As(err, new(*parse.NotAllPassError)):
				d.user.Ask("Not an all-pass",
					prompt.Sentence(err)+"\nIt can be the reference filter, whose delay an all-pass mends.",
					prompt.Cancel, prompt.Answer{Text: "Use as reference", Action: func() {
						d.ImportReference(data, name)
					}})
			case err != nil:
				prompt.Tell(d.user, "Cannot import "+name, err)
			default:
				d.adopt(design, name, notes)
			}
		}, nil
	})
}

// PickReference asks for a file to take as the reference.
func (d *Document) PickReference() {
	d.user.Pick(prompt.File{Title: "Open coefficients or a measurement"}, func(path string) {
		d.read(path, func(data []byte) { d.ImportReference(data, filepath.Base(path)) })
	})
}

// ImportReference takes coefficients, a measurement or a design's reference as the reference.
func (d *Document) ImportReference(data []byte, name string) {
	opts := parse.Options{DefaultRateHz: d.editor.Design().SampleRate}
	d.user.Wait("Reading the reference", func(context.Context, func(float64)) (func(), error) {
		if design, err := model.Decode(data); err == nil && design.Reference != nil {
			return func() { d.setReference(design.Reference, nil) }, nil
		}
		ref, notes, err := parse.Reference(data, name, opts)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		return func() { d.setReference(ref, notes) }, nil
	})
}

func (d *Document) setReference(ref *model.Reference, notes []string) {
	d.editor.ShowTab(edit.TabFrequency)
	if d.check(d.editor.SetReference(ref)) {
		d.user.Note(notes...)
	}
}
