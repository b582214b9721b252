package model

import (
	"math"
	"math/cmplx"
	"slices"
)

// Grid returns n rising frequencies from low to high, evenly or logarithmically spaced, and more
// around each root whose peak would fall between them. The extra points are spaced in
// proportion to the root's distance from the unit circle.
func Grid(low, high float64, n int, logarithmic bool, roots []complex128) []float64 {
	grid := make([]float64, n, n+64)
	span := high - low
	if logarithmic {
		span = math.Log(high / low)
	}
	for i := range grid {
		along := span * float64(i) / float64(n-1)
		grid[i] = low + along
		if logarithmic {
			grid[i] = low * math.Exp(along)
		}
	}
	grid[n-1] = high

	roots = slices.Compact(slices.Clone(roots))
	// A crowd of roots gets coarser flanks, or the cost would grow with the square of the order.
	growth := 1.5 + float64(len(roots))/32
	seen := map[complex128]bool{}
	for _, root := range roots {
		if seen[root] {
			continue
		}
		seen[root] = true
		radius, angle := cmplx.Polar(root)
		width, step := max(math.Abs(1-radius), 1e-12), span/float64(n-1)
		if logarithmic {
			step *= max(math.Abs(angle), low)
		}
		if width > 4*step {
			continue
		}
		grid = append(grid, angle)
		for offset := width * growth / 6; offset < 3*step; offset *= growth {
			grid = append(grid, angle-offset, angle+offset)
		}
	}
	grid = slices.DeleteFunc(grid, func(w float64) bool { return w < low || w > high })
	slices.Sort(grid)
	return slices.Compact(grid)
}

// Crossings finds by bisection where f changes sign between neighbours of a rising grid.
func Crossings(grid []float64, f func(float64) float64) []float64 {
	var found []float64
	above := f(grid[0]) > 0
	for i := 1; i < len(grid); i++ {
		if f(grid[i]) > 0 == above {
			continue
		}
		lo, hi := grid[i-1], grid[i]
		for hi-lo > 1e-13*math.Abs(hi)+1e-18 {
			if mid := (lo + hi) / 2; f(mid) > 0 == above {
				lo = mid
			} else {
				hi = mid
			}
		}
		found = append(found, (lo+hi)/2)
		above = !above
	}
	return found
}
