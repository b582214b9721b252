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
func plansOf(d model.Design, loose *LooseZero) []*kernel.Plan {
	looseSections := map[model.Path]*kernel.LooseSection{}
	if loose != nil && loose.Section >= 0 && loose.Section < len(d.Sections) {
		s := d.Sections[loose.Section]
		if !s.Bypass && isHeard(d, s.Path) && s.Kind != model.Delay && s.Pole != 0 {
			looseSections[s.Path] = withLooseZero(s, loose.At)
			d.Sections = slices.Delete(slices.Clone(d.Sections), loose.Section, loose.Section+1)
		}
	}
	var plans []*kernel.Plan
	feedback := map[model.Path]float64{model.PathA: d.Feedback()}
	for _, path := range d.Paths() {
		plans = append(plans, kernel.NewPlan(heardCascade(d, path), feedback[path]).WithLoose(looseSections[path]))
	}
	return plans
}

// withLooseZero gives a section another zero. It keeps the first coefficient, as the plots do, unless some frequency
// would then gain over 6 dB.
func withLooseZero(s model.Section, zero complex128) *kernel.LooseSection {
	const mostGain = 2
	b, a := s.Coefficients()
	f := model.Filter{Gain: real(b[0]), Zeros: []complex128{complex(real(zero), 0)}, Poles: s.Poles()}
	out := &kernel.LooseSection{B: [3]float64{1, -real(zero)}, A1: real(a[1]), Repeat: s.Repeat}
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
