package model

import (
	"math"
	"math/cmplx"
	"slices"
)

// DecaySamples is a length after which the rest of the impulse response, summed in magnitude,
// is more than dropDB below 1. Poles on or outside the unit circle count as their mirrors do, or not at all.
// Where running the filter is quick it is the least such length, and elsewhere up to about twice that.
func (c Cascade) DecaySamples(dropDB float64) float64 {
	const quickSamples, quickWork, spareDB = 1 << 21, 1 << 25, 40
	var inside Cascade
	for _, s := range c.Folded() {
		if s.Kind == Delay && s.Pole == 0 { // it only moves what the others do
			others := slices.DeleteFunc(slices.Clone(c), func(s Section) bool { return s.Kind == Delay && s.Pole == 0 })
			return float64(c.LineSamples()-others.LineSamples()) + others.DecaySamples(dropDB)
		}
		if s.Stability() == Unstable {
			s.Pole = Mirror(s.Pole)
		}
		if s.Stability() == Stable {
			inside = append(inside, s)
		}
	}
	length := inside.decayBound(dropDB + spareDB)
	if length > quickSamples || length*float64(max(inside.Order(), inside.copies())) > quickWork {
		return inside.decayBound(dropDB)
	}
	h := inside.Impulse(int(length))
	allowed := math.Pow(10, -dropDB/20) - math.Pow(10, -(dropDB+spareDB)/20)
	for len(h) > 1 {
		allowed -= cmplx.Abs(h[len(h)-1])
		if allowed < 0 {
			break
		}
		h = h[:len(h)-1]
	}
	return float64(len(h))
}

func (c Cascade) copies() int {
	count := 0
	for _, s := range c {
		count += s.Repeat
	}
	return count
}

// decayBound uses Cauchy's estimate: on any circle of radius ρ between the poles and the unit circle,
// |h[n]| ≤ ρⁿ·max|H|. The cascade must be stable.
func (c Cascade) decayBound(dropDB float64) float64 {
	outermost := 0.0
	for _, s := range c {
		outermost = max(outermost, s.Radius())
	}
	if outermost == 0 {
		return float64(c.Order() + 1)
	}
	angles, fastest := c.peakAngles(), -math.Log(outermost)
	length := func(share float64) float64 {
		rate := share * fastest // in nepers a sample
		peak := 0.0
		for _, angle := range angles {
			peak = max(peak, c.logGain(cmplx.Rect(math.Exp(-rate), angle)))
		}
		return (peak + dropDB*math.Ln10/20 - math.Log(-math.Expm1(-rate))) / rate
	}
	shortest := math.Inf(1)
	for _, share := range []float64{0.97, 0.92, 0.8, 0.6, 0.4, 0.25, 0.12, 0.05, 0.02} {
		next := length(share)
		if next > shortest { // it has one minimum
			break
		}
		shortest = next
	}
	return 1 + shortest
}

// peakAngles lists where |H| can be largest just inside the unit circle: at the poles, and between neighbours.
func (c Cascade) peakAngles() []float64 {
	angles := []float64{0, math.Pi}
	for _, s := range c {
		angles = append(angles, s.Angle())
	}
	slices.Sort(angles)
	angles = slices.Compact(angles)
	for i := range len(angles) - 1 {
		angles = append(angles, (angles[i]+angles[i+1])/2)
	}
	return angles
}

// logGain is ln|H(z)| anywhere on the plane. A delay section counts with its largest value at that radius.
func (c Cascade) logGain(z complex128) float64 {
	power := func(p complex128) float64 { return absSquared(1-cmplx.Conj(p)*z) / absSquared(z-p) }
	sum := 0.0
	for _, s := range c {
		one := power(s.Pole)
		switch s.Kind {
		case Pair:
			one *= power(cmplx.Conj(s.Pole))
		case Delay:
			feedback, radius := cmplx.Abs(s.Pole), math.Pow(cmplx.Abs(z), s.samplesPerStep())
			gain := (1 - feedback*radius) / (radius - feedback)
			one = gain * gain
		case Real, Complex:
		}
		sum += float64(s.Repeat) * math.Log(one) / 2
	}
	return sum
}
