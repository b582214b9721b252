package parts

import (
	"strings"

	"fyne.io/fyne/v2"
)

// Pointed is the text of the control that a lesson points at, or is empty.
func (k *Kit) Pointed() string { return k.pointed }

// Point rings every button, and colours every caption, that says a text. An empty one points at nothing.
func (k *Kit) Point(text string) {
	if text != k.pointed {
		k.pointed = text
		refreshPointable(k.Canvas.Content())
	}
}

func (k *Kit) isPointed(text string) bool {
	return k.pointed != "" && strings.Trim(text, "▶■☐☑▾… ") == k.pointed
}

func refreshPointable(object fyne.CanvasObject) {
	switch o := object.(type) {
	case *fyne.Container:
		for _, child := range o.Objects {
			refreshPointable(child)
		}
	case *Button, *Label:
		o.Refresh()
	}
}
