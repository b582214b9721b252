package model

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
)

// Omega converts hertz to radians per sample at the design's rate.
func (d Design) Omega(freqHz float64) float64 { return 2 * math.Pi * freqHz / d.SampleRate }

// Hz converts radians per sample to hertz at the design's rate.
func (d Design) Hz(omega float64) float64 { return omega * d.SampleRate / (2 * math.Pi) }

// Centre is where a real section or a delay is at −90° or a pair at −180°, in radians per sample.
// It is not the pole's angle, except for a lone complex pole.
func (s Section) Centre() float64 {
	if s.Kind == Complex {
		return s.Angle()
	}
	return 2 * math.Atan2(cmplx.Abs(1-s.Pole), cmplx.Abs(1+s.Pole)) / s.samplesPerStep()
}

// Q is a pair's quality factor: negative when it is unstable and infinite when it is marginal.
// It is 0 for the other kinds.
func (s Section) Q() float64 {
	switch {
	case s.Kind != Pair:
		return 0
	case s.Stability() == Marginal:
		return math.Inf(1)
	}
	return cmplx.Abs(1-s.Pole) * cmplx.Abs(1+s.Pole) / (2 * (1 - absSquared(s.Pole)))
}

// WithCentre moves the section to another centre frequency. It keeps a pair's Q, a lone complex
// pole's radius, and the side of the unit circle. A delay stays as it is.
func (s Section) WithCentre(omega float64) Section {
	t := math.Tan(omega / 2)
	switch {
	case s.Kind == Delay:
		return s
	case s.Kind == Complex:
		return s.WithPole(cmplx.Rect(s.Radius(), omega))
	case s.Kind == Pair:
		return s.WithPole(pairPole(t, s.Q()))
	case s.Stability() == Unstable:
		t = -t
	}
	return s.WithPole(complex((1-t)/(1+t), 0))
}

// pairPole maps the analog pole of frequency t and quality q through the bilinear transform.
func pairPole(t, q float64) complex128 {
	damping := 1 / (2 * q)
	s := complex(-t*damping, t*math.Sqrt(max(0, 1-damping*damping)))
	return (1 + s) / (1 - s)
}

func checkCentre(freqHz, rateHz float64) error {
	if err := validateRate(rateHz); err != nil {
		return err
	}
	if !(freqHz > 0 && freqHz < rateHz/2) {
		return fmt.Errorf("the centre frequency %.6g Hz must lie above 0 and below half the sample rate, %.10g Hz",
			freqHz, rateHz/2)
	}
	return nil
}

// FirstOrder returns the real section that is at −90° at freqHz.
func FirstOrder(freqHz, rateHz float64) (Section, error) {
	return NewSection(Real, 0).WithCentre(2 * math.Pi * freqHz / rateHz), checkCentre(freqHz, rateHz)
}

// Biquad returns the second-order all-pass that is at −180° at freqHz.
// That is one pair, or two real sections when q is 0.5 or less.
func Biquad(freqHz, q, rateHz float64) ([]Section, error) {
	if err := checkCentre(freqHz, rateHz); err != nil {
		return nil, err
	}
	if !(q > 0) || math.IsInf(q, 0) {
		return nil, errors.New("the value of Q must be above 0")
	}
	t := math.Tan(math.Pi * freqHz / rateHz)
	if q > 0.5 {
		return []Section{NewSection(Pair, pairPole(t, q))}, nil
	}
	damping := 1 / (2 * q)
	spread := damping + math.Sqrt(damping*damping-1)
	low, high := t/spread, t*spread
	return []Section{
		NewSection(Real, complex((1-low)/(1+low), 0)), NewSection(Real, complex((1-high)/(1+high), 0)),
	}, nil
}

// BandwidthQ converts a bandwidth in octaves around freqHz to Q.
func BandwidthQ(octaves, freqHz, rateHz float64) float64 {
	w := 2 * math.Pi * freqHz / rateHz
	return 1 / (2 * math.Sinh(math.Ln2/2*octaves*w/math.Sin(w)))
}

// Retuned returns the design at another sample rate, with each section's frequency and Q kept.
// A lone complex pole keeps its frequency and its decay time, and a delay its time to the nearest sample.
// A bypassed section that has no place at the new rate keeps its pole.
func (d Design) Retuned(rateHz float64) (Design, error) {
	if err := validateRate(rateHz); err != nil || rateHz == d.SampleRate {
		return d, err
	}
	ratio := d.SampleRate / rateHz
	out := d
	out.SampleRate, out.Sections = rateHz, slices.Clone(d.Sections)
	for i, s := range d.Sections {
		omega := s.Centre() * ratio
		fits := math.Abs(omega) < math.Pi
		switch {
		case s.Kind == Delay:
			out.Sections[i] = s.retunedDelay(1 / ratio)
			continue
		case !fits && s.Bypass:
			continue
		case !fits:
			return d, fmt.Errorf("section %d cannot be retuned: its centre, %.6g Hz, is not below half of %.10g Hz",
				i+1, d.Hz(s.Centre()), rateHz)
		}
		if s.Kind == Complex {
			s = s.WithPole(complex(math.Pow(s.Radius(), ratio), 0))
		}
		out.Sections[i] = s.WithCentre(omega)
	}
	return out, out.Validate()
}

// WithPeak places the pole at an angle, with the radius at which the section's group delay there
// is delaySamples. It cannot go below the delay of poles at the origin.
func (s Section) WithPeak(angle, delaySamples float64) Section {
	place := func(radius float64) Section { return s.WithPole(cmplx.Rect(radius, angle)) }
	// A pair's delay first dips as its radius grows, so search down from the circle.
	radii := []float64{0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.999999}
	found := Crossings(radii, func(r float64) float64 { return place(r).At(angle).DelaySamples - delaySamples })
	switch {
	case len(found) > 0:
		return place(found[len(found)-1])
	case delaySamples > float64(s.Order()):
		return place(radii[len(radii)-1])
	}
	return place(1e-3) // off the origin, so that the angle survives
}
