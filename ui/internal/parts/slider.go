package parts

import (
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"
)

// Slider is Fyne's, with a hint and the kit's colours. A click leaves the keyboard where it was,
// keys that it has no use for are passed on, and setting its value from the program calls nothing back.
// Its value can also be typed, in an entry that takes its place.
type Slider struct {
	widget.Slider
	// OnEnd is called when it is let go, or a value has been typed.
	OnEnd func()
	// Units are those in which the value is shown and typed. At first it is a plain number.
	Units Units

	kit      *Kit
	hint     string
	step     float64
	width    float32
	onChange func(float64)
	entry    *Entry
}

// Slider makes a slider of a least width.
func (k *Kit) Slider(hint string, low, high, step float64, width float32, onChange func(float64)) *Slider {
	s := &Slider{
		kit: k, hint: hint + " · Right-click or Enter: type a value", step: step, width: width, onChange: onChange,
		OnEnd: func() {}, Units: LinearUnits(1, ""),
	}
	s.entry = k.Entry("", 0, s.takeTyped)
	s.entry.OnLeave = s.closeEntry
	s.entry.Hide()
	s.Min, s.Max = low, high
	// Fyne's own steps leave rounding noise, which would be saved with the design.
	s.OnChanged = func(value float64) { onChange(max(s.Min, min(math.Round(value/step)/(1/step), s.Max))) }
	s.ExtendBaseWidget(s)
	return s
}

// Set moves the knob.
func (s *Slider) Set(value float64) {
	value = max(s.Min, min(value, s.Max))
	if value != s.Value {
		s.Value = value
		s.Refresh()
	}
}

// MinSize implements fyne.Widget.
func (s *Slider) MinSize() fyne.Size { return fyne.NewSize(s.width, 24) }

// MouseDown implements desktop.Mouseable.
func (s *Slider) MouseDown(event *desktop.MouseEvent) {
	if event.Button == desktop.MouseButtonPrimary {
		s.Dragged(&fyne.DragEvent{PointEvent: event.PointEvent})
	}
}

// MouseUp implements desktop.Mouseable.
func (s *Slider) MouseUp(*desktop.MouseEvent) { s.OnEnd() }

// Tapped implements fyne.Tappable. MouseDown has moved the knob already.
func (s *Slider) Tapped(*fyne.PointEvent) {}

// DragEnd implements fyne.Draggable.
func (s *Slider) DragEnd() { s.OnEnd() }

// MouseIn implements desktop.Hoverable.
func (s *Slider) MouseIn(event *desktop.MouseEvent) {
	s.Slider.MouseIn(event)
	s.kit.Hint(s.hint)
}

// MouseOut implements desktop.Hoverable.
func (s *Slider) MouseOut() {
	s.Slider.MouseOut()
	s.kit.Hint("")
}

// FocusGained implements fyne.Focusable.
func (s *Slider) FocusGained() {
	s.Slider.FocusGained()
	s.kit.Hint(s.hint)
}

// FocusLost implements fyne.Focusable.
func (s *Slider) FocusLost() {
	s.Slider.FocusLost()
	s.kit.Hint("")
	s.OnEnd()
}

// TypedKey implements fyne.Focusable.
func (s *Slider) TypedKey(event *fyne.KeyEvent) {
	switch direction, isArrow := Arrows[event.Name]; {
	case isArrow:
		s.SetValue(s.Value + (real(direction)+imag(direction))*max(s.step, (s.Max-s.Min)/100))
	case IsEnter(event):
		s.openEntry(true)
	case StartsValue(string(event.Name)): // on its way to TypedRune
	default:
		s.kit.PassKey(event)
	}
}

// KeyDown implements desktop.Keyable.
func (s *Slider) KeyDown(*fyne.KeyEvent) {}

// KeyUp implements desktop.Keyable.
func (s *Slider) KeyUp(*fyne.KeyEvent) { s.OnEnd() }

// CreateRenderer implements fyne.Widget.
func (s *Slider) CreateRenderer() fyne.WidgetRenderer {
	stock := s.Slider.CreateRenderer()
	return &Renderer{Parts: append(slices.Clip(stock.Objects()), s.entry), Least: s.MinSize, Arrange: func() {
		stock.Refresh()
		size := s.Size().Max(s.entry.MinSize())
		Put(s.entry, s.Size().Width-size.Width, (s.Size().Height-size.Height)/2, size.Width, size.Height)
		track, _ := stock.Objects()[0].(*canvas.Rectangle)
		filled, _ := stock.Objects()[1].(*canvas.Rectangle)
		if track != nil && filled != nil {
			palette := s.kit.Style.Palette()
			track.FillColor, filled.FillColor = palette.Grid, palette.Accent
		}
	}}
}
