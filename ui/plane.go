package ui

import (
	"math"
	"math/cmplx"
	"time"

	"fyne.io/fyne/v2"

	"apzexplorer/model"
	"apzexplorer/plotview"
	"apzexplorer/ui/internal/edit"
	"apzexplorer/ui/internal/parts"
)

const (
	zoomStep = 1.35
	// axisReach is how near the real axis a double click makes a real pole.
	axisReach = 7
)

// planePanel is the z-plane, with the mouse and the keys that edit on it.
type planePanel struct {
	w       *window
	box     fyne.CanvasObject
	picture *parts.Picture
	figure  plotview.Plane

	// A press takes a marker, the cursor's dot or the plane itself.
	drag                  *edit.Drag
	movingCursor, panning bool
	spring                *fyne.Animation
	travelled             *model.Filter // the reflection that has been shown
}

func newPlanePanel(w *window) *planePanel {
	p, k := &planePanel{w: w}, w.kit
	p.picture = k.Picture("", func() plotview.Figure {
		view := w.editor.View
		p.figure.Scene, p.figure.Axes, p.figure.Geometry, p.figure.Reflected = w.scene(), view.Axes, view.Geometry, w.editor.Reflected
		return &p.figure
	})
	p.picture.OnPress, p.picture.OnDrag, p.picture.OnRelease, p.picture.OnMenu = p.press, p.move, p.release, p.menu
	p.picture.OnKey, p.picture.KeepsTab = p.key, func() bool { return p.tabTarget() >= 0 }
	p.picture.OnScroll = func(at complex128, notches float64) { p.zoom(p.figure.PointAt(at), math.Pow(zoomStep, notches)) }
	p.picture.OnHover = func(at complex128) bool {
		_, ok := p.figure.GripAt(at)
		return ok || p.onCursor(at)
	}
	broken := k.Button("", "Switch back to dragging zeros with their poles (B)", p.toggleBreak)
	broken.SetTicked("Break the mirror", true)
	buttons := parts.Group(broken,
		k.Button("−", "Zoom out (−)", func() { p.zoomOnSelected(-2) }).Looking(parts.Flat),
		k.Button("+", "Zoom in on the selected pole (+)", func() { p.zoomOnSelected(2) }).Looking(parts.Flat),
		k.Button("Fit", "Show the unit circle and every pole (0)", p.fit).Looking(parts.Flat))
	p.box = parts.Arranged(fyne.Size{}, func(size fyne.Size) {
		least := buttons.MinSize()
		p.picture.Resize(size)
		parts.Put(buttons, size.Width-least.Width-3, 2, least.Width, least.Height)
		p.figure.Corner = float64(least.Width / k.Zoom())
	}, p.picture, buttons)
	w.follow(func() {
		k.Show(broken, w.editor.View.BreakMirror)
		if w.editor.Filter != p.travelled {
			p.travelled = w.editor.Filter
			p.showReflection()
		}
	})
	return p
}

func (p *planePanel) showReflection() {
	if p.travelled != nil {
		fyne.NewAnimation(1500*time.Millisecond, func(done float32) {
			p.figure.Travel = float64(done)
			p.picture.Refresh()
		}).Start()
	}
}

func (p *planePanel) fit() {
	p.picture.Figure()
	p.figure.Fit()
	p.picture.Refresh()
}

func (p *planePanel) zoom(about complex128, factor float64) {
	p.figure.Zoom(about, factor)
	p.picture.Refresh()
}

func (p *planePanel) zoomOnSelected(steps float64) {
	var about complex128
	if e := p.w.editor; e.Selected >= 0 {
		about = e.Design.Sections[e.Selected].Pole
	}
	p.zoom(about, math.Pow(zoomStep, steps))
}

func (p *planePanel) toggleBreak() {
	view := &p.w.editor.View
	view.BreakMirror = !view.BreakMirror
	if view.BreakMirror {
		p.w.status.say("Drag a zero off its place, or hold Ctrl and use the arrow keys, and watch the magnitude. The sound keeps the mirror.")
	}
	p.w.editor.Changed()
}

func (p *planePanel) onCursor(at complex128) bool {
	e := p.w.editor
	return cmplx.Abs(p.figure.Place(cmplx.Rect(1, e.Design.Omega(e.View.CursorHz)))-at) < 10
}

func (p *planePanel) press(at complex128, double bool) {
	grip, gripped := p.figure.GripAt(at)
	p.settleZero()
	switch {
	case gripped && grip.Section < len(p.w.editor.Design.Sections):
		p.drag = p.w.editor.Drag(grip, p.w.sound.octaves)
	case double && math.Abs(imag(at-p.figure.Place(0))) <= axisReach:
		p.add(model.Real, at)
	case double:
		p.add(model.Pair, at)
	default:
		p.movingCursor = p.onCursor(at)
		p.panning = !p.movingCursor
	}
}

// add puts a pole at a place. Outside the circle only a zero belongs, so the pole goes to that place's mirror.
func (p *planePanel) add(kind model.Kind, at complex128) {
	p.w.try(p.w.editor.Add(kind, edit.Inside(model.NewSection(kind, p.figure.PointAt(at))).Pole))
}

func (p *planePanel) move(at, by complex128) {
	e, modifiers := p.w.editor, parts.Modifiers()
	switch {
	case p.drag != nil:
		p.w.try(p.drag.Move(cmplx.Conj(by)/complex(p.figure.Scale(), 0), edit.Grasp{
			Fine:       modifiers&fyne.KeyModifierShift != 0,
			KeepRadius: modifiers&fyne.KeyModifierShortcutDefault != 0 || p.picture.Holding(fyne.KeyR),
			KeepAngle:  modifiers&fyne.KeyModifierAlt != 0 || p.picture.Holding(fyne.KeyA),
			Scale:      p.figure.Scale(),
		}))
		if p.drag.AtCircle {
			p.w.status.hint("Held at the unit circle: push further to cross it")
		} else {
			p.w.status.hint("Shift: fine · Ctrl or R: keep the radius · Alt or A: keep the angle · Escape: cancel")
		}
	case p.movingCursor:
		e.View.CursorHz = e.Design.Hz(cmplx.Phase(p.figure.PointAt(at)))
		if e.Design.Heard().IsReal() {
			e.View.CursorHz = math.Abs(e.View.CursorHz)
		}
		e.Changed()
	case p.panning:
		p.figure.Pan(by)
		p.picture.Refresh()
	}
}

func (p *planePanel) release() {
	if p.drag != nil {
		p.w.status.hint("")
	}
	p.drag, p.movingCursor, p.panning = nil, false, false
	p.w.editor.EndGesture()
	if parts.Modifiers()&fyne.KeyModifierShortcutDefault == 0 {
		p.springBack()
	}
}

// springBack returns a loose zero to its mirror.
func (p *planePanel) springBack() {
	e := p.w.editor
	if e.View.Loose == nil || p.spring != nil {
		return
	}
	from := *e.View.Loose
	home := model.Mirror(e.Design.Sections[from.Section].Pole)
	if cmplx.IsInf(home) {
		home = from.At
	}
	p.spring = fyne.NewAnimation(350*time.Millisecond, func(done float32) {
		if done == 1 || e.View.Loose == nil {
			p.settleZero()
			return
		}
		left := float64(1-done) * math.Cos(7*float64(done))
		e.View.Loose = &plotview.LooseZero{Section: from.Section, At: home + (from.At-home)*complex(left, 0)}
		e.Changed()
	})
	p.spring.Start()
}

func (p *planePanel) settleZero() {
	if p.spring != nil {
		p.spring.Stop()
		p.spring, p.w.editor.View.Loose = nil, nil
		p.w.editor.Changed()
	}
}

// pullZero breaks the mirror from the keyboard. The zero springs back when Ctrl is let go.
func (p *planePanel) pullZero(by complex128) {
	e := p.w.editor
	p.settleZero()
	if !e.View.BreakMirror || e.Selected < 0 {
		return
	}
	loose := plotview.LooseZero{Section: e.Selected, At: model.Mirror(e.Design.Sections[e.Selected].Pole)}
	if e.View.Loose != nil {
		loose = *e.View.Loose
	}
	if e.Design.Sections[loose.Section].Kind == model.Real {
		by = complex(real(by), 0)
	}
	loose.At += by
	if !cmplx.IsInf(loose.At) {
		e.View.Loose = &loose
		e.Changed()
	}
}

func (p *planePanel) menu(at complex128, where fyne.Position) {
	if grip, ok := p.figure.GripAt(at); ok {
		p.w.sectionMenu(grip.Section, where)
		return
	}
	p.w.kit.Menu(where,
		fyne.NewMenuItem("Add a pair here", func() { p.add(model.Pair, at) }),
		fyne.NewMenuItem("Add a real pole", func() { p.add(model.Real, at) }),
		fyne.NewMenuItem("Add a complex pole here", func() { p.add(model.Complex, at) }),
		fyne.NewMenuItemSeparator(),
		fyne.NewMenuItem("Fit", p.fit))
}

// tabTarget is the section that Tab steps to, or −1 at either end, where Tab leaves the plane.
func (p *planePanel) tabTarget() int {
	e := p.w.editor
	if parts.Modifiers()&fyne.KeyModifierShift != 0 {
		return max(e.Selected-1, -1)
	} else if e.Selected+1 < len(e.Design.Sections) {
		return e.Selected + 1
	}
	return -1
}

// arrows gives each arrow key's direction, with up as the imaginary axis.
var arrows = map[fyne.KeyName]complex128{fyne.KeyLeft: -1, fyne.KeyRight: 1, fyne.KeyUp: 1i, fyne.KeyDown: -1i}

func (p *planePanel) key(event *fyne.KeyEvent) bool {
	e := p.w.editor
	switch step, isArrow := arrows[event.Name]; {
	case isArrow && p.drag == nil:
		if parts.Modifiers()&fyne.KeyModifierShift != 0 {
			step /= 10
		}
		e.BeginGesture() // until the key is let go
		p.w.try(e.Nudge(real(step), imag(step)))
	case event.Name == fyne.KeyEscape:
		e.CancelGesture()
	case p.drag != nil:
		return event.Name != fyne.KeySpace
	case event.Name == fyne.KeyTab:
		e.Select(p.tabTarget())
	case (event.Name == fyne.KeyReturn || event.Name == fyne.KeyEnter) && e.Selected >= 0:
		p.w.table.edit(e.Selected, firstField)
	default:
		return false
	}
	return true
}
