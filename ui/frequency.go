package ui

import (
	"math"

	"fyne.io/fyne/v2"

	"apzexplorer/plotview"
	"apzexplorer/ui/internal/parts"
)

// frequencyTab is the three plots, with their cursor and handles.
type frequencyTab struct {
	w       *window
	picture *parts.Picture
	figure  plotview.Frequency

	// The cursor follows the pointer for a look, and goes back to where it was last put.
	hovering bool
	hoverHz  float64
	// section's handle is being dragged, and is at handle. It is −1 otherwise.
	section int
	handle  complex128
	moved   bool
}

func newFrequencyTab(w *window) *frequencyTab {
	f := &frequencyTab{w: w, section: -1}
	f.picture = w.kit.Picture("Click: set the cursor · drag a dot: sideways is frequency, up is delay · scroll: zoom · double-click: fit", func() plotview.Figure {
		f.figure.Scene, f.figure.Axes, f.figure.Hold = w.scene(), w.editor.View.Axes, w.hold()
		return &f.figure
	})
	f.picture.OnPress, f.picture.OnDrag, f.picture.OnHover, f.picture.OnKey = f.press, f.drag, f.hover, f.key
	f.picture.OnRelease = func() {
		if hz, _, _ := f.figure.ValueAt(f.handle); f.section >= 0 && !f.moved { // a click, as anywhere else on the plots
			w.editor.View.CursorHz = hz
		}
		f.section = -1
		w.editor.EndGesture()
	}
	f.picture.OnLeave = func() {
		f.hovering = false
		w.redraw()
	}
	f.picture.OnScroll = func(at complex128, notches float64) {
		hz, _, _ := f.figure.ValueAt(at)
		f.zoom(hz, notches)
	}
	return f
}

func (f *frequencyTab) zoom(aboutHz, steps float64) {
	f.figure.Zoom(aboutHz, math.Pow(1.2, steps))
	f.picture.Refresh()
}

func (f *frequencyTab) fit() {
	f.figure.Fit()
	f.picture.Refresh()
}

func (f *frequencyTab) hover(at complex128) bool {
	f.hoverHz, _, f.hovering = f.figure.ValueAt(at)
	f.w.redraw()
	_, _, ok := f.figure.HandleAt(at)
	return ok
}

func (f *frequencyTab) press(at complex128, double bool) {
	e := f.w.editor
	if section, middle, ok := f.figure.HandleAt(at); ok && section < len(e.Design.Sections) {
		f.section, f.handle, f.hovering, f.moved = section, middle, false, false
		e.BeginGesture()
		e.Select(section)
		return
	}
	f.drag(at, 0)
	if double {
		f.fit()
	}
}

func (f *frequencyTab) drag(at, by complex128) {
	e := f.w.editor
	if f.section < 0 {
		if hz, _, inside := f.figure.ValueAt(at); inside {
			e.View.CursorHz, f.hovering = hz, false
			e.Changed()
		}
		return
	}
	if parts.Modifiers()&fyne.KeyModifierShift != 0 {
		by /= 10
	}
	f.handle, f.moved = f.handle+by, true
	if e.InGesture() && f.section < len(e.Design.Sections) {
		hz, delay, _ := f.figure.ValueAt(f.handle)
		f.w.try(e.Lift(f.section, hz, delay, f.w.sound.octaves))
	}
}

// stepCursor moves the cursor by a small step, or with Shift a smaller one.
func (f *frequencyTab) stepCursor(direction float64) {
	if parts.Modifiers()&fyne.KeyModifierShift == 0 {
		direction *= 8
	}
	view := &f.w.editor.View
	view.CursorHz, f.hovering = f.figure.Step(view.CursorHz, direction), false
	f.w.editor.Changed()
}

func (f *frequencyTab) key(event *fyne.KeyEvent) bool {
	switch step, isArrow := arrows[event.Name]; {
	case isArrow && imag(step) == 0:
		f.stepCursor(real(step))
	case isArrow:
		f.zoom(f.w.editor.View.CursorHz, imag(step))
	case event.Name == fyne.KeyEscape && f.section >= 0:
		f.w.editor.CancelGesture()
	default:
		return false
	}
	return true
}
