package edit

import (
	"errors"
	"math"

	"apzexplorer/internal/read/intake"
	"apzexplorer/model"
	"apzexplorer/model/solve"
)

var errNoReference = errors.New("there is no reference")

// SetReference replaces path A's reference, or with nil removes both.
func (e *Editor) SetReference(ref *model.Reference) error {
	if ref != nil {
		return e.SetReferenceOf(model.PathA, ref, nil)
	}
	next := e.doc
	next.Design.Reference, next.Design.ReferenceB = nil, nil
	next.Reflected, next.Filter, next.Impulses = nil, nil, [2]*intake.File{}
	return e.commit(next)
}

// SetReferenceOf gives a path a reference. impulse is its file, if that is an impulse response.
// A design with no sections takes on the sample rate of path A's. Two references are added up, over the band in
// which they are of like level.
func (e *Editor) SetReferenceOf(path model.Path, ref *model.Reference, impulse *intake.File) error {
	next := e.doc
	d := &next.Design
	next.Reflected, next.Filter, next.Impulses[path] = nil, nil, impulse
	switch {
	case path == model.PathB && d.Reference == nil:
		return errors.New("path A needs a reference before path B can have one")
	case path == model.PathB:
		d.ReferenceB = ref
	default:
		d.Reference = ref
		if len(d.Sections) == 0 {
			d.SampleRate = ref.SampleRate
		}
	}
	if d.ReferenceB != nil {
		lowHz, highHz, err := solve.SharedBand(d.Reference, d.ReferenceB, d.SampleRate)
		if err != nil {
			return err
		}
		*d = WithBand(*d, lowHz, highHz)
		if d.Output != model.OutputDifference {
			d.Output = model.OutputSum
		}
		e.view.CursorHz = math.Round(math.Sqrt(lowHz * highHz))
	}
	return e.commit(next)
}

// WithBand gives a design's references a band.
func WithBand(d model.Design, lowHz, highHz float64) model.Design {
	for _, slot := range []**model.Reference{&d.Reference, &d.ReferenceB} {
		if *slot != nil {
			ref := **slot
			ref.LowHz, ref.HighHz = lowHz, highHz
			*slot = &ref
		}
	}
	return d
}

// Rewindow puts references that were read again in place of the present ones, and keeps what was set on those.
func (e *Editor) Rewindow(refs [2]*model.Reference, impulses [2]*intake.File) error {
	next := e.doc
	for path, slot := range []**model.Reference{&next.Design.Reference, &next.Design.ReferenceB} {
		if old, ref := *slot, refs[path]; old != nil && ref != nil {
			ref.LowHz = old.LowHz
			ref.HighHz = old.HighHz
			ref.SmoothingOctaves = old.SmoothingOctaves
			ref.Loop = old.Loop
			*slot, next.Impulses[path] = ref, impulses[path]
		}
	}
	return e.commit(next)
}

// ChangeReference edits a copy of each reference. The band must stay within what they cover.
func (e *Editor) ChangeReference(edit func(*model.Reference)) error {
	d, before := e.doc.Design, e.doc.Design.Reference
	if before == nil {
		return errNoReference
	}
	for _, slot := range []**model.Reference{&d.Reference, &d.ReferenceB} {
		if *slot == nil {
			continue
		}
		ref := **slot
		edit(&ref)
		*slot = &ref
		if ref.LowHz != before.LowHz || ref.HighHz != before.HighHz {
			if err := solve.CheckBand(model.Design{SampleRate: d.SampleRate, Reference: &ref}); err != nil {
				return err
			}
		}
	}
	return e.Change(func(next *model.Design) { next.Reference, next.ReferenceB = d.Reference, d.ReferenceB })
}

// Reflect runs solve.MinimumPhase or solve.Stabilize on the reference, and returns its notes.
// When there is nothing to reflect, the design stays.
func (e *Editor) Reflect(solver func(*model.Reference) (solve.Reflection, error)) ([]string, error) {
	if e.doc.Design.Reference == nil {
		return nil, errNoReference
	}
	result, err := solver(e.doc.Design.Reference)
	if err != nil || len(result.Design.Sections) == 0 {
		return result.Notes, err
	}
	next := e.solvedDoc(result.Design, true)
	next.Reflected, next.Filter = result.Moved, &result.Filter
	changes, err := e.place(next)
	return append(result.Notes, changes...), err
}
