package plotview

import (
	"math/cmplx"
	"testing"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/floats"

	"apzexplorer/model"
)

func TestTheTimeResponsesAreTheFilters(t *testing.T) {
	f := drawn(&Time{Design: halfPole()})
	for i, want := range [][]float64{{-0.5, 0.75, 0.375}, {-0.5, 0.25, 0.625}} {
		c := f.responses[i]
		for n, value := range want {
			near(t, c.title, valueOf(t, c, "", float64(n)), value, 1e-12)
		}
	}
}

func TestADraggedImpulseResponseIsTheWholeDesigns(t *testing.T) {
	f := &Time{}
	for step, scene := range dragged() {
		f.Design = scene.Design
		got := drawn(f).impulse()
		for n, want := range scene.Design.Cascade(model.PathA).Impulse(len(got)) {
			if !(cmplx.Abs(got[n]-want) < 1e-12) {
				t.Fatalf("step %d, sample %d: %v, not %v", step, n, got[n], want)
			}
		}
		f.Hold = Frozen
	}
}

// A pair at 500 Hz with a Q of 3 has 2Q/(π·500 Hz) of group delay there, and half a cycle of phase delay.
func TestTheBurstMarksBothDelays(t *testing.T) {
	sections, _ := model.Biquad(500, 3, 48000)
	says(t, &Time{Design: model.New(48000, sections...), Plots: Plots{Only: []Plot{PlotBurst}}, ToneHz: 500},
		"group delay 3.82 ms", "phase delay 1.00 ms")
}

func TestADraggedSpectrogramIsTheWholeDesigns(t *testing.T) {
	f := &Time{Plots: Plots{Only: []Plot{PlotSpectrogram}}}
	for _, step := range dragged()[:3] {
		f.Design = step.Design
		got := drawn(f).chirp()
		want := chirpOf{f.Design.Cascade(model.PathA), got.frame}.Compute()
		if !cmplxs.EqualApprox(got.values, want.values, 1e-9) || !floats.EqualApprox(got.delays, want.delays, 1e-9) {
			t.Fatal("the dragged section and the rest do not make up the whole")
		}
		f.Hold = Frozen
	}
}
