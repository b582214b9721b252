package parse

import "math"

// biquadShape is an equaliser's filter type, which a reference may hold besides all-passes.
type biquadShape struct {
	defaultQ float64 // 0 when the line must give one
	// numerator takes cos ω, α = sin ω/2Q and the square root of the linear gain.
	numerator func(cos, alpha, root float64) []float64
	peaking   bool
}

func lowPass(cos, _, _ float64) []float64  { return []float64{(1 - cos) / 2, 1 - cos, (1 - cos) / 2} }
func highPass(cos, _, _ float64) []float64 { return []float64{(1 + cos) / 2, -1 - cos, (1 + cos) / 2} }

func peak(cos, alpha, root float64) []float64 {
	return []float64{1 + alpha*root, -2 * cos, 1 - alpha*root}
}

// cookbook has the types on which all equalisers agree. Shelves differ from one to the next, so they are
// listed as not taken.
var cookbook = map[string]biquadShape{
	"PK": {0, peak, true}, "PEQ": {0, peak, true},
	"LP": {math.Sqrt2 / 2, lowPass, false}, "LPQ": {math.Sqrt2 / 2, lowPass, false},
	"HP": {math.Sqrt2 / 2, highPass, false}, "HPQ": {math.Sqrt2 / 2, highPass, false},
}

func (s biquadShape) stage(omega, q, gainDB float64) stage {
	sin, cos := math.Sincos(omega)
	alpha, root := sin/(2*q), 1.0
	if s.peaking {
		root = math.Pow(10, gainDB/40)
	}
	return stage{numbers(s.numerator(cos, alpha, root)...), numbers(1+alpha/root, -2*cos, 1-alpha/root), true}
}
