package parts

import (
	"strings"

	"fyne.io/fyne/v2"
)

// Highlighted is the text of the control that a lesson points at, or is empty.
func (k *Kit) Highlighted() string { return k.highlighted }

// Highlight rings every button, and colours every caption, that says a text. An empty one points at nothing.
func (k *Kit) Highlight(text string) {
	if text != k.highlighted {
		k.highlighted = text
		refreshHighlightable(k.Canvas.Content())
	}
}

func (k *Kit) isHighlighted(text string) bool {
	return k.highlighted != "" && strings.Trim(text, "▶■☐☑▾… ") == k.highlighted
}

func refreshHighlightable(object fyne.CanvasObject) {
	switch o := object.(type) {
	case *fyne.Container:
		for _, child := range o.Objects {
			refreshHighlightable(child)
		}
	case *Button, *Label:
		o.Refresh()
	}
}
