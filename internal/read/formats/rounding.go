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

// rounding returns how far each coefficient may be from its true value. Whole numbers are taken as exact.
// So is a text with fewer than four decimals throughout, since a person must have typed that.
func (p precision) rounding(c []text.Number, computed bool) []float64 {
	out := make([]float64, len(c))
	for i, n := range c {
		magnitude := math.Abs(n.Value)
		out[i] = 1.2e-16 * magnitude
		if !computed && p.decimals >= 4 && (magnitude != math.Trunc(magnitude) || magnitude == 0 && n.Decimals > 0) {
			out[i] = max(out[i], 0.5*math.Pow(10,
				max(-float64(p.decimals), math.Floor(math.Log10(magnitude))-float64(p.digits)+1)))
		}
	}
	return out
}

// relativeError bounds the relative change that rounding can make to a polynomial's value at omega.
// The magnitude of that value comes from [magnitudeAt].
func relativeError(rounding []float64, magnitude float64) float64 {
	if sum := floats.Sum(rounding); sum != 0 {
		return sum / magnitude
	}
	return 0
}

func magnitudeAt(lead float64, roots []complex128, omega float64) float64 {
	z, logMagnitude := cmplx.Rect(1, omega), math.Log(math.Abs(lead))
	for _, root := range roots {
		d := z - root
		logMagnitude += math.Log(real(d)*real(d)+imag(d)*imag(d)) / 2
	}
	return math.Exp(logMagnitude)
}
