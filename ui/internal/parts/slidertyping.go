package parts

import (
	"fmt"
	"math"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"apzexplorer/internal/present/numerals"
	"apzexplorer/model/parse"
)

// Units turn a slider's position into the text that the user knows it by, and back.
type Units struct {
	Text func(position float64) string
	Read func(typed string) (position float64, err error)
}

// LinearUnits show the position times a factor, followed by a unit, which may be left out in typing.
func LinearUnits(factor float64, unit string) Units {
	return Units{
		Text: func(position float64) string { return numerals.Short(factor*position, 3) + unit },
		Read: func(typed string) (float64, error) {
			number := strings.ToLower(strings.TrimSpace(typed))
			v, err := parse.Number(strings.TrimSuffix(number, strings.ToLower(strings.TrimSpace(unit))))
			return math.Round(1e9*v/factor) / 1e9, err // so that 33.3 % is saved as 0.333
		},
	}
}

// DecadeUnits are for a position that is a frequency's distance, in decades, from the one that zeroHz returns.
func DecadeUnits(zeroHz func() float64) Units {
	return Units{
		Text: func(decades float64) string { return numerals.Short(zeroHz()*math.Pow(10, decades), 3) + " Hz" },
		Read: func(typed string) (float64, error) {
			hz, err := parse.Frequency(typed)
			return math.Log10(hz / zeroHz()), err
		},
	}
}

func (s *Slider) rangeText() string {
	return "a value from " + s.Units.Text(s.Min) + " to " + s.Units.Text(s.Max)
}

// openEntry lets the value be typed. Afterwards the keyboard goes back to the slider, if that is where it came from.
func (s *Slider) openEntry(byKeyboard bool) {
	s.entry.OnDone = func() {
		if byKeyboard {
			s.kit.Canvas.Focus(s)
		} else {
			s.kit.FocusMainFigure()
		}
	}
	s.entry.SetHint("Type " + s.rangeText() + " · Enter: apply · Escape: cancel")
	s.entry.value = s.Units.Text(s.Value)
	s.entry.Reset(s.entry.value)
	s.entry.Show()
	s.Refresh()
	s.kit.Canvas.Focus(s.entry)
}

func (s *Slider) closeEntry() {
	s.entry.Hide()
	s.Refresh()
}

// takeTyped does not round to the slider's step, since typing is the way to a value between two steps.
func (s *Slider) takeTyped(typed string) error {
	position, err := s.Units.Read(typed)
	if err != nil {
		return fmt.Errorf("%w; type %s", err, s.rangeText())
	}
	// An end of the range is shown rounded, and must be accepted as it is shown.
	within := max(s.Min, min(position, s.Max))
	if math.IsNaN(position) || s.Units.Text(within) != s.Units.Text(position) {
		return fmt.Errorf("%.40q is out of range; type %s", typed, s.rangeText())
	}
	s.Set(within)
	s.onChange(within)
	s.OnEnd()
	return nil
}

// TappedSecondary implements fyne.SecondaryTappable.
func (s *Slider) TappedSecondary(*fyne.PointEvent) { s.openEntry(false) }

// TypedRune implements fyne.Focusable. The first character of a number or a note opens the entry.
func (s *Slider) TypedRune(char rune) {
	if StartsValue(string(char)) {
		s.openEntry(true)
		s.entry.TypedRune(char)
	}
}

// SliderReadout shows a slider's value beside it. A click on it lets the value be typed.
type SliderReadout struct {
	Label
	slider *Slider
}

// Readout makes the slider's readout, which always takes the width of a sample.
func (s *Slider) Readout(sample string) *SliderReadout {
	r := &SliderReadout{Label: Label{kit: s.kit, widestText: sample}, slider: s}
	r.ExtendBaseWidget(r)
	return r
}

// Tapped implements fyne.Tappable.
func (r *SliderReadout) Tapped(*fyne.PointEvent) { r.slider.openEntry(false) }

// Cursor implements desktop.Cursorable.
func (r *SliderReadout) Cursor() desktop.Cursor { return desktop.TextCursor }

// MouseIn implements desktop.Hoverable.
func (r *SliderReadout) MouseIn(*desktop.MouseEvent) {
	r.kit.Hint("Click to type " + r.slider.rangeText())
}

// MouseMoved implements desktop.Hoverable.
func (r *SliderReadout) MouseMoved(*desktop.MouseEvent) {}

// MouseOut implements desktop.Hoverable.
func (r *SliderReadout) MouseOut() { r.kit.Hint("") }
