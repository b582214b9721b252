package ui

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"apzexplorer/plotview"
	"apzexplorer/ui/internal/command"
	"apzexplorer/ui/internal/parts"
)

// monkey does what a keyboard and a mouse can, at random.
type monkey struct {
	bench
	*rand.Rand
}

func pick[T any](m monkey, from []T) T { return from[m.IntN(len(from))] }

func (m monkey) key() {
	k := pick(m, plain(fyne.KeyTab, fyne.KeyTab, fyne.KeySpace, fyne.KeyReturn, fyne.KeyEscape, fyne.KeyUp,
		fyne.KeyDown, fyne.KeyLeft))
	if e := pick(m, m.commands.entries()); len(e.keys) > 0 && m.IntN(2) == 0 {
		k = pick(m, e.keys)
	}
	event, focused := &fyne.KeyEvent{Name: k.name}, m.Canvas().Focused()
	switch {
	case k.modifiers != 0:
		m.shortcut(k.shortcut())
	case k.name == fyne.KeyTab:
		m.Canvas().FocusNext()
	case focused != nil:
		focused.TypedKey(event)
		if keyable, ok := focused.(desktop.Keyable); ok {
			keyable.KeyUp(event)
		}
	default:
		m.Canvas().OnTypedKey()(event)
	}
}

func (m monkey) typeValue() {
	if entry, ok := m.Canvas().Focused().(*parts.Entry); ok {
		entry.SetText(pick(m, []string{"0", "1", "2", "0.3", "-1", "1k", "30k", "1e300", "x", "", "design"}))
	}
}

func (m monkey) click() {
	targets := slices.DeleteFunc(m.visible(), func(object fyne.CanvasObject) bool {
		_, tappable := object.(fyne.Tappable)
		_, draggable := object.(fyne.Draggable)
		return !tappable && !draggable
	})
	target := pick(m, targets)
	point := func() fyne.PointEvent {
		return fyne.PointEvent{Position: fyne.NewPos(m.Float32()*target.Size().Width, m.Float32()*target.Size().Height)}
	}
	at := point()
	if picture, ok := target.(*parts.Picture); ok {
		if plane, isPlane := picture.Figure().(*plotview.Plane); isPlane && len(plane.Design.Sections) > 0 {
			pole := plane.Place(pick(m, plane.Design.Sections).Pole)
			at.Position = fyne.NewPos(float32(real(pole))*m.kit.Zoom(), float32(imag(pole))*m.kit.Zoom())
		}
	}
	if secondary, ok := target.(fyne.SecondaryTappable); ok && m.IntN(4) == 0 {
		secondary.TappedSecondary(&at)
	} else if picture, ok := target.(*parts.Picture); ok {
		picture.MouseDown(&desktop.MouseEvent{PointEvent: at, Button: desktop.MouseButtonPrimary})
		m.key() // with the button still down
		picture.Dragged(&fyne.DragEvent{PointEvent: point()})
		picture.DragEnd()
	} else if slider, ok := target.(*parts.Slider); ok {
		slider.Dragged(&fyne.DragEvent{PointEvent: at})
		slider.DragEnd()
	} else if tappable, ok := target.(fyne.Tappable); ok {
		tappable.Tapped(&at)
	}
}

func (m monkey) paint() {
	for _, object := range m.visible() {
		if picture, ok := object.(*parts.Picture); ok {
			new(plotview.Painter).Paint(picture.Figure(), m.kit.Style, int(picture.Size().Width),
				int(picture.Size().Height), 1)
		}
	}
}

// Events often arrive before the widgets have followed the last one, so the walk does not always settle.
func TestRandomKeysAndClicksNeverPanic(t *testing.T) {
	for _, seed := range []uint64{0, 1, 2, 3, 4, 5, 8, 14, 30, 46, 48, 64} {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			m := monkey{newBench(t), rand.New(rand.NewPCG(seed, 77))}
			m.app.Clipboard().SetContent(pick(m,
				[]string{"b = [1 -2.5 1]\na = [1 -0.3]", "Filter: ON AP Fc 30 Hz Q 0.7071"}))
			m.Window = stayingOpen{m.Window}
			for range 600 {
				for m.button("↑ Up") != nil {
					m.answerPicker()
				}
				pick(m, []func(){m.key, m.key, m.key, m.click, m.click, m.click, m.typeValue})()
				if m.IntN(60) == 0 {
					m.do(command.Quit) // as the close button does, under any dialog
				}
				if m.IntN(3) > 0 {
					m.runPosted()
					m.checkKeyboard()
				}
				if m.IntN(10) == 0 {
					m.paint()
				}
			}
			if err := m.editor.Design().Validate(); err != nil {
				t.Error(err)
			}
		})
	}
}

// answerPicker names a file in the test's own folder, or cancels. Left to chance, it would wander the disk.
func (m monkey) answerPicker() {
	if entry, ok := m.Canvas().Focused().(*parts.Entry); ok && m.IntN(3) > 0 {
		entry.SetText(pick(m, []string{"one.apz.json", "two.apz.json"}))
		entry.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	}
	if m.button("Replace") != nil {
		m.button("Replace").Tapped(nil)
	}
	if m.button("↑ Up") != nil {
		m.button("Cancel").Tapped(nil)
	}
}

type stayingOpen struct{ fyne.Window }

func (stayingOpen) Close() {}

func (m monkey) checkKeyboard() {
	focused, ok := m.Canvas().Focused().(fyne.CanvasObject)
	if ok && !slices.Contains(m.visible(), focused) {
		m.t.Fatalf("the keyboard is with a hidden %T, under %T", focused, m.Canvas().Overlays().Top())
	}
}
