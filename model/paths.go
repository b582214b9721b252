package model

// Paths lists the paths that the design can use. Range over it, rather than naming each path.
func (d Design) Paths() []Path { return []Path{PathA, PathB} }

// ReferenceOf returns a path's reference, or nil.
func (d Design) ReferenceOf(path Path) *Reference {
	if path == PathB {
		return d.ReferenceB
	}
	return d.Reference
}

// References lists the references that the design has, in the order of their paths.
func (d Design) References() []*Reference {
	var all []*Reference
	for _, path := range d.Paths() {
		if ref := d.ReferenceOf(path); ref != nil {
			all = append(all, ref)
		}
	}
	return all
}

// WithReference returns the design with a path's reference replaced, or with nil removed.
func (d Design) WithReference(path Path, ref *Reference) Design {
	if path == PathB {
		d.ReferenceB = ref
	} else {
		d.Reference = ref
	}
	return d
}
