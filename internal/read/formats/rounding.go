package formats

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"apzexplorer/internal/text"
)

// precision is how finely a text's numbers were written, judged by the finest of them.
type precision struct{ digits, decimals int }

func precisionOf(stages []stage) precision {
	var p precision
	for _, s := range stages {
		for _, n := range slices.Concat(s.b, s.a) {
			p.digits, p.decimals = max(p.digits, n.Digits), max(p.decimals, n.Decimals)
		}
	}
	return p
}

// slack is how far rounding may have moved each coefficient. Whole numbers are taken as meant.
// So is a text with fewer than four decimals throughout: a person typed that, no program printed it.
func (p precision) slack(c []text.Number, computed bool) []float64 {
	out := make([]float64, len(c))
	for i, n := range c {
		size := math.Abs(n.Value)
		out[i] = 1.2e-16 * size
		if !computed && p.decimals >= 4 && (size != math.Trunc(size) || size == 0 && n.Decimals > 0) {
			out[i] = max(out[i], 0.5*math.Pow(10,
				max(-float64(p.decimals), math.Floor(math.Log10(size))-float64(p.digits)+1)))
		}
	}
	return out
}

// doubt bounds the relative change that rounding can make to a polynomial's value at omega.
// size is that value's magnitude, worked out from its roots.
func doubt(slack []float64, size float64) float64 {
	if sum := floats.Sum(slack); sum != 0 {
		return sum / size
	}
	return 0
}

func sizeAt(lead float64, roots []complex128, omega float64) float64 {
	z, level := cmplx.Rect(1, omega), math.Log(math.Abs(lead))
	for _, root := range roots {
		d := z - root
		level += math.Log(real(d)*real(d)+imag(d)*imag(d)) / 2
	}
	return math.Exp(level)
}
