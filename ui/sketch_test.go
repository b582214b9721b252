package ui

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"fyne.io/fyne/v2"

	"apzexplorer/model"
	"apzexplorer/model/solve"
	"apzexplorer/ui/internal/command"
)

// stroke drags through points of the plot, and does not let go.
func (b bench) stroke(points ...complex128) {
	picture := b.panels.TabPicture()
	picture.MinSize() // which paints
	picture.OnPress(points[0], false)
	for _, at := range points[1:] {
		picture.OnDrag(at, 10)
	}
}

func (b bench) letGo() model.Design {
	b.panels.TabPicture().OnRelease()
	b.runPosted()
	return b.editor.Design()
}

// showsItsMiss measures the design against the straight lines between the drawn points, which is what the plot shows.
func (b bench) showsItsMiss() (missSeconds float64) {
	b.t.Helper()
	d, lowest, highest := b.editor.Design(), math.Inf(1), math.Inf(-1)
	for i, to := range d.TargetCurve[1:] {
		from := d.TargetCurve[i]
		for share := 0.0; share <= 1; share += 0.25 {
			hz := from.FreqHz * math.Pow(to.FreqHz/from.FreqHz, share)
			miss := d.Heard().At(d.Omega(hz)).DelaySamples/d.SampleRate -
				(from.DelaySeconds + share*(to.DelaySeconds-from.DelaySeconds))
			lowest, highest = min(lowest, miss), max(highest, miss)
		}
	}
	fit, err := solve.MeasureFit(d)
	if missSeconds = (highest - lowest) / 2; err != nil || math.Abs(fit.MissSeconds/missSeconds-1) > 0.05 {
		b.t.Errorf("the curves are within %g s, but: %v %v", missSeconds, fit, err)
	}
	b.shows(fmt.Sprintf("within ±%.3g ms", math.Round(1e7*fit.MissSeconds)/1e4),
		fmt.Sprintf("%.3g ms less than you drew", -1000*fit.OffsetSeconds))
	return missSeconds
}

func TestADrawnDelayIsPartOfTheDesign(t *testing.T) {
	b := newBench(t)
	b.do(command.Sketch)
	b.runPosted()
	empty := b.editor.Design()
	b.stroke(200+150i, 330+100i, 400+130i) // few points, as a quick hand gives
	drawn := b.editor.Design().TargetCurve
	first := b.letGo()
	if miss := b.showsItsMiss(); miss > 1e-4 || !slices.Equal(first.TargetCurve, drawn) {
		t.Errorf("the miss is %g s, or the line has moved", miss)
	}
	b.stroke(100+140i, 150+150i)
	second := b.letGo()
	b.stroke(100+200i, 300+200i)
	b.panels.TabPicture().OnKey(&fyne.KeyEvent{Name: fyne.KeyEscape})
	b.panels.TabPicture().OnDrag(350+200i, 10)
	if !b.letGo().Equal(second) {
		t.Error("Escape did not take the stroke back")
	}
	for i, step := range []struct {
		do   func()
		want model.Design
	}{{b.editor.Undo, first}, {b.editor.Undo, empty}, {b.editor.Redo, first}, {b.editor.Redo, second}} {
		step.do()
		if !b.editor.Design().Equal(step.want) || !b.editor.View().Fitting {
			t.Errorf("step %d gives another design, or ends drawing", i)
		}
	}
	b.runPosted()
	fitted := b.showsItsMiss()
	b.change(func(d *model.Design) { d.Sections[0].Pole *= 0.99 })
	edited := b.showsItsMiss()
	b.saveAndReopen()
	if reopened := b.showsItsMiss(); edited <= fitted || math.Abs(reopened/edited-1) > 1e-6 {
		t.Errorf("the miss was %g s, then %g, and reopened %g", fitted, edited, reopened)
	}
}
