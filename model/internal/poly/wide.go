package poly

import "math"

// wide is a number held as the sum of two float64s, good for about 32 digits.
// Audio poles crowd near z = 1, where float64 cannot even evaluate their polynomial.
type wide struct{ hi, lo float64 }

func (a wide) plus(b wide) wide {
	sum := a.hi + b.hi
	part := sum - a.hi
	rest := (a.hi - (sum - part)) + (b.hi - part) + a.lo + b.lo
	hi := sum + rest
	return wide{hi, rest - (hi - sum)}
}

func (a wide) times(b float64) wide {
	product := float64(a.hi * b) // the conversion stops the compiler from fusing it into a later sum
	return wide{product, math.FMA(a.hi, b, -product) + a.lo*b}
}

type wideComplex struct{ re, im wide }

// mulAdd returns a·z + b.
func (a wideComplex) mulAdd(z complex128, b wideComplex) wideComplex {
	x, y := real(z), imag(z)
	return wideComplex{
		a.re.times(x).plus(a.im.times(-y)).plus(b.re),
		a.re.times(y).plus(a.im.times(x)).plus(b.im),
	}
}

func (a wideComplex) narrow() complex128 { return complex(a.re.hi, a.im.hi) }
