package audio

import (
	"math"
	"math/cmplx"
	"slices"

	"apzexplorer/audio/internal/kernel"
	"apzexplorer/model"
)

// LooseZero puts a section's zero somewhere other than its mirror. A pair's other zero follows it.
type LooseZero struct {
	Section int
	At      complex128
}

// plansOf returns the plan of each path.
func plansOf(d model.Design, loose *LooseZero) [2]*kernel.Plan {
	var bends [2]*kernel.Bend
	if loose != nil && loose.Section >= 0 && loose.Section < len(d.Sections) {
		s := d.Sections[loose.Section]
		heard := !s.Bypass && (s.Path == model.PathA || d.Output != model.OutputA)
		if heard && s.Kind != model.Delay && s.Pole != 0 {
			bends[s.Path] = bend(s, loose.At)
			d.Sections = slices.Clone(d.Sections)
			d.Sections[loose.Section].Bypass = true
		}
	}
	a, b := paths(d)
	return [2]*kernel.Plan{kernel.NewPlan(a, d.Feedback()).With(bends[0]), kernel.NewPlan(b, 0).With(bends[1])}
}

// bend keeps the section's first coefficient, as the plots do, unless some frequency would then gain over 6 dB.
func bend(s model.Section, zero complex128) *kernel.Bend {
	const mostGain = 2
	b, a := s.Coefficients()
	f := model.Filter{Gain: real(b[0]), Zeros: []complex128{complex(real(zero), 0)}, Poles: s.Poles()}
	out := &kernel.Bend{B: [3]float64{1, -real(zero)}, A1: real(a[1]), Repeat: s.Repeat}
	if s.Kind == model.Pair {
		f.Zeros = []complex128{zero, cmplx.Conj(zero)}
		out.B, out.A2 = [3]float64{1, -2 * real(zero), real(zero * cmplx.Conj(zero))}, real(a[2])
	}
	peak := 0.0
	for _, w := range model.Grid(0, math.Pi, 64, false, f.Poles) {
		peak = max(peak, f.At(w).Gain)
	}
	for i := range out.B {
		out.B[i] *= f.Gain * min(1, math.Pow(mostGain, 1/float64(s.Repeat))/peak)
	}
	return out
}
