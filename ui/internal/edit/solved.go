package edit

import "apzexplorer/model"

// Solved puts a solver's result in place of the sections, in the same file.
func (e *Editor) Solved(d model.Design) error { return e.replace(e.solvedDoc(d)) }

// solvedDoc keeps what the solver has no say in: the sweep, the mix, and a reference and an output that it has not set.
func (e *Editor) solvedDoc(d model.Design) Doc {
	before := e.doc.Design
	d.Sweep, d.Mix = before.Sweep, before.Mix
	if d.Reference == nil {
		d.Reference = before.Reference
	}
	if d.ReferenceB == nil {
		d.ReferenceB = before.ReferenceB
	}
	if d.Output == model.OutputA && (!before.UsesPathB() || before.ReferenceB != nil) {
		d.Output = before.Output
	}
	next := newDoc(d, e.doc.origin)
	next.Impulses = e.doc.Impulses
	return next
}
