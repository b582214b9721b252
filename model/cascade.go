package model

import (
	"cmp"
	"math"
	"slices"

	"apzexplorer/internal/compute/poly"
)

// Cascade is a run of sections in series. An empty one passes the signal unchanged.
type Cascade []Section

// Order counts the poles, repeats included.
func (c Cascade) Order() int {
	order := 0
	for _, s := range c {
		order += s.Order()
	}
	return order
}

// Stability is that of the worst section.
func (c Cascade) Stability() Stability {
	worst := Stable
	for _, s := range c {
		worst = max(worst, s.Stability())
	}
	return worst
}

// IsReal reports whether the cascade is free of lone complex poles.
func (c Cascade) IsReal() bool {
	return !slices.ContainsFunc(c, func(s Section) bool { return s.Kind == Complex })
}

// Inverted reports whether an odd number of copies are negated.
func (c Cascade) Inverted() bool {
	odd := false
	for _, s := range c {
		odd = odd != (s.Invert && s.Repeat%2 == 1)
	}
	return odd
}

// Poles lists every pole, repeats included.
func (c Cascade) Poles() []complex128 {
	var poles []complex128
	for _, s := range c {
		poles = append(poles, slices.Repeat(s.Poles(), s.Repeat)...)
	}
	return poles
}

// Polynomial multiplies the cascade out, rounding only at the end. It is for display and export:
// at high order the result can be unstable although the sections are not.
func (c Cascade) Polynomial() (b, a []complex128) {
	a = poly.FromRoots(c.Poles())
	for _, s := range c {
		for i := 0; s.Kind == Delay && i < s.Repeat; i++ {
			a = s.timesDelayDenominator(a)
		}
	}
	sign := 1.0
	if c.Inverted() {
		sign = -1
	}
	b = make([]complex128, len(a))
	for i, v := range a {
		if c.IsReal() {
			v = complex(real(v), 0)
		}
		a[i], b[len(a)-1-i] = v, complex(sign*real(v), -sign*imag(v))
	}
	return b, a
}

// FromPoles builds the all-pass with these poles. Complex ones come with their exact conjugates.
// Equal poles fold into a repeat, and the sections rise in angle.
func FromPoles(poles []complex128) Cascade {
	var c Cascade
	for _, p := range poles {
		switch {
		case imag(p) == 0:
			c = append(c, NewSection(Real, p))
		case imag(p) > 0:
			c = append(c, NewSection(Pair, p))
		}
	}
	slices.SortStableFunc(c, func(a, b Section) int {
		return cmp.Or(cmp.Compare(a.Angle(), b.Angle()), cmp.Compare(real(b.Pole), real(a.Pole)))
	})
	return c.Folded()
}

// Folded merges equal sections into repeats, at the place of the first.
func (c Cascade) Folded() Cascade {
	var folded Cascade
	place := map[Section]int{}
	for _, s := range c {
		key := s
		key.Repeat = 0
		if i, seen := place[key]; seen {
			folded[i].Repeat += s.Repeat
			continue
		}
		place[key] = len(folded)
		folded = append(folded, s)
	}
	return folded
}

// Negated returns the cascade with the opposite polarity. It must have a section to carry the sign.
func (c Cascade) Negated() Cascade {
	out := slices.Clone(c)
	i := slices.IndexFunc(out, func(s Section) bool { return s.Repeat%2 == 1 })
	if i < 0 {
		single := out[0]
		single.Repeat = 1
		out[0].Repeat--
		out, i = slices.Insert(out, 0, single), 0
	}
	out[i].Invert = !out[i].Invert
	return out
}

// PeakDelay finds where the group delay is furthest from zero. A delay section with feedback has many equal peaks:
// all are tried up to 2,048 samples, and the peak nearest each of 1,024 frequencies beyond that.
func (c Cascade) PeakDelay() (omega, delaySamples float64) {
	low := 0.0
	if !c.IsReal() {
		low = -math.Pi
	}
	grid := Grid(low, math.Pi, 1024, false, c.Poles())
	grid = append(grid, c.nearestRingAngles(grid)...)
	slices.Sort(grid)
	grid = slices.Compact(grid)
	size := func(w float64) float64 { return math.Abs(c.At(w).DelaySamples) }
	best, largest := 0, -1.0
	for i, w := range grid {
		if v := size(w); v > largest*(1+1e-12) {
			best, largest = i, v
		}
	}
	lo, hi := grid[max(best-1, 0)], grid[min(best+1, len(grid)-1)]
	for range 60 {
		if third := (hi - lo) / 3; size(lo+third) < size(hi-third) {
			lo += third
		} else {
			hi -= third
		}
	}
	omega = grid[best]
	if size(lo) > largest*(1+1e-12) {
		omega = lo
	}
	return omega, c.At(omega).DelaySamples
}

// Quadrature finds the lowest positive frequency at which the unwrapped phase is −90°.
func (c Cascade) Quadrature() (omega float64, ok bool) {
	miss := func(w float64) float64 { return c.At(w).PhaseRad + math.Pi/2 }
	if c.Stability() != Stable {
		if found := Crossings(Grid(0, math.Pi, 256, false, c.Poles()), miss); len(found) > 0 {
			return found[0], true
		}
		return 0, false
	}
	if miss(0) <= 0 || miss(math.Pi) > 0 {
		return 0, false
	}
	// A stable phase only falls, and the delay is its slope. Newton's method needs a tenth of the evaluations
	// that bisection does, which a drag of a large design would feel.
	low, high := 0.0, math.Pi
	for range 100 {
		p := c.At(omega)
		step := (p.PhaseRad + math.Pi/2) / p.DelaySamples
		if step > 0 {
			low = omega
		} else {
			high = omega
		}
		if math.Abs(step) <= 1e-13*omega {
			break
		}
		if omega += step; !(omega > low && omega < high) {
			omega = (low + high) / 2
		}
	}
	return omega, true
}
