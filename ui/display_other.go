//go:build !linux || wayland

package ui

import "fyne.io/fyne/v2"

// openDisplay has nothing to check here, and does not know the screen's size.
func openDisplay() (fyne.Size, error) { return fyne.Size{}, nil }
