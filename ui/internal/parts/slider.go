package parts

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"
)

// Slider is Fyne's, with a hint and the kit's colours. A click leaves the keyboard where it was,
// keys that it has no use for are passed on, and setting its value from the program calls nothing back.
type Slider struct {
	widget.Slider
	// OnEnd is called when it is let go.
	OnEnd func()

	kit   *Kit
	hint  string
	step  float64
	width float32
}

// Slider makes a slider of a least width.
func (k *Kit) Slider(hint string, low, high, step float64, width float32, onChange func(float64)) *Slider {
	s := &Slider{kit: k, hint: hint, step: step, width: width, OnEnd: func() {}}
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
	s.Dragged(&fyne.DragEvent{PointEvent: event.PointEvent})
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
	direction, isArrow := Arrows[event.Name]
	if !isArrow {
		s.kit.PassKey(event)
		return
	}
	s.SetValue(s.Value + (real(direction)+imag(direction))*max(s.step, (s.Max-s.Min)/100))
}

// KeyDown implements desktop.Keyable.
func (s *Slider) KeyDown(*fyne.KeyEvent) {}

// KeyUp implements desktop.Keyable.
func (s *Slider) KeyUp(*fyne.KeyEvent) { s.OnEnd() }

// CreateRenderer implements fyne.Widget.
func (s *Slider) CreateRenderer() fyne.WidgetRenderer {
	stock := s.Slider.CreateRenderer()
	return &Renderer{Parts: stock.Objects(), Least: s.MinSize, Arrange: func() {
		stock.Refresh()
		track, _ := stock.Objects()[0].(*canvas.Rectangle)
		filled, _ := stock.Objects()[1].(*canvas.Rectangle)
		if track != nil && filled != nil {
			palette := s.kit.Style.Palette()
			track.FillColor, filled.FillColor = palette.Grid, palette.Accent
		}
	}}
}
