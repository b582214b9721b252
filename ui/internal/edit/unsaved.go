package edit

import (
	"slices"

	"apzexplorer/model"
)

// File is a design's file, as it was when that design last read or wrote it.
type File struct {
	Path string
	// Digest identifies the file's content at that time. It is empty if that is not known.
	Digest string
}

// origin is where a design can be had again. All the steps of one design share it, so a save counts for them all.
type origin struct {
	file File
	// stored is what the file or the preset holds, or nil if the design came from neither.
	stored *model.Design
	// fileChanged is set while the file is missing, or no longer has its digest.
	fileChanged bool
}

// Path is the file that Save writes, or empty.
func (w *Work) Path() string { return w.doc.File().Path }

// File is the file that the step belongs to. Its path is empty if there is none.
func (d Doc) File() File { return d.origin.file }

// Unsaved reports whether the step's design exists nowhere else.
func (d Doc) Unsaved() bool {
	return d.origin.stored == nil || d.origin.fileChanged || !d.Design.Equal(*d.origin.stored)
}

// Unsaved reports whether the design on the screen exists nowhere else.
func (w *Work) Unsaved() bool { return w.doc.Unsaved() }

// IsOnScreen reports whether a step belongs to the design on the screen.
func (w *Work) IsOnScreen(doc Doc) bool { return doc.origin == w.doc.origin }

// OpenDesigns lists the design on the screen, and then the other open ones, the most recently seen first.
func (w *Work) OpenDesigns() []Doc { return append([]Doc{w.doc}, w.offScreen...) }

// UnsavedDesigns lists the open designs that exist nowhere else.
func (w *Work) UnsavedDesigns() []Doc {
	return slices.DeleteFunc(w.OpenDesigns(), func(doc Doc) bool { return !doc.Unsaved() })
}

// CheckFiles notes which open designs' files have changed. digestOf gives a file's present digest, or "" for none.
func (w *Work) CheckFiles(digestOf func(path string) string) {
	for _, doc := range w.OpenDesigns() {
		if file := doc.File(); file.Path != "" {
			doc.origin.fileChanged = file.Digest == "" || file.Digest != digestOf(file.Path)
		}
	}
}

// MarkSaved records that a file holds a step's design. Another design that the file held until now is closed,
// since the user chose to save over it.
func (e *Editor) MarkSaved(doc Doc, file File) {
	e.offScreen = slices.DeleteFunc(e.offScreen, func(other Doc) bool {
		return other.origin != doc.origin && other.File().Path == file.Path && !other.Unsaved()
	})
	*doc.origin = origin{file: file, stored: &doc.Design}
	e.changed()
}

// Start shows a design that can be had again, such as a preset, as one step. The present design stays open.
func (e *Editor) Start(d model.Design) error { return e.replace(newDoc(d, &origin{stored: &d})) }

// StartUnsaved is Start for a design that exists nowhere else: an import, or recovered changes to a file.
func (e *Editor) StartUnsaved(d model.Design, file File) error {
	return e.replace(newDoc(d, &origin{file: file}))
}

// CloseAllAndOpen is Start for a design that a file holds, or for a new one with no file. It closes every other
// design, so the user must have been asked about the unsaved ones.
func (e *Editor) CloseAllAndOpen(d model.Design, file File) error {
	if err := e.replace(newDoc(d, &origin{file: file, stored: &d})); err != nil {
		return err
	}
	e.offScreen = nil
	e.changed()
	return nil
}

// moveTo shows a step. If that is another design's, the present design stays open as of its newest step:
// undoing its edits was the only way to reach the design before it, and does not mean that they are unwanted.
func (e *Editor) moveTo(next Doc) {
	if !e.IsOnScreen(next) {
		newest := e.doc
		if i := slices.IndexFunc(e.future, e.IsOnScreen); i >= 0 {
			newest = e.future[i]
		}
		others := slices.DeleteFunc(e.offScreen, func(doc Doc) bool { return doc.origin == next.origin })
		e.offScreen = slices.Insert(others, 0, newest)
	}
	e.doc = next
	e.changed()
}
