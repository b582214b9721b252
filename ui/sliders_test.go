package ui

import (
	"testing"

	"fyne.io/fyne/v2"

	"apzexplorer/model"
	"apzexplorer/ui/internal/parts"
)

func (b bench) sliders() (all []*parts.Slider) {
	for _, object := range b.visible() {
		if slider, ok := object.(*parts.Slider); ok {
			all = append(all, slider)
		}
	}
	return all
}

func newPhaserBench(t *testing.T) bench {
	t.Helper()
	b := newBench(t)
	b.change(func(d *model.Design) { d.Output, d.Sweep.On = model.OutputSum, true })
	return b
}

func TestTypedValuesReachTheDesignUnrounded(t *testing.T) {
	b := newPhaserBench(t)
	before := b.editor.Design()
	for i, typed := range []string{"33,3 %", "0.125 Hz", "2.25", "−12.5%", "33°", "-7.5 db"} {
		b.sliders()[i].TappedSecondary(nil)
		b.typeAndEnter(typed)
	}
	d := b.editor.Design()
	if s := d.Sweep; d.Mix != 0.333 || s.RateHz != 0.125 || s.DepthOctaves != 2.25 || s.Feedback != -0.125 ||
		s.StereoDeg != 33 || b.editor.Sound().VolumeDB != -7.5 {
		t.Errorf("mix %g, %+v, volume %g", d.Mix, s, b.editor.Sound().VolumeDB)
	}
	b.shows("33.3 %", "0.125 Hz", "−7.5 dB")
	b.editor.Undo()
	if s := b.editor.Design().Sweep; s.StereoDeg != before.Sweep.StereoDeg || s.Feedback != -0.125 {
		t.Errorf("one undo left %+v", s)
	}
}

func TestEverySliderTakesTheEndsOfItsRangeAndRefusesNonsense(t *testing.T) {
	b := newPhaserBench(t)
	b.tap("Spread")
	b.openSilence("speech.wav", 8000)
	for _, slider := range b.sliders() {
		ends := []string{slider.Units.Text(slider.Min), slider.Units.Text(slider.Max)}
		for _, typed := range []string{ends[0], ends[1], "loud", "1e6", "-1e6"} {
			b.Canvas().Focus(slider)
			slider.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
			before := slider.Value
			b.typeAndEnter(typed)
			if typed == ends[0] || typed == ends[1] {
				if b.Canvas().Focused() != slider {
					t.Errorf("%s was refused", typed)
				}
				continue
			}
			b.shows(typed, "type a value from "+ends[0]+" to "+ends[1])
			b.Canvas().Focused().TypedKey(&fyne.KeyEvent{Name: fyne.KeyEscape})
			b.hides("type a value from")
			if slider.Value != before || b.Canvas().Focused() != slider {
				t.Errorf("%s moved a slider from %g to %g, or kept the keyboard", typed, before, slider.Value)
			}
		}
	}
}

func TestADigitOpensASlidersEntryAndHidingTheSliderClosesIt(t *testing.T) {
	b := newPhaserBench(t)
	mix := b.sliders()[0]
	b.Canvas().Focus(mix)
	mix.TypedRune('7')
	if entry, ok := b.Canvas().Focused().(*parts.Entry); !ok || entry.Text != "7" {
		t.Fatalf("the keyboard is with %T", b.Canvas().Focused())
	}
	b.change(func(d *model.Design) { d.Output = model.OutputA })
	if b.Canvas().Focused() != b.panels.MainFigure() {
		t.Errorf("the keyboard is with %T", b.Canvas().Focused())
	}
}
