// Package poly multiplies out and factors polynomials in z⁻¹, with twice the usual precision inside.
// Start with [Roots] in poly.go. It imports nothing of ours.
package poly

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
)

// FromRoots returns the coefficients of ∏(1 − root·z⁻¹).
func FromRoots(roots []complex128) []complex128 {
	product := make([]complexDoubleDouble, len(roots)+1)
	product[0].re.hi = 1
	for n, root := range roots {
		for i := n + 1; i > 0; i-- {
			product[i] = product[i-1].mulAdd(-root, product[i])
		}
	}
	out := make([]complex128, len(product))
	for i, c := range product {
		out[i] = c.rounded()
	}
	return out
}

// Roots factors c[0] + c[1]·z⁻¹ + …, whose first coefficient is not zero.
// Real roots come out exactly real, and the others in exact conjugate pairs.
func Roots(c []float64) []complex128 {
	var roots []complex128
	for len(c) > 1 && c[len(c)-1] == 0 {
		c = c[:len(c)-1]
		roots = append(roots, 0)
	}
	switch len(c) {
	case 0, 1:
		return roots
	case 2:
		return append(roots, complex(-c[1]/c[0], 0))
	case 3:
		return append(roots, quadratic(-c[1]/c[0]/2, c[2]/c[0])...)
	}
	return append(roots, pairUp(aberth(c))...)
}

func quadratic(mean, product float64) []complex128 {
	gap := math.FMA(mean, mean, -product)
	if gap < 0 {
		return []complex128{complex(mean, math.Sqrt(-gap)), complex(mean, -math.Sqrt(-gap))}
	}
	far := mean + math.Copysign(math.Sqrt(gap), mean)
	if far == 0 {
		return []complex128{0, 0}
	}
	return []complex128{complex(far, 0), complex(product/far, 0)}
}

// aberth is the Aberth–Ehrlich method (1973): all the roots move at once, by Newton steps that repel each other.
// A companion matrix would do in float64, which is too coarse here, and takes minutes at order 2048.
func aberth(c []float64) []complex128 {
	n := len(c) - 1
	roots, settled := startingPoints(c), make([]bool, n)
	var unresolved []int // the roots near which the polynomial's value is only rounding error
	reversed := slices.Clone(c)
	slices.Reverse(reversed)
	// The work is bounded, so that no polynomial can keep the program busy for long.
	for pass, work := 0, 0; pass < 400 && work < 3e8 && slices.Contains(settled, false); pass++ {
		for i, z := range roots {
			if settled[i] {
				continue
			}
			work += n
			var logDerivative complex128 // p′/p
			var noise bool
			if cmplx.Abs(z) <= 1 || n < 64 && cmplx.Abs(z) < 100 {
				logDerivative, noise = logDerivativeAt(c, z, noiseFloor)
			} else { // in 1/z, so that high powers do not overflow
				logDerivative, noise = logDerivativeAt(reversed, 1/z, noiseFloor)
				logDerivative = (complex(float64(n), 0) - logDerivative/z) / z
			}
			for j, other := range roots {
				if d := z - other; j != i && d != 0 {
					size := real(d)*real(d) + imag(d)*imag(d)
					logDerivative -= complex(real(d)/size, -imag(d)/size)
				}
			}
			step := 1 / logDerivative
			if noise || cmplx.IsNaN(step) || cmplx.IsInf(step) {
				settled[i] = true
				unresolved = append(unresolved, i)
				continue
			}
			roots[i], settled[i] = z-step, cmplx.Abs(step) <= 1e-15*cmplx.Abs(z)
		}
	}
	if n <= mergeLimit {
		mergeExactRepeats(c, roots, unresolved)
	}
	return roots
}

// startingPoints spreads guesses on circles whose radii come from the upper hull of log|c| (Bini, 1996).
func startingPoints(c []float64) []complex128 {
	var points []complex128
	for from := 0; from < len(c)-1; {
		to, slope := from+1, math.Inf(-1)
		for i := from + 1; i < len(c); i++ {
			if s := (math.Log(math.Abs(c[i])) - math.Log(math.Abs(c[from]))) / float64(i-from); s >= slope {
				to, slope = i, s
			}
		}
		for i := from; i < to; i++ {
			points = append(points, cmplx.Rect(math.Exp(slope),
				2*math.Pi*float64(i-from)/float64(to-from)+2.4*float64(from)+0.4))
		}
		from = to
	}
	return points
}

// noiseFloor is the relative rounding of a double-double sum.
const noiseFloor = 1e-31

// logDerivativeAt returns p′(z)/p(z), and whether p(z) is lost in rounding.
func logDerivativeAt(c []float64, z complex128, floor float64) (ratio complex128, noise bool) {
	var value, slope complexDoubleDouble
	bound, radius := 0.0, cmplx.Abs(z)
	for _, coefficient := range c {
		slope = slope.mulAdd(z, value)
		value = value.mulAdd(z, complexDoubleDouble{re: doubleDouble{hi: coefficient}})
		bound = bound*radius + math.Abs(coefficient)
	}
	return slope.rounded() / value.rounded(), cmplx.Abs(value.rounded()) <= floor*bound
}

// pairUp restores the symmetry that the roots of a real polynomial have.
func pairUp(roots []complex128) []complex128 {
	slices.SortFunc(roots, func(a, b complex128) int { return cmp.Compare(math.Abs(imag(a)), math.Abs(imag(b))) })
	var out []complex128
	for len(roots) > 0 {
		z := roots[len(roots)-1]
		roots = roots[:len(roots)-1]
		partner, nearest := -1, 2*math.Abs(imag(z))
		for i, other := range roots {
			if d := cmplx.Abs(other - cmplx.Conj(z)); d < nearest {
				partner, nearest = i, d
			}
		}
		if partner < 0 {
			out = append(out, complex(real(z), 0))
			continue
		}
		mean := (z + cmplx.Conj(roots[partner])) / 2
		out = append(out, complex(real(mean), math.Abs(imag(mean))), complex(real(mean), -math.Abs(imag(mean))))
		roots = slices.Delete(roots, partner, partner+1)
	}
	return out
}
