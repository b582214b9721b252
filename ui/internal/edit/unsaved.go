package edit

import (
	"slices"

	"apzexplorer/model"
)

// origin is where a design came from. The steps that descend from it share it, so that saving counts for all of them.
type origin struct {
	path string
	// pristine is a design with no file that can be had again, such as a preset.
	pristine *model.Design
	// givenUp is the design that the user chose not to save.
	givenUp *model.Design
}

// originOf records a design that has nothing to save.
func (w *Work) originOf(d model.Design, path string) *origin {
	if path == "" {
		return &origin{pristine: &d}
	}
	w.onDisk[path] = d
	return &origin{path: path}
}

// Path is the file that Save writes, or empty.
func (w *Work) Path() string { return w.doc.Path() }

// Path is the file that the step belongs to, or empty.
func (d Doc) Path() string { return d.origin.path }

// Unsaved reports whether the present design exists nowhere else.
func (w *Work) Unsaved() bool { return w.unsaved(w.doc) }

func (w *Work) unsaved(doc Doc) bool {
	if held, known := w.onDisk[doc.Path()]; known {
		return !doc.Design.Equal(held)
	}
	return doc.origin.pristine == nil || !doc.Design.Equal(*doc.origin.pristine)
}

// AtRisk lists the designs that closing would lose: the present one first, then those that it has covered,
// newest first. The user has not yet been asked about any of them.
func (w *Work) AtRisk() []Doc {
	all := append(slices.Clone(w.covered), w.doc)
	slices.Reverse(all)
	return slices.DeleteFunc(all, func(doc Doc) bool {
		givenUp := doc.origin.givenUp
		return !w.unsaved(doc) || givenUp != nil && givenUp.Equal(doc.Design)
	})
}

// IsPresent reports whether a step belongs to the design on the screen, and not to one that it has covered.
func (w *Work) IsPresent(doc Doc) bool { return doc.origin == w.doc.origin }

// GiveUp records that the user does not want some designs saved.
func (e *Editor) GiveUp(docs []Doc) {
	for _, doc := range docs {
		doc.origin.givenUp = &doc.Design
	}
	e.changed()
}

// MarkSaved records that a step's design was written to a file.
func (e *Editor) MarkSaved(doc Doc, path string) {
	*doc.origin = *e.originOf(doc.Design, path)
	if !e.IsPresent(doc) {
		e.uncover(doc)
	}
	e.changed()
}

// Start puts a design with nothing to save in place of this one, as one step. path may be empty.
func (e *Editor) Start(d model.Design, path string) error {
	if err := d.Validate(); err != nil {
		return err
	}
	// Whether the old design is lost is settled before the file's new content is noted.
	e.cover()
	next := newDoc(d, e.originOf(d, path))
	if !slices.ContainsFunc(e.covered, e.IsPresent) {
		before := e.doc.Design
		e.doc.origin.givenUp = &before
	}
	return e.replace(next)
}

// StartUnsaved is Start for a design that exists nowhere else: an import, or recovered work.
func (e *Editor) StartUnsaved(d model.Design, path string) error {
	return e.replace(newDoc(d, &origin{path: path}))
}

// moveTo goes to a step, and keeps track of unsaved work that this takes off the screen.
func (e *Editor) moveTo(next Doc) {
	if !e.IsPresent(next) {
		e.cover()
	}
	e.arriveAt(next)
}

func (e *Editor) cover() {
	e.uncover(e.doc)
	if atRisk := e.AtRisk(); len(atRisk) > 0 && e.IsPresent(atRisk[0]) {
		e.covered = append(e.covered, e.doc)
	}
}

func (e *Editor) uncover(doc Doc) {
	e.covered = slices.DeleteFunc(e.covered, func(other Doc) bool { return other.origin == doc.origin })
}

func (e *Editor) arriveAt(next Doc) {
	if !e.IsPresent(next) {
		e.uncover(next)
		next.origin.givenUp = nil // back on the screen, it is worth a question again
	}
	e.doc = next
	e.changed()
}
