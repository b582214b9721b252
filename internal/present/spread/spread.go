// Package spread is the map that spreads the bass round the unit circle: u = (z − λ)/(1 − λz). It is itself a
// first-order all-pass, so it keeps the circle, the real axis, inside and outside, and the mirror.
// It imports only model.
package spread

import (
	"math"
	"math/cmplx"

	"apzexplorer/model"
)

// Map is λ. Its zero value is the true plane.
type Map float64

// Top returns the map that puts a frequency at the top of the circle. 0 Hz stands for the true plane.
func Top(hz, rateHz float64) Map {
	if !(hz > 0 && hz < rateHz/2) {
		return 0
	}
	t := math.Tan(math.Pi * hz / rateHz)
	return Map((1 - t) / (1 + t))
}

// Drawn returns where a point of the z-plane is drawn.
func (m Map) Drawn(z complex128) complex128 {
	lambda := complex(float64(m), 0)
	switch {
	case m == 0:
		return z
	case cmplx.IsInf(z):
		return -1 / lambda
	case lambda*z == 1:
		return cmplx.Inf()
	}
	return (z - lambda) / (1 - lambda*z)
}

// True is the inverse of [Map.Drawn].
func (m Map) True(u complex128) complex128 { return (-m).Drawn(u) }

// Best returns a round frequency for the top that keeps a design's markers furthest apart, and whether they crowd
// on the true plane and gain much by it.
func Best(d model.Design) (topHz float64, crowded bool) {
	const mostSections, crowdedGap = 24, 0.13
	var sections []model.Section
	hasRing := false
	for i, s := range d.Sections {
		hasRing = hasRing || s.Kind == model.Delay && s.Pole != 0
		if s.Kind != model.Delay && i%(1+len(d.Sections)/mostSections) == 0 {
			sections = append(sections, s)
		}
	}
	plain := room(sections, 0)
	topHz, widest := d.SampleRate/48, plain
	for decade := math.Pow(10, math.Floor(math.Log10(d.SampleRate/1e5))); decade < d.SampleRate; decade *= 10 {
		for _, digits := range []float64{1, 1.5, 2, 3, 5, 7} {
			hz := digits * decade
			if gap := room(sections, Top(hz, d.SampleRate)); hz < d.SampleRate/4 && gap > widest {
				topHz, widest = hz, gap
			}
		}
	}
	return topHz, plain < crowdedGap && widest > 2*plain && !hasRing
}

// room is a harmonic mean of each pole's distance from its nearest neighbour, its own zero included.
func room(sections []model.Section, m Map) float64 {
	sum := 0.0
	for i, s := range sections {
		pole := m.Drawn(s.Pole)
		nearest := min(1, cmplx.Abs(pole-model.Mirror(pole)))
		if s.Kind == model.Pair && imag(pole) > 0 {
			nearest = min(nearest, 2*imag(pole))
		}
		for j, other := range sections {
			if j != i && other.Pole != s.Pole {
				nearest = min(nearest, cmplx.Abs(pole-m.Drawn(other.Pole)))
			}
		}
		sum += 1 / (nearest + 1e-9)
	}
	return float64(max(len(sections), 1)) / max(sum, 1)
}
