package ui

import (
	"math"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"apzexplorer/ui/internal/command"
)

// typeKeys sends each character as the driver does: first as a key, and then as a rune. It ends with Enter.
func (b bench) typeKeys(text string) {
	for _, char := range text {
		b.pressKeys(fyne.KeyName(strings.ToUpper(string(char))))
		b.Canvas().Focused().TypedRune(char)
	}
	b.pressKeys(fyne.KeyReturn)
}

func TestANoteIsTypedFromItsFirstLetterOrRefused(t *testing.T) {
	b := newPhaserBench(t)
	before, view := b.editor.Design(), b.editor.View()
	refuses := func() {
		t.Helper()
		for _, note := range []string{"a1", "b1", "d1", "e1", "g1"} {
			b.typeKeys(note)
			b.shows(note)
			b.pressKeys(fyne.KeyEscape)
		}
		if v := b.editor.View(); !b.editor.Design().Equal(before) || b.editor.Sound().Dry ||
			v.Geometry != view.Geometry || v.BreakMirror != view.BreakMirror || v.Enlarged != view.Enlarged {
			t.Error("a note changed something")
		}
	}
	b.Canvas().Focus(b.sliders()[0])
	refuses()
	b.do(command.TypeValues)
	b.pressKeys(fyne.KeyEscape)
	refuses()
	b.pressKeys(fyne.KeyRight, fyne.KeyRight)
	b.typeKeys("D4")
	if d := b.editor.Design(); math.Abs(d.Hz(d.Sections[0].Centre())-293.665) > 0.001 || b.editor.Sound().Dry {
		t.Errorf("D4 gave a centre of %g Hz", d.Hz(d.Sections[0].Centre()))
	}
	b.pressKeys(fyne.KeyReturn)
	b.shows("Tune the section here, now D4. A higher Q puts the delay on this note")
}
