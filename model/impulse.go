package model

import (
	"math"
	"math/cmplx"
)

// Impulse returns the first n samples of the impulse response.
// An unstable one is held within ±1e100, so that it stays finite.
func (c Cascade) Impulse(n int) []complex128 {
	h := make([]complex128, n)
	if n == 0 {
		return h
	}
	h[0] = 1
	if c.Inverted() {
		h[0] = -1
	}
	for _, p := range c.Poles() {
		var state complex128
		zero := cmplx.Conj(p)
		for i, x := range h {
			y := state - zero*x
			if size := math.Abs(real(y)) + math.Abs(imag(y)); size > 1e100 {
				y *= complex(1e100/size, 0)
			} else if size < 1e-200 {
				y = 0 // denormals are slow
			}
			h[i], state = y, x+p*y
		}
	}
	return h
}

// DecaySamples estimates, generously, how long the impulse response takes to fall by dropDB.
// Poles on or outside the unit circle count as their mirrors do, or not at all.
func (c Cascade) DecaySamples(dropDB float64) float64 {
	nepers := dropDB * math.Ln10 / 20
	slowest := 0.0
	for _, s := range c {
		if s.Pole != 0 && s.Stability() != Marginal {
			slowest = max(slowest, 1/math.Abs(math.Log(s.Radius())))
		}
	}
	latest := float64(c.Order())
	for _, s := range c[:min(len(c), 64)] {
		latest = max(latest, math.Abs(c.At(s.Angle()).DelaySamples))
	}
	return 1 + latest + math.Sqrt(latest*slowest*nepers)/2 + slowest*nepers
}
