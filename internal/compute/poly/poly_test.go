package poly

import (
	"math/cmplx"
	"slices"
	"testing"
)

func TestExactlyRepeatedRoots(t *testing.T) {
	for _, want := range [][]complex128{
		slices.Repeat([]complex128{0.5}, 6),
		slices.Repeat([]complex128{0.5}, 30),
		slices.Repeat([]complex128{0.5 + 0.5i, 0.5 - 0.5i}, 8),
		append(slices.Repeat([]complex128{0.25, -0.5}, 5), 2, 0.75),
	} {
		var c []float64
		for _, v := range FromRoots(want) {
			c = append(c, real(v))
		}
		got := Roots(c)
		for _, root := range want {
			i := slices.IndexFunc(got, func(z complex128) bool { return cmplx.Abs(z-root) < 1e-13 })
			if i < 0 {
				t.Fatalf("%v is missing from %v", root, got)
			}
			got = slices.Delete(got, i, i+1)
		}
	}
}
