package document

import (
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"strings"

	"apzexplorer/internal/read/formats"
	"apzexplorer/internal/read/intake"
	"apzexplorer/internal/text/note"
	"apzexplorer/model"
	"apzexplorer/ui/internal/edit"
	"apzexplorer/ui/internal/prompt"
)

// showImported shows a design that has no file. The present one stays open.
func (d *Document) showImported(design model.Design, name string, notes []note.Note) {
	d.LeaveLesson()
	if d.succeeded(d.editor.StartUnsaved(design, edit.File{})) {
		summary := note.Noticef("Imported %s from %s. Undo brings back what was here.",
			prompt.Count(len(design.Sections), "section"), name)
		d.user.Report(append([]note.Note{summary}, notes...)...)
	}
}

func (d *Document) file(data []byte, name string) intake.File {
	return intake.File{Name: name, Data: data, Options: formats.Options{DefaultRateHz: d.editor.Design().SampleRate}}
}

func (d *Document) importCoefficients(f intake.File) {
	asReference := func() { d.importReference(f, model.PathA) }
	d.user.Wait("Importing", func(context.Context, func(float64)) (func(), error) {
		design, notes, err := formats.AllPass(f.Data, f.Options)
		return func() {
			switch {
			case errors.Is(err, formats.ErrMeasurement):
				asReference()
			case formats.SuitsReference(err):
				d.user.Ask("Not an all-pass",
					prompt.Sentence(err)+"\nYou can use it as the reference: "+
						"the filter whose delay an all-pass evens out.",
					prompt.Cancel, prompt.Answer{Text: "Use as reference", Action: asReference})
			case err != nil:
				d.OnDoubt(intake.Doubt{File: f, Cause: err, Retry: d.importCoefficients})
			default:
				d.showImported(design, f.Name, notes)
			}
		}, nil
	})
}

// PickReference asks for a file to take as a path's reference.
func (d *Document) PickReference(path model.Path) {
	title := "Open coefficients, a measurement or an impulse response"
	if path != model.PathA {
		title = "Open the other loudspeaker's measurement, for path " + strings.ToUpper(path.String())
	}
	d.user.Pick(prompt.References.File(title), func(name string) {
		d.read(name, func(data []byte) { d.importReference(d.file(data, filepath.Base(name)), path) })
	})
}

// ImportReference takes coefficients, a measurement or a design's reference as path A's reference.
func (d *Document) ImportReference(data []byte, name string) {
	d.importReference(d.file(data, name), model.PathA)
}

func (d *Document) importReference(f intake.File, path model.Path) {
	retry := func(f intake.File) { d.importReference(f, path) }
	d.user.Wait("Reading the reference", func(ctx context.Context, _ func(float64)) (func(), error) {
		ref, notes, err := f.Reference(ctx)
		return func() {
			if err != nil {
				d.OnDoubt(intake.Doubt{File: f, Cause: err, AsReference: true, Retry: retry})
				return
			}
			d.UseReference(path, ref, edit.ImpulseFile(f, ref), notes...)
		}, nil
	})
}

// Rewindow reads the impulse responses again, keeping so many seconds after each one's peak.
func (d *Document) Rewindow(seconds float64) {
	impulses := d.editor.Doc().Impulses
	d.user.Wait("Reading the reference", func(ctx context.Context, _ func(float64)) (func(), error) {
		var refs [len(impulses)]*model.Reference
		var warnings note.List
		for path, impulse := range impulses {
			if impulse == nil {
				continue
			}
			f := *impulse
			f.Options.WindowSeconds = seconds
			ref, notes, err := f.Reference(ctx)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", f.Name, err)
			}
			for _, n := range append(notes, warnOfLoudCut(ctx, f, ref)...) {
				if n.Kind == note.Warning {
					warnings.Warn("%s: %s", filepath.Base(f.Name), n.Text)
				}
			}
			refs[path], impulses[path] = ref, &f
		}
		return func() {
			if d.succeeded(d.editor.Rewindow(refs, impulses)) {
				d.user.Report(warnings...)
			}
		}, nil
	})
}

// warnOfLoudCut compares a window that was typed with the default one. The reader takes a typed window on trust.
func warnOfLoudCut(ctx context.Context, f intake.File, windowed *model.Reference) (notes note.List) {
	const loudShare = 0.25
	seconds := f.Options.WindowSeconds
	f.Options.WindowSeconds = 0
	if whole, _, err := f.Reference(ctx); err == nil {
		if lost := 1 - energy(windowed.Measured)/energy(whole.Measured); lost > loudShare {
			notes.Warn("a window of %.4g ms leaves out %.0f%% of the response's energy. "+
				"Unless you meant to cut off reflections, lengthen it.", 1000*seconds, 100*lost)
		}
	}
	return notes
}

// energy adds up the power over frequency, which is in proportion to the impulse response's energy.
func energy(rows []model.Reading) (sum float64) {
	belowHz := 0.0
	for _, row := range rows {
		sum += math.Pow(10, row.MagnitudeDB/10) * (row.FreqHz - belowHz)
		belowHz = row.FreqHz
	}
	return sum
}
