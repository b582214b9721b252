//go:build !linux || wayland

package ui

// openDisplay has nothing to check here.
func openDisplay() error { return nil }
