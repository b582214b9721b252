package solve_test

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"apzexplorer/model"
	. "apzexplorer/model/internal/modeltest"
	"apzexplorer/model/solve"
)

func TestPrototypesAgreeWithSciPy(t *testing.T) {
	var all []solve.Prototype
	script := "w = np.linspace(0.001, 3.14, 50)\n"
	for _, family := range solve.Families {
		for _, shape := range solve.Shapes {
			for _, order := range []int{1, 2, 3, 4, 7, 10} {
				p := solve.Prototype{
					Family: family, Shape: shape, Order: order, RippleDB: 0.5, StopDB: 70, EdgeHz: 900, UpperHz: 9000,
				}
				edges, power := "900", 1
				if shape == "bandpass" {
					edges = "[900, 9000]"
				}
				name, extra := family, map[string]string{"cheby1": "0.5, ", "ellip": "0.5, 70, "}[family]
				if family == "lr" {
					name, power, p.Order = "butter", 2, 2*order
				}
				all = append(all, p)
				script += fmt.Sprintf(
					"h = signal.freqz_zpk(*signal.%s(%d, %s%s, %q, output='zpk', fs=48000), w)[1]**%d; "+
						"print(*h.view(float))\n",
					name, order, extra, edges, shape, power)
			}
		}
	}
	want := NewScratch(t).Python(script)
	for k, p := range all {
		ref, worst := Must(p.Reference(48000)), 0.0
		for i, w := range model.Grid(0.001, 3.14, 50, false, nil) {
			worst = max(worst, cmplx.Abs(ref.At(w, 48000).Value()-complex(want[100*k+2*i], want[100*k+2*i+1])))
		}
		Near(t, ref.Name, worst, 0, 1e-8)
	}
}

func TestReflectionsKeepTheMagnitude(t *testing.T) {
	Check(t, func(t *rapid.T) {
		roots := func(radius float64) []complex128 {
			return model.Cascade(Sections(radius, 3).Draw(t, "roots")).Poles()
		}
		mixed := model.Filter{
			Gain: -0.7, Delay: rapid.IntRange(0, 2).Draw(t, "delay"), Zeros: roots(3), Poles: roots(0.9),
		}
		unstable := model.Filter{Gain: 2, Zeros: roots(3), Poles: roots(3)}
		split := Must(solve.MinimumPhase(&model.Reference{SampleRate: 48000, HighHz: 1, Filter: mixed}))
		stable := Must(solve.Stabilize(&model.Reference{SampleRate: 48000, HighHz: 1, Filter: unstable}))
		inside := slices.Concat(split.Filter.Zeros, stable.Filter.Poles, split.Design.Heard().Poles(),
			stable.Design.Heard().Poles())
		if slices.ContainsFunc(inside, func(z complex128) bool { return cmplx.Abs(z) >= 1 }) {
			t.Fatalf("a root is outside: %v", inside)
		}
		for w := 0.01; w < math.Pi; w += 0.1 {
			for _, ratio := range []complex128{
				split.Filter.At(w).Times(split.Design.OutputAt(w)).Value() / mixed.At(w).Value(),
				unstable.At(w).Times(stable.Design.OutputAt(w)).Value() / stable.Filter.At(w).Value(),
			} {
				if !(cmplx.Abs(ratio-1) < 1e-9) { // far within 1e-6 dB
					t.Fatalf("ratio %v at %g", ratio, w)
				}
			}
		}
	})
}

func TestRootsOnTheCircleGetAMessage(t *testing.T) {
	ref := &model.Reference{
		SampleRate: 48000, HighHz: 1,
		Filter: model.Filter{Gain: 1, Zeros: []complex128{1i, -1i, 2}, Poles: []complex128{1}},
	}
	Mentions(t, errors.New(strings.Join(Must(solve.MinimumPhase(ref)).Notes, " ")), "on the unit circle", "12000 Hz")
	_, err := solve.Stabilize(ref)
	Mentions(t, err, "on the unit circle", "0 Hz")
}

func TestCase16Thiran(t *testing.T) {
	_, a := Must(solve.Thiran(2.4, 3, 48000)).Heard().Polynomial()
	for i, want := range []float64{1, 0.5294, -0.04813, 0.004159} {
		Near(t, "a", real(a[i]), want, 1e-4*math.Abs(want))
	}
	_, err := solve.Thiran(1.9, 3, 48000)
	Mentions(t, err, "unstable", "order 2")
	for _, delay := range []float64{0.3, 1, 3, 7.5, 100.25} {
		Near(t, "delay", Must(solve.Thiran(delay, 0, 48000)).OutputAt(1e-3).DelaySamples, delay, 1e-6)
	}
}

func TestHilbertMeetsItsErrorAtLeastOrder(t *testing.T) {
	for _, c := range []struct {
		lowHz, limit, rateHz float64
		order                int
	}{{20, 0.71, 44100, 17}, {20, 0.70, 44100, 18}, {300, 1, 8000, 7}, {300, 1.3, 8000, 6}} {
		d, reported, err := solve.Hilbert(c.lowHz, c.limit, c.rateHz)
		if err != nil || d.Heard().Order() != c.order {
			t.Fatalf("%+v: order %d, %v", c, d.Heard().Order(), err)
		}
		worst := 0.0
		for hz := c.lowHz; hz <= c.rateHz/2-c.lowHz; hz++ {
			ratio := d.Cascade(model.PathA).At(d.Omega(hz)).Value() / d.Cascade(model.PathB).At(d.Omega(hz)).Value()
			worst = max(worst, math.Abs(cmplx.Phase(ratio)*180/math.Pi+90))
		}
		Near(t, "error", worst, reported, 1e-6)
	}
}

func TestPade(t *testing.T) {
	const delay = 0.001
	first, second := Must(solve.Pade(delay, 1, 48000)), Must(solve.Pade(delay, 2, 48000))
	Near(t, "RC", 1/(2*math.Pi*first.Hz(first.Sections[0].Centre())), delay/2, 1e-15)
	Near(t, "w0 of s² + 6s + 12", 2*math.Pi*second.Hz(second.Sections[0].Centre())*delay, math.Sqrt(12), 1e-12)
	Near(t, "Q", second.Sections[0].Q(), math.Sqrt(12)/6, 1e-12)
	Near(t, "delay at order 20", Must(solve.Pade(1, 20, 48000)).OutputAt(1e-4).DelaySamples, 48000, 0.1)
	_, err := solve.Pade(1e-6, 2, 48000)
	Mentions(t, err, "half the sample rate")
}

// An integrator K·z⁻¹/(1 − z⁻¹) crosses over where 2 sin(ω/2) = K, with a phase of −90° − ω/2.
func TestLoopMargins(t *testing.T) {
	const gain = 0.2
	d := model.New(48000)
	d.Reference = &model.Reference{
		SampleRate: 48000, HighHz: 1, Filter: model.Filter{Gain: gain, Delay: 1, Poles: []complex128{1}},
	}
	crossover := 2 * math.Asin(gain/2) * 180 / math.Pi
	alone, delayed := solve.LoopMargins(d, nil), solve.LoopMargins(d, model.Cascade{Real(0)})
	Near(t, "phase margin", alone.PhaseDeg, 90-crossover/2, 1e-6)
	Near(t, "gain margin", alone.GainDB, -20*math.Log10(gain/2), 1e-6)
	Near(t, "phase margin with a delay", delayed.PhaseDeg, 90-1.5*crossover, 1e-6)
	Near(t, "gain margin with a delay", delayed.GainDB, -20*math.Log10(gain), 1e-6)
	Near(t, "its frequency", delayed.GainAtHz, 8000, 1e-6)
}
