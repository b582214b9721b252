package scene

import (
	"slices"

	"apzexplorer/model"
)

// MostCurves is how many sections get a curve or a label of their own. More would only fill the figure with ink.
const MostCurves = 32

// IsCrowded reports whether a design has too many sections to draw each in full.
func IsCrowded(d model.Design) bool { return len(d.Sections) > MostCurves }

// IsLarge reports whether a design is too costly to work out afresh for each frame.
func IsLarge(d model.Design) bool {
	size := len(d.Sections)
	for _, ref := range d.References() {
		size += len(ref.Filter.Zeros) + len(ref.Filter.Poles) + len(ref.Measured)/16
	}
	return size > 48
}

// IsMoving reports whether a drag may be moving a section: the selected one, or that of a loose zero.
func IsMoving(s Scene, index int) bool {
	return index == s.Selected || s.Loose != nil && index == s.Loose.Section
}

// SplitMoving divides a design into the section that a drag moves and the rest, whose responses multiply to its own.
// What is worked out from the rest can be cached for the whole drag. If nothing moves, the section is bypassed.
func SplitMoving(s Scene) (rest model.Design, moving model.Section) {
	rest, index := s.Design, s.Selected
	if s.Loose != nil {
		index = s.Loose.Section
	}
	if index < 0 || index >= len(rest.Sections) {
		return rest, model.Section{Bypass: true}
	}
	// The polarity stays with the rest, since two inversions in a cascade make 0° and not 360°.
	moving, rest.Sections = rest.Sections[index], slices.Clone(rest.Sections)
	polarity := &rest.Sections[index]
	polarity.Kind, polarity.Pole, polarity.Samples, moving.Invert = model.Delay, 0, 0, false
	return rest, moving
}
