package export

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"apzexplorer/internal/compute/poly"
	"apzexplorer/model"
)

// FilterSOS writes any real filter in the sos format, ordered and scaled so that it can be run:
// the level after each section but the last peaks at about 1.
func FilterSOS(f model.Filter, rateHz float64) []byte {
	var j job
	j.printf("# Filter from apzexplorer\n# Sample rate: %s Hz\n# %s\n# %s\n", decimal(rateHz), sosColumns,
		subtractsFeedback)
	ordered := lejaOrder(pairPolesWithZeros(f))
	// The grid is finer than the lobes of the zeros, and has the poles' peaks.
	grid := model.Grid(0, math.Pi, 256+8*len(ordered), false, f.Poles)
	circle, levels := make([]complex128, len(grid)), make([]float64, len(grid))
	for i, w := range grid {
		circle[i] = cmplx.Rect(1, w)
	}
	applied := 0.0 // the gain of the rows so far, in nepers as the levels are
	for n, s := range ordered {
		for i, z := range circle {
			levels[i] += s.logGain(z)
		}
		wanted, sign := -slices.Max(levels), 1.0
		if n == len(ordered)-1 {
			wanted, sign = math.Log(math.Abs(f.Gain)), math.Copysign(1, f.Gain)
		}
		row := realParts(append(poly.FromRoots(s.zeros[:]), poly.FromRoots(s.poles[:])...))
		gain := sign * math.Exp(wanted-applied)
		if len(ordered) == 1 {
			gain = f.Gain
		}
		for k := range 3 {
			row[k] *= gain
		}
		applied = wanted
		j.printf("%s\n", join(row, ",", shortest))
	}
	for range f.Delay {
		j.printf("0,1,0,1,0,0\n")
	}
	return j.out.Bytes()
}

// biquad is two zeros over two poles. A root at the origin stands for none.
type biquad struct{ zeros, poles [2]complex128 }

// logGain is ln|H| at a point of the unit circle. A root on that point counts as just beside it.
func (b biquad) logGain(z complex128) float64 {
	distance := func(root complex128) float64 {
		d := z - root
		return real(d)*real(d) + imag(d)*imag(d) + 1e-18
	}
	return math.Log(distance(b.zeros[0])*distance(b.zeros[1])/distance(b.poles[0])/distance(b.poles[1])) / 2
}

// pairPolesWithZeros gives each pair of poles the nearest zeros, which lower its peak the most.
func pairPolesWithZeros(f model.Filter) []biquad {
	zeros, poles := rootPairs(f.Zeros), rootPairs(f.Poles)
	all := make([]biquad, max(len(zeros), len(poles), 1))
	zeros = append(zeros, make([][2]complex128, len(all)-len(zeros))...)
	for n := range all {
		nearest := 0
		if n < len(poles) {
			all[n].poles = poles[n]
			nearest = slices.Index(zeros, slices.MinFunc(zeros, func(a, b [2]complex128) int {
				return cmp.Compare(cmplx.Abs(a[0]-poles[n][0]), cmplx.Abs(b[0]-poles[n][0]))
			}))
		}
		all[n].zeros = zeros[nearest]
		zeros = slices.Delete(zeros, nearest, nearest+1)
	}
	return all
}

// lejaOrder takes next the section whose zeros lie where those before it have the most gain (Leja, 1957;
// for filters, Lang and Frenzel, 1994). That keeps the response near flat after every section.
func lejaOrder(all []biquad) []biquad {
	gains, places := make([]float64, len(all)), make([]complex128, len(all))
	for i, b := range all {
		places[i] = cmplx.Rect(1, cmplx.Phase(b.zeros[0]))
	}
	var ordered []biquad
	for len(all) > 0 {
		best := floats.MaxIdx(gains)
		next := all[best]
		ordered = append(ordered, next)
		all = slices.Delete(all, best, best+1)
		gains = slices.Delete(gains, best, best+1)
		places = slices.Delete(places, best, best+1)
		for i, z := range places {
			gains[i] += next.logGain(z)
		}
	}
	return ordered
}

// rootPairs groups roots in twos that give real coefficients, the largest first.
func rootPairs(roots []complex128) [][2]complex128 {
	var out [][2]complex128
	var reals []complex128
	for _, root := range roots {
		if imag(root) > 0 {
			out = append(out, [2]complex128{root, cmplx.Conj(root)})
		} else if imag(root) == 0 {
			reals = append(reals, root)
		}
	}
	for two := range slices.Chunk(reals, 2) {
		out = append(out, [2]complex128(append(two, 0)[:2]))
	}
	slices.SortStableFunc(out, func(a, b [2]complex128) int { return cmp.Compare(cmplx.Abs(b[0]), cmplx.Abs(a[0])) })
	return out
}
