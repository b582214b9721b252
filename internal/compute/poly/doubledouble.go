package poly

import "math"

// doubleDouble is a number held as the sum of two float64s, good for about 32 digits (Dekker, 1971).
// Audio poles crowd near z = 1, where float64 cannot even evaluate their polynomial.
type doubleDouble struct{ hi, lo float64 }

// plus recovers the rounding of the high parts' sum by Knuth's two-sum.
func (a doubleDouble) plus(b doubleDouble) doubleDouble {
	sum := a.hi + b.hi
	part := sum - a.hi
	rest := (a.hi - (sum - part)) + (b.hi - part) + a.lo + b.lo
	hi := sum + rest
	return doubleDouble{hi, rest - (hi - sum)}
}

func (a doubleDouble) times(b float64) doubleDouble {
	product := float64(a.hi * b) // the conversion stops the compiler from fusing it into a later sum
	return doubleDouble{product, math.FMA(a.hi, b, -product) + a.lo*b}
}

type complexDoubleDouble struct{ re, im doubleDouble }

// mulAdd returns a·z + b.
func (a complexDoubleDouble) mulAdd(z complex128, b complexDoubleDouble) complexDoubleDouble {
	x, y := real(z), imag(z)
	return complexDoubleDouble{
		a.re.times(x).plus(a.im.times(-y)).plus(b.re),
		a.re.times(y).plus(a.im.times(x)).plus(b.im),
	}
}

func (a complexDoubleDouble) rounded() complex128 { return complex(a.re.hi, a.im.hi) }
