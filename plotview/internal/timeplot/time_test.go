package timeplot

import (
	"math/cmplx"
	"testing"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/floats"

	"apzexplorer/model"
	"apzexplorer/plotview/internal/chart"
	"apzexplorer/plotview/internal/figuretest"
)

func TestTheTimeResponsesAreTheFilters(t *testing.T) {
	f := figuretest.Drawn(&Time{Design: figuretest.HalfPole()})
	for i, want := range [][]float64{{-0.5, 0.75, 0.375}, {-0.5, 0.25, 0.625}} {
		c := f.responses[i]
		for n, value := range want {
			figuretest.Near(t, c.Title, figuretest.ValueOf(t, c, "", float64(n)), value, 1e-12)
		}
	}
}

func TestADraggedImpulseResponseIsTheWholeDesigns(t *testing.T) {
	f := &Time{}
	for step, shown := range figuretest.Dragged() {
		f.Design = shown.Design
		got := figuretest.Drawn(f).impulse()
		for n, want := range shown.Design.Cascade(model.PathA).Impulse(len(got)) {
			if !(cmplx.Abs(got[n]-want) < 1e-12) {
				t.Fatalf("step %d, sample %d: %v, not %v", step, n, got[n], want)
			}
		}
		f.Hold = chart.Frozen
	}
}

// A pair at 500 Hz with a Q of 3 has 2Q/(π·500 Hz) of group delay there, and half a cycle of phase delay.
func TestTheBurstMarksBothDelays(t *testing.T) {
	sections, _ := model.Biquad(500, 3, 48000)
	figuretest.Says(
		t,
		&Time{Design: model.New(48000, sections...), Plots: chart.Plots{Only: []chart.Plot{PlotBurst}}, ToneHz: 500},
		"group delay 3.82 ms",
		"phase delay 1.00 ms",
	)
}

func TestADraggedSpectrogramIsTheWholeDesigns(t *testing.T) {
	f := &Time{Plots: chart.Plots{Only: []chart.Plot{PlotSpectrogram}}}
	for _, step := range figuretest.Dragged()[:3] {
		f.Design = step.Design
		got := figuretest.Drawn(f).spectrum()
		want := spectrumOf{f.Design.Cascade(model.PathA), got.frame}.Compute()
		if !cmplxs.EqualApprox(got.values, want.values, 1e-9) || !floats.EqualApprox(got.delays, want.delays, 1e-9) {
			t.Fatal("the dragged section and the rest do not make up the whole")
		}
		f.Hold = chart.Frozen
	}
}

// The loop 0.5/(1 − z⁻¹) adds half of the error at each sample: of this one alone, and of the last with a delay.
func TestTheClosedLoopFollowsAStep(t *testing.T) {
	d := model.New(1000, model.NewDelay(1, 0))
	d.Reference = &model.Reference{
		SampleRate: 1000, HighHz: 500, Loop: true, Filter: model.Filter{Gain: 0.5, Poles: []complex128{1}},
	}
	step := figuretest.Drawn(&Time{Design: d}).responses[1]
	for name, want := range map[string][]float64{"without the all-pass": {1.0 / 3, 5.0 / 9}, "with the all-pass": {0, 0.5, 0.75}} {
		for n, value := range want {
			figuretest.Near(t, name, figuretest.ValueOf(t, step, name, float64(n)), value, 1e-9)
		}
	}
}
