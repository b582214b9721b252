package parts

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
)

const knobRadius = 7

// Slider chooses a number. Setting its value from the program calls nothing back.
type Slider struct {
	control
	Low, High, Step float64
	// OnChange is called as it moves, and OnEnd when it is let go.
	OnChange func(float64)
	OnEnd    func()

	value float64
	width float32
}

// Slider makes a slider of a least width.
func (k *Kit) Slider(hint string, low, high, step float64, width float32, onChange func(float64)) *Slider {
	s := &Slider{control: control{kit: k, hint: hint}, Low: low, High: high, Step: step, OnChange: onChange, OnEnd: func() {}, width: width}
	s.ExtendBaseWidget(s)
	return s
}

// Set moves the knob.
func (s *Slider) Set(value float64) {
	if value != s.value {
		s.value = value
		s.Refresh()
	}
}

func (s *Slider) choose(value float64) {
	s.Set(max(s.Low, min(math.Round(value/s.Step)/(1/s.Step), s.High)))
	s.OnChange(s.value)
}

func (s *Slider) point(x float32) {
	s.choose(s.Low + (s.High-s.Low)*float64((x-knobRadius)/(s.Size().Width-2*knobRadius)))
}

// MouseDown implements desktop.Mouseable.
func (s *Slider) MouseDown(event *desktop.MouseEvent) { s.point(event.Position.X) }

// MouseUp implements desktop.Mouseable.
func (s *Slider) MouseUp(*desktop.MouseEvent) { s.OnEnd() }

// Dragged implements fyne.Draggable.
func (s *Slider) Dragged(event *fyne.DragEvent) { s.point(event.Position.X) }

// DragEnd implements fyne.Draggable.
func (s *Slider) DragEnd() { s.OnEnd() }

// TypedKey implements fyne.Focusable.
func (s *Slider) TypedKey(event *fyne.KeyEvent) {
	step := max(s.Step, (s.High-s.Low)/100)
	switch event.Name {
	case fyne.KeyLeft, fyne.KeyDown:
		s.choose(s.value - step)
	case fyne.KeyRight, fyne.KeyUp:
		s.choose(s.value + step)
	default:
		s.kit.Pass(event)
	}
}

// KeyDown implements desktop.Keyable.
func (s *Slider) KeyDown(*fyne.KeyEvent) {}

// KeyUp implements desktop.Keyable.
func (s *Slider) KeyUp(*fyne.KeyEvent) { s.OnEnd() }

// CreateRenderer implements fyne.Widget.
func (s *Slider) CreateRenderer() fyne.WidgetRenderer {
	track, filled, knob := &canvas.Rectangle{}, &canvas.Rectangle{}, &canvas.Rectangle{CornerRadius: knobRadius}
	return &Renderer{Parts: []fyne.CanvasObject{track, filled, knob}, Least: func() fyne.Size { return fyne.NewSize(s.width, 24) }, Arrange: func() {
		p, middle, length := s.kit.Style.Palette(), s.Size().Height/2, s.Size().Width-2*knobRadius
		along := length * float32(max(0, min((s.value-s.Low)/max(s.High-s.Low, 1e-9), 1)))
		track.FillColor, filled.FillColor, knob.FillColor, knob.StrokeColor, knob.StrokeWidth = p.Grid, p.Accent, p.Text, p.Accent, 0
		if s.focused || s.hovered {
			knob.StrokeWidth = 3
		}
		Put(track, knobRadius, middle-2, length, 4)
		Put(filled, knobRadius, middle-2, along, 4)
		Put(knob, along, middle-knobRadius, 2*knobRadius, 2*knobRadius)
	}}
}
