package poly

import (
	"math"
	"math/cmplx"
)

// mergeExactRepeats corrects the roots of a polynomial that has an exactly repeated one, such as (1 − z⁻¹/2)¹⁶.
// Around it even 32 digits give only rounding error, so the iteration stops on a ring. The ring's centre
// is a simple root of a derivative, and can be found exactly.
func mergeExactRepeats(c []float64, roots []complex128, unresolved []int) {
	for len(unresolved) > 0 {
		var ring, others []int
		var sum complex128
		for _, i := range unresolved {
			midway := (roots[i] + roots[unresolved[0]]) / 2
			if _, noise := logDerivativeAt(c, midway, 100*noiseFloor); noise || i == unresolved[0] {
				ring = append(ring, i)
				sum += roots[i]
			} else {
				others = append(others, i)
			}
		}
		unresolved = others
		if len(ring) == 1 {
			continue
		}
		centre := sum / complex(float64(len(ring)), 0)
		for range 20 {
			centre -= derivativeStep(c, centre, len(ring))
		}
		if math.Abs(imag(centre)) < 1e-14*cmplx.Abs(centre) {
			centre = complex(real(centre), 0)
		}
		if _, noise := logDerivativeAt(c, centre, 100*noiseFloor); noise {
			for _, i := range ring {
				roots[i] = centre
			}
		}
	}
}

// derivativeStep is Newton's step at z towards a root of the polynomial's derivative of order m−1.
func derivativeStep(c []float64, z complex128, m int) complex128 {
	taylor := make([]complexDoubleDouble, m+1)
	for _, coefficient := range c {
		for k := m; k > 0; k-- {
			taylor[k] = taylor[k].mulAdd(z, taylor[k-1])
		}
		taylor[0] = taylor[0].mulAdd(z, complexDoubleDouble{re: doubleDouble{hi: coefficient}})
	}
	return taylor[m-1].rounded() / (complex(float64(m), 0) * taylor[m].rounded())
}
