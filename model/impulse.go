package model

import (
	"math"
	"math/cmplx"
)

// Impulse returns the first n samples of the impulse response, as [Cascade.Apply] gives them.
func (c Cascade) Impulse(n int) []complex128 {
	h := make([]complex128, n)
	if n > 0 {
		h[0] = 1
	}
	c.Apply(h)
	return h
}

// Apply filters a signal in place, starting from silence.
// What an unstable cascade makes of it is held within ±1e100, so that it stays finite.
func (c Cascade) Apply(h []complex128) {
	if c.Inverted() {
		for i, x := range h {
			h[i] = 0 - x // never −0
		}
	}
	for _, s := range c {
		for i := 0; s.Kind == Delay && i < s.Repeat; i++ {
			s.applyDelay(h)
		}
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
}
