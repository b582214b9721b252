package model

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
)

// MaxDelaySamples limits a design's delay sections all together, repeats included.
const MaxDelaySamples = 1 << 20

// NewDelay returns (z⁻ᴹ − g)/(1 − g·z⁻ᴹ), the all-pass of Schroeder and Logan (1961): a real section whose
// one sample has become M. With no feedback it is a pure delay, and with no samples either it can carry polarity.
func NewDelay(samples int, feedback float64) Section {
	return Section{Kind: Delay, Pole: complex(feedback, 0), Repeat: 1, Samples: samples}
}

// samplesPerStep is the number of samples that stand in the place of z⁻¹.
func (s Section) samplesPerStep() float64 { return float64(max(s.Samples, 1)) }

// Ring returns the first poles of a delay section, at most limit, anticlockwise from the real axis.
// They are evenly spaced on one circle. Any other kind has none.
func (s Section) Ring(limit int) []complex128 {
	poles := make([]complex128, min(s.Samples, limit))
	for k := range poles {
		poles[k] = cmplx.Rect(s.Radius(), s.Angle()+2*math.Pi*float64(k)/s.samplesPerStep())
	}
	return poles
}

// nearestRingAngles gives, for each frequency, the nearest pole's angle of each delay section with feedback.
func (c Cascade) nearestRingAngles(grid []float64) (angles []float64) {
	const mostSections = 16 // the cost grows with the square of their number
	rings := slices.DeleteFunc(slices.Clone(c), func(s Section) bool { return s.Kind != Delay || s.Pole == 0 })
	for _, s := range rings[:min(len(rings), mostSections)] {
		period := 2 * math.Pi / s.samplesPerStep()
		for _, w := range grid {
			angle := s.Angle() + period*math.Round((w-s.Angle())/period)
			angles = append(angles, max(grid[0], min(angle, math.Pi)))
		}
	}
	return angles
}

// LineSamples adds up the lengths of the delay sections, repeats included.
func (c Cascade) LineSamples() int {
	total := 0
	for _, s := range c {
		total += s.Samples * s.Repeat
	}
	return total
}

func (s Section) validateDelay() error {
	feedback := real(s.Pole)
	switch {
	case s.Kind != Delay && s.Samples != 0:
		return errors.New("only a delay section has samples")
	case s.Kind != Delay:
		return nil
	case s.Samples < 0 || s.Samples > MaxDelaySamples:
		return fmt.Errorf("a delay has from 0 samples to the limit of %d, not %d", MaxDelaySamples, s.Samples)
	case imag(s.Pole) != 0 || s.Stability() != Stable:
		return fmt.Errorf("a delay's feedback must lie between -1 and 1, not at %g", feedback)
	case s.Samples == 0 && feedback != 0:
		return errors.New("a delay with feedback needs at least 1 sample")
	}
	return nil
}

// retunedDelay keeps a delay's time to the nearest sample. ratio is the new rate over the old.
func (s Section) retunedDelay(ratio float64) Section {
	s.Samples = int(min(math.Round(float64(s.Samples)*ratio), math.MaxInt32))
	if s.Pole != 0 {
		s.Samples = max(s.Samples, 1)
	}
	return s
}

// applyDelay runs a signal through one copy of a delay section, in place and without its sign.
func (s Section) applyDelay(signal []complex128) {
	if s.Samples == 0 {
		return
	}
	line := make([]complex128, min(s.Samples, len(signal)))
	for i, x := range signal {
		slot := &line[i%s.Samples]
		y := *slot - s.Pole*x
		if absSquared(y) < 1e-300 {
			y = 0 // denormals are slow
		}
		signal[i], *slot = y, x+s.Pole*y
	}
}

// timesDelayDenominator multiplies a polynomial in z⁻¹ by 1 − g·z⁻ᴹ.
func (s Section) timesDelayDenominator(a []complex128) []complex128 {
	product := slices.Concat(a, make([]complex128, s.Samples))
	for i := len(a) - 1; i >= 0 && s.Pole != 0; i-- {
		product[i+s.Samples] -= s.Pole * product[i]
	}
	return product
}
