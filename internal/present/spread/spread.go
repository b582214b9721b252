// Package spread is the map that spreads the bass round the unit circle: u = (z − λ)/(1 − λz). It is itself a
// first-order all-pass, so it keeps the circle, the real axis, inside and outside, and the mirror.
// It imports only model.
package spread

import (
	"math"
	"math/cmplx"
	"slices"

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

// Best returns a round frequency for the top that keeps a design's poles furthest apart, and whether they crowd
// on the true plane and gain much by it.
func Best(d model.Design) (topHz float64, crowded bool) {
	const crowdedGap = 0.15
	poles := polesThatMatter(d)
	plain := room(poles, 0)
	topHz, widest := d.SampleRate/48, plain
	for decade := math.Pow(10, math.Floor(math.Log10(d.SampleRate/1e5))); decade < d.SampleRate; decade *= 10 {
		for _, digits := range []float64{1, 1.5, 2, 3, 5, 7} {
			hz := digits * decade
			if gap := room(poles, Top(hz, d.SampleRate)); hz < d.SampleRate/4 && gap > widest {
				topHz, widest = hz, gap
			}
		}
	}
	// A delay with feedback has its poles all round the true circle, and spreading would heap them up.
	hasRing := slices.ContainsFunc(d.Sections, func(s model.Section) bool {
		return s.Kind == model.Delay && s.Pole != 0
	})
	return topHz, plain < crowdedGap && widest > 2*plain && !hasRing
}

// polesThatMatter lists the sections' poles and the references', each once. Of very many it takes an even sample.
// A plain delay is left out: its poles lie at the origin, whatever it does.
func polesThatMatter(d model.Design) (poles []complex128) {
	const most = 24
	add := func(pole complex128) {
		if cmplx.Abs(pole) < math.MaxFloat64 && !slices.Contains(poles, pole) {
			poles = append(poles, pole)
		}
	}
	for i := 0; i < len(d.Sections); i += 1 + len(d.Sections)/most {
		for _, pole := range d.Sections[i].Poles() {
			add(pole)
		}
	}
	for _, ref := range d.References() {
		_, own := ref.Roots(d.SampleRate)
		for i := 0; i < len(own); i += 1 + len(own)/most {
			if own[i] != 0 && !model.OnCircle(own[i]) { // no top would move one off the circle
				add(own[i])
			}
		}
	}
	return poles
}

// room is a harmonic mean of each pole's distance from its nearest neighbour, its own zero included. That zero counts
// as furthest when the pole is at the centre, so that a lone pole is drawn there.
func room(poles []complex128, m Map) float64 {
	drawn := make([]complex128, len(poles))
	for i, pole := range poles {
		drawn[i] = m.Drawn(pole)
	}
	sum := 0.0
	for i, pole := range drawn {
		radius := cmplx.Abs(pole)
		nearest := math.Abs(1 - math.Pow(min(radius, 1/radius), 2))
		for j, other := range drawn {
			if j != i {
				nearest = min(nearest, cmplx.Abs(pole-other))
			}
		}
		// Poles that no top can part, such as the halves of a double one, must not decide for all the others.
		sum += 1 / (nearest + 0.01)
	}
	return float64(max(len(poles), 1)) / max(sum, 1)
}
