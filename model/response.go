package model

import (
	"math"
	"math/cmplx"
)

// Point is a filter's response at one frequency.
type Point struct {
	Gain         float64 // linear magnitude
	PhaseRad     float64 // unwrapped
	DelaySamples float64 // group delay
}

// floorDB stands for the bottom of a perfect notch, which has no finite level.
const floorDB = -400

// MagnitudeDB is the gain in decibels, held within ±400.
func (p Point) MagnitudeDB() float64 { return max(floorDB, min(20*math.Log10(p.Gain), -floorDB)) }

// PhaseDelaySamples is −phase/omega. At zero it is the limit, which is infinite unless the phase is zero.
func (p Point) PhaseDelaySamples(omega float64) float64 {
	if omega == 0 && math.Abs(p.PhaseRad) < 1e-9 {
		return p.DelaySamples
	}
	return -p.PhaseRad / omega
}

// Times is the response of two filters in series.
func (p Point) Times(q Point) Point {
	return Point{p.Gain * q.Gain, p.PhaseRad + q.PhaseRad, p.DelaySamples + q.DelaySamples}
}

// Value is the response as a complex number.
func (p Point) Value() complex128 { return cmplx.Rect(p.Gain, p.PhaseRad) }

// At returns the response of all the section's copies, whether or not it is bypassed.
func (s Section) At(omega float64) Point { return Cascade{s}.At(omega) }

// At returns the cascade's response. An inverted cascade starts at +180°.
func (c Cascade) At(omega float64) Point {
	sin, cos := math.Sincos(omega)
	total := Point{Gain: 1}
	for _, s := range c {
		one := s.oneCopyAt(omega, complex(cos, sin))
		if s.Repeat != 1 {
			n := float64(s.Repeat)
			one = Point{math.Pow(one.Gain, n), n * one.PhaseRad, n * one.DelaySamples}
		}
		total = total.Times(one)
	}
	if c.Inverted() {
		total.PhaseRad += math.Pi
	}
	return total
}

// oneCopyAt evaluates one copy, without its sign, at z = e^{jω}.
func (s Section) oneCopyAt(omega float64, z complex128) Point {
	if s.Kind == Delay {
		m := float64(s.Samples)
		one := Section{Kind: Real, Pole: s.Pole}.oneCopyAt(m*omega, cmplx.Rect(1, m*omega))
		return Point{1, one.PhaseRad, m * one.DelaySamples}
	}
	stability := s.Stability()
	if stability == Marginal {
		// Pole and zero cancel, which leaves the constant −conj(p) for each pole.
		if s.Kind == Pair {
			return Point{Gain: 1}
		}
		return Point{Gain: 1, PhaseRad: math.Remainder(-math.Pi-s.Angle(), 2*math.Pi)}
	}
	p, back := s.Pole, cmplx.Conj(z)
	inside := p
	if stability == Unstable {
		inside = Mirror(p)
	}
	height := 1 - absSquared(p)
	num, den := back-cmplx.Conj(p), 1-p*back
	delay, turn, lag := height/absSquared(den), 1-inside*back, omega
	if s.Kind == Pair {
		other := 1 - cmplx.Conj(p)*back
		delay += height / absSquared(other)
		num, den = num*(back-p), den*other
		// Each factor's angle is within ±90°, so their product's needs no unwrapping.
		turn, lag = turn*(1-cmplx.Conj(inside)*back), 2*omega
	}
	phase := -lag - 2*math.Atan2(imag(turn), real(turn))
	if stability == Unstable {
		phase = -phase
		if s.Kind == Complex {
			phase -= math.Remainder(2*s.Angle(), 2*math.Pi)
		}
	}
	return Point{math.Sqrt(absSquared(num) / absSquared(den)), phase, delay}
}
