package poly

import (
	"math"
	"math/cmplx"
	"slices"
)

// mergeLimit bounds the search for repeated roots, whose cost grows with the cube of the order.
const mergeLimit = 128

// MergedRoots is [Roots] for coefficients that were rounded, each by at most its tolerance.
// Rounding scatters an m-fold root by the m-th root of the error. Such a cluster is put back
// together when the merged roots still give the same coefficients.
func MergedRoots(c, tolerance []float64) []complex128 {
	roots := Roots(c)
	if len(roots) < 2 || len(roots) > mergeLimit {
		return roots
	}
	best, tried := roots, len(roots)
	for radius := 1e-9; radius < 1; radius *= 1.6 {
		groups := cluster(roots, radius)
		if len(groups) == tried {
			continue
		}
		tried = len(groups)
		if merged := polish(c, groups); reproduces(merged, c, tolerance) {
			best = merged
		}
	}
	return best
}

// cluster joins roots that a chain of steps shorter than radius connects.
func cluster(roots []complex128, radius float64) [][]complex128 {
	var groups [][]complex128
	for rest := slices.Clone(roots); len(rest) > 0; {
		group := []complex128{rest[0]}
		rest = rest[1:]
		for i := 0; i < len(group); i++ {
			rest = slices.DeleteFunc(rest, func(z complex128) bool {
				near := cmplx.Abs(z-group[i]) < radius
				if near {
					group = append(group, z)
				}
				return near
			})
		}
		groups = append(groups, group)
	}
	return groups
}

// polish replaces each group by its mean, then moves the means by Gauss-Newton steps until the
// polynomial with those multiplicities is nearest to c.
func polish(c []float64, groups [][]complex128) []complex128 {
	var centres []centre
	for _, group := range groups {
		var sum complex128
		for _, z := range group {
			sum += z
		}
		mean := sum / complex(float64(len(group)), 0)
		switch {
		case slices.Contains(group, cmplx.Conj(group[0])):
			centres = append(centres, centre{complex(real(mean), 0), len(group)})
		case imag(mean) > 0:
			centres = append(centres, centre{mean, len(group)})
		}
	}
	for range 3 {
		refine(c, centres)
	}
	return expand(centres)
}

func reproduces(roots []complex128, c, tolerance []float64) bool {
	if len(roots) != len(c)-1 {
		return false
	}
	sizes := make([]complex128, len(roots))
	for i, root := range roots {
		sizes[i] = complex(-cmplx.Abs(root), 0)
	}
	scale := FromRoots(sizes)
	for i, v := range FromRoots(roots) {
		allowed := 2*(tolerance[i]+tolerance[0]*math.Abs(real(v))) + 4e-16*float64(len(c))*real(scale[i])*math.Abs(c[0])
		if !(math.Abs(real(v)*c[0]-c[i]) <= allowed) {
			return false
		}
	}
	return true
}
