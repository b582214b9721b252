//go:build !windows

package parts

// drives lists none: every folder is under one root here.
func drives() []string { return nil }
