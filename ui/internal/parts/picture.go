package parts

import (
	"math/cmplx"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"

	"apzexplorer/plotview"
)

// Picture shows a figure, and passes on what the pointer does in the figure's own units.
// Any of its callbacks may be nil.
type Picture struct {
	control
	// Figure is asked for at each painting, so that many changes within a frame cost one.
	Figure func() plotview.Figure

	OnPress   func(at complex128, double bool)
	OnDrag    func(at, by complex128)
	OnRelease func()
	OnMenu    func(at complex128, where fyne.Position)
	OnScroll  func(at complex128, notches float64)
	// OnHover reports whether there is something to take hold of.
	OnHover func(at complex128) bool
	OnLeave func()
	// OnKey reports whether it used the key. KeepsTab says whether it wants Tab.
	OnKey    func(*fyne.KeyEvent) bool
	KeepsTab func() bool

	painter             plotview.Painter
	pressed, overHandle bool
	last, clickedAt     complex128
	clickTime           time.Time
	held                map[fyne.KeyName]bool
}

// Picture makes a picture. The hint shows while it is pointed at or has the keyboard.
func (k *Kit) Picture(hint string, figure func() plotview.Figure) *Picture {
	p := &Picture{control: control{kit: k, hint: hint}, Figure: figure, held: map[fyne.KeyName]bool{}}
	p.ExtendBaseWidget(p)
	return p
}

func (p *Picture) place(at fyne.Position) complex128 {
	return complex(float64(at.X/p.kit.Zoom()), float64(at.Y/p.kit.Zoom()))
}

// Absolute turns a place on the figure into one in the window.
func (p *Picture) Absolute(at complex128) fyne.Position {
	return fyne.CurrentApp().Driver().AbsolutePositionForObject(p).AddXY(float32(real(at))*p.kit.Zoom(),
		float32(imag(at))*p.kit.Zoom())
}

// Holding reports whether a key is down while the picture has the keyboard.
func (p *Picture) Holding(key fyne.KeyName) bool { return p.held[key] }

// Modifiers returns the modifier keys that are down. Drag events do not carry them.
func Modifiers() fyne.KeyModifier {
	if driver, ok := fyne.CurrentApp().Driver().(desktop.Driver); ok {
		return driver.CurrentKeyModifiers()
	}
	return 0
}

// MouseDown implements desktop.Mouseable. Fyne's drag starts only after some movement, and its
// double tap delays every single one, so both are told from here.
func (p *Picture) MouseDown(event *desktop.MouseEvent) {
	at := p.place(event.Position)
	if p.OnKey != nil {
		p.kit.Canvas.Focus(p)
	}
	if event.Button == desktop.MouseButtonSecondary || p.OnPress == nil {
		return
	}
	const doubleTime, doubleReach = 400 * time.Millisecond, 5
	double := time.Since(p.clickTime) < doubleTime && cmplx.Abs(at-p.clickedAt) < doubleReach
	p.clickTime, p.clickedAt = time.Now(), at
	if double {
		p.clickTime = time.Time{}
	}
	p.pressed, p.last = true, at
	p.OnPress(at, double)
}

// Dragged implements fyne.Draggable.
func (p *Picture) Dragged(event *fyne.DragEvent) {
	if at := p.place(event.Position); p.pressed && p.OnDrag != nil {
		p.OnDrag(at, at-p.last)
		p.last, p.clickTime = at, time.Time{}
	}
}

// MouseUp implements desktop.Mouseable.
func (p *Picture) MouseUp(*desktop.MouseEvent) { p.DragEnd() }

// DragEnd implements fyne.Draggable.
func (p *Picture) DragEnd() {
	if p.pressed && p.OnRelease != nil {
		p.OnRelease()
	}
	p.pressed = false
}

// TappedSecondary implements fyne.SecondaryTappable.
func (p *Picture) TappedSecondary(event *fyne.PointEvent) {
	if p.OnMenu != nil {
		p.OnMenu(p.place(event.Position), event.AbsolutePosition)
	}
}

// Scrolled implements fyne.Scrollable.
func (p *Picture) Scrolled(event *fyne.ScrollEvent) {
	const notch = 25
	if p.OnScroll != nil {
		p.OnScroll(p.place(event.Position), max(-3, min(float64(event.Scrolled.DY)/notch, 3)))
	}
}

// MouseMoved implements desktop.Hoverable.
func (p *Picture) MouseMoved(event *desktop.MouseEvent) {
	p.overHandle = p.OnHover != nil && p.OnHover(p.place(event.Position))
}

// MouseOut implements desktop.Hoverable.
func (p *Picture) MouseOut() {
	p.control.MouseOut()
	if p.OnLeave != nil {
		p.OnLeave()
	}
}

// Cursor implements desktop.Cursorable.
func (p *Picture) Cursor() desktop.Cursor {
	if p.overHandle {
		return desktop.PointerCursor
	}
	return desktop.DefaultCursor
}

// AcceptsTab implements fyne.Tabbable.
func (p *Picture) AcceptsTab() bool { return p.KeepsTab != nil && p.KeepsTab() }

// TypedKey implements fyne.Focusable.
func (p *Picture) TypedKey(event *fyne.KeyEvent) {
	if p.OnKey == nil || !p.OnKey(event) {
		p.kit.PassKey(event)
	}
}

// KeyDown implements desktop.Keyable.
func (p *Picture) KeyDown(event *fyne.KeyEvent) {
	p.kit.name(event)
	p.held[event.Name] = true
}

// KeyUp implements desktop.Keyable. Letting go of a key ends its gesture, as letting go of the button does.
func (p *Picture) KeyUp(event *fyne.KeyEvent) {
	p.kit.name(event)
	delete(p.held, event.Name)
	if !p.pressed && p.OnRelease != nil {
		p.OnRelease()
	}
}

// FocusLost implements fyne.Focusable.
func (p *Picture) FocusLost() {
	clear(p.held)
	p.KeyUp(&fyne.KeyEvent{})
	p.control.FocusLost()
}

// CreateRenderer implements fyne.Widget.
func (p *Picture) CreateRenderer() fyne.WidgetRenderer {
	return &pictureRenderer{picture: p, focusMark: &canvas.Rectangle{}, stale: true}
}

// Arrows gives each arrow key's direction, with up as the imaginary axis.
var Arrows = map[fyne.KeyName]complex128{fyne.KeyLeft: -1, fyne.KeyRight: 1, fyne.KeyUp: 1i, fyne.KeyDown: -1i}

// Shifted reports whether Shift is down.
func Shifted() bool { return Modifiers()&fyne.KeyModifierShift != 0 }

// IsEnter reports whether a key is either Enter.
func IsEnter(event *fyne.KeyEvent) bool {
	return event.Name == fyne.KeyReturn || event.Name == fyne.KeyEnter
}
