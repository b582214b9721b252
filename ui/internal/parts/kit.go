// Package parts holds the window's widgets and layouts. They are our own where Fyne's have a trap:
// its controls keep the keyboard after a click, its entries swallow shortcuts, its dialogs ignore
// Escape, and its save dialog empties the chosen file.
package parts

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"apzexplorer/plotview"
)

// Kit is what the parts of one window share.
type Kit struct {
	Canvas fyne.Canvas
	Style  plotview.Style
	// Hint shows a line of help, or the usual line again when it is empty.
	Hint func(string)
	// Fault shows why something typed was not taken.
	Fault func(error)
	// Key takes a key, and Shortcut a shortcut, that the focused part has no use for.
	Key      func(*fyne.KeyEvent)
	Shortcut func(fyne.Shortcut)
	// Release gives the keyboard back to the z-plane.
	Release func()

	dialogs []*Dialog
	stale   bool
}

// presentationZoom is how much larger everything is in presentation mode.
const presentationZoom = 1.3

// Zoom scales text and spacing.
func (k *Kit) Zoom() float32 {
	if k.Style.Bold {
		return presentationZoom
	}
	return 1
}

// TextSize is the size of ordinary text.
func (k *Kit) TextSize() float32 { return float32(int(13*k.Zoom() + 0.5)) }

// Measure is the width of a text.
func (k *Kit) Measure(text string) float32 {
	return fyne.MeasureText(text, k.TextSize(), fyne.TextStyle{}).Width
}

// Fit shortens a text to a width.
func (k *Kit) Fit(text string, width float32) string {
	for chars := []rune(text); len(chars) > 1 && k.Measure(text) > width; text = string(chars) + "…" {
		chars = chars[:min(len(chars)-1, int(float32(len(chars))*width/k.Measure(text))+1)]
	}
	return text
}

// Show shows or hides an object. The layout follows at the next Settle.
func (k *Kit) Show(object fyne.CanvasObject, visible bool) {
	if object.Visible() == visible {
		return
	}
	k.stale = true
	if visible {
		object.Show()
	} else {
		object.Hide()
	}
}

// Settle lays the window out again if anything has changed size or visibility.
// Refreshing the root would do it too, but would also draw every text and figure anew.
func (k *Kit) Settle() {
	if k.stale {
		k.stale = false
		layOut(k.Canvas.Content())
		for _, d := range k.dialogs {
			d.fit()
		}
	}
}

func layOut(object fyne.CanvasObject) {
	if c, ok := object.(*fyne.Container); ok && c.Visible() {
		if c.Layout != nil {
			c.Layout.Layout(c.Objects, c.Size())
		}
		for _, child := range c.Objects {
			layOut(child)
		}
	}
}

// Covered reports whether a dialog or a menu is open.
func (k *Kit) Covered() bool { return k.Canvas.Overlays().Top() != nil }

// Pass hands on a key that a part has no use for. In a dialog, Escape cancels and Enter confirms.
func (k *Kit) Pass(event *fyne.KeyEvent) {
	switch {
	case len(k.dialogs) > 0:
		k.dialogs[len(k.dialogs)-1].key(event)
	case event.Name == fyne.KeyEscape:
		k.Release()
	default:
		k.Key(event)
	}
}

// Menu opens a menu at a place in the window.
func (k *Kit) Menu(at fyne.Position, items ...*fyne.MenuItem) {
	widget.ShowPopUpMenuAtPosition(fyne.NewMenu("", items...), k.Canvas, at)
}

// Below is the place just under an object.
func Below(object fyne.CanvasObject) fyne.Position {
	return fyne.CurrentApp().Driver().AbsolutePositionForObject(object).AddXY(0, object.Size().Height+2)
}

// Item is a menu item, ticked or not.
func Item(label string, ticked bool, action func()) *fyne.MenuItem {
	return &fyne.MenuItem{Label: label, Checked: ticked, Action: action}
}

// Renderer is a fyne.WidgetRenderer made of functions, for a widget whose objects all follow from its state and size.
type Renderer struct {
	Parts   []fyne.CanvasObject
	Least   func() fyne.Size
	Arrange func()

	arranged bool
}

// Layout implements fyne.WidgetRenderer.
func (r *Renderer) Layout(fyne.Size) { r.Arrange() }

// MinSize implements fyne.WidgetRenderer.
func (r *Renderer) MinSize() fyne.Size { return r.Least() }

// Objects implements fyne.WidgetRenderer. Fyne drops the renderer of a widget that has been
// hidden for a while, and does not lay the new one out.
func (r *Renderer) Objects() []fyne.CanvasObject {
	if !r.arranged {
		r.arranged = true
		r.Arrange()
	}
	return r.Parts
}

// Destroy implements fyne.WidgetRenderer.
func (r *Renderer) Destroy() {}

// Refresh implements fyne.WidgetRenderer.
func (r *Renderer) Refresh() {
	r.Arrange()
	for _, part := range r.Parts {
		part.Refresh()
	}
}

// Put places an object.
func Put(object fyne.CanvasObject, x, y, width, height float32) {
	object.Move(fyne.NewPos(x, y))
	object.Resize(fyne.NewSize(width, height))
}

// Invalidate makes the next Settle lay everything out.
func (k *Kit) Invalidate() { k.stale = true }
