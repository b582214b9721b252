package equation

import (
	"math/cmplx"
	"testing"

	"apzexplorer/model"
	"apzexplorer/plotview/internal/figuretest"
)

// run sends an impulse through the graph that is drawn.
func (f flow) run(t *testing.T, length int) (out []complex128) {
	t.Helper()
	type moment struct {
		node complex128
		n    int
	}
	known, open := map[moment]complex128{}, map[moment]bool{}
	var value func(moment) complex128
	value = func(m moment) (sum complex128) {
		if v, ok := known[m]; ok || m.n < 0 {
			return v
		}
		if open[m] {
			t.Fatalf("there is a loop with no delay at %v", m.node)
		}
		open[m] = true
		if m == (moment{f.in, 0}) {
			sum = 1
		}
		for _, b := range f.branches {
			if b.to == m.node {
				sum += b.gain * value(moment{b.from, m.n - b.samples})
			}
		}
		known[m] = sum
		return sum
	}
	for n := range length {
		out = append(out, value(moment{f.out, n}))
	}
	return out
}

func TestEachFlowDiagramComputesItsSection(t *testing.T) {
	for _, s := range []model.Section{
		model.NewSection(model.Real, -0.6), model.NewSection(model.Real, 0), figuretest.Pair(0.9, 0.4), figuretest.Pair(0.5, 2.5),
		model.NewSection(model.Complex, 0.3+0.6i), model.NewDelay(5, 0.7), model.NewDelay(3, 0), model.NewDelay(0, 0),
	} {
		for i, form := range []Form{FormDirect, FormOneMultiplier, FormLattice, FormDirect} {
			s.Invert = i == 3
			graph, title := newFlow(s, form)
			want := model.Cascade{s}.Impulse(30)
			for n, got := range graph.run(t, len(want)) {
				if cmplx.Abs(got-want[n]) > 1e-12 {
					t.Fatalf("%+v as %s: sample %d is %v, not %v", s, title, n, got, want[n])
				}
			}
		}
	}
}
