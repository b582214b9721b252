package plotview

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"apzexplorer/model"
	"apzexplorer/model/analog"
	"apzexplorer/model/solve"
)

// dragged returns a crowded design after each of some moves, which go from one section to another and back.
func dragged() (steps []Scene) {
	d := model.New(48000)
	for i := range 60 {
		d.Sections = append(d.Sections, pair(0.8+0.002*float64(i), 0.1+0.045*float64(i)))
	}
	d.Sections[3].Invert = true
	d.Sections[3].Repeat = 3
	d.Sections[7].Bypass = true
	d.Sections[9].Path = model.PathB
	for _, index := range []int{3, 3, 3, 7, 9, 20, 20, 3} {
		d.Sections = slices.Clone(d.Sections)
		d.Sections[index].Pole *= cmplx.Rect(0.93, 0.1)
		steps = append(steps, Scene{Design: d, Selected: index})
	}
	return steps
}

func TestADraggedImpulseResponseIsTheWholeDesigns(t *testing.T) {
	f := &Time{}
	for step, scene := range dragged() {
		f.Design = scene.Design
		got := drawn(f).impulse.samples
		for n, want := range scene.Design.Cascade(model.PathA).Impulse(len(got)) {
			if !(cmplx.Abs(got[n]-want) < 1e-12) {
				t.Fatalf("step %d, sample %d: %v, not %v", step, n, got[n], want)
			}
		}
		f.Hold = Frozen
	}
}

func TestADraggedTwinsPhaseIsTheWholeDesigns(t *testing.T) {
	f := &Analog{}
	for _, f.Scene = range dragged() {
		f.Twin, _ = analog.NewTwin(f.Design, model.PathA)
		curves := drawn(f).phase.curves
		for i, hz := range curves[0].x {
			near(t, "digital", curves[0].y[i],
				degrees(f.Design.Cascade(model.PathA).At(f.Design.Omega(hz)).PhaseRad), 1e-6)
			near(t, "analog", curves[1].y[i], degrees(f.Twin.PhaseRad(hz)), 1e-6)
		}
	}
}

func TestADraggedSumLossIsNearTheTrueOne(t *testing.T) {
	ref := &model.Reference{SampleRate: 48000, LowHz: 300, HighHz: 900, Filter: model.Filter{Gain: 1}}
	f := &Frequency{Hold: Frozen}
	for _, f.Scene = range dragged() {
		f.Design.Reference, f.Design.ReferenceB, f.Design.Output = ref, ref, model.OutputSum
		near(t, "the mean loss", drawn(f).computed.losses[1].MeanDB, solve.SumLoss(f.Design).MeanDB, 0.02)
	}
}

func TestOverlaidMarkersLookAsIfDrawnInPlace(t *testing.T) {
	var painter Painter
	z := &Plane{Landscape: true}
	for step, scene := range dragged() {
		z.Scene = scene
		got := painter.Paint(z, Style{}, 500, 400, 1).Pix
		want := new(Painter).Paint(inPlace{z}, Style{}, 500, 400, 1).Pix
		for i := range got {
			if math.Abs(float64(got[i])-float64(want[i])) > 3 {
				t.Fatalf("step %d, byte %d: %d, not %d", step, i, got[i], want[i])
			}
		}
	}
}

type inPlace struct{ Figure }

func (f inPlace) draw(p *pen, area box) {
	p.overlay = func(_ stillPart, draw func()) { draw() }
	f.Figure.draw(p, area)
}
