package export

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"apzexplorer/internal/compute/poly"
	"apzexplorer/model"
)

// finding compares a cascade with what a target makes of it.
type finding struct {
	poles                  []complex128
	phaseDeg, delaySamples float64
	noiseDB                float64 // the signal over the noise; infinite where none is modelled
	fault                  string  // why the export is refused, or empty
}

func single(v float64) float64 { return float64(float32(v)) }

func fixed(fractionBits int) func(float64) float64 {
	return func(v float64) float64 { return math.Ldexp(math.Round(math.Ldexp(v, fractionBits)), -fractionBits) }
}

// check rounds as the target will, finds the poles again and compares.
func (f Format) check(c model.Cascade, rateHz float64) (finding, error) {
	rounded, err := f.rounded(c)
	if err != nil {
		return finding{}, err
	}
	found := finding{noiseDB: math.Inf(1)}
	for _, s := range rounded {
		found.poles = append(found.poles, s.Poles()...)
	}
	if c.Stability() == model.Stable || rounded.Stability() == c.Stability() {
		found.phaseDeg, found.delaySamples = worstErrors(c, rounded)
	}
	if f.arithmetic != nil && c.Stability() == model.Stable && rounded.Stability() == model.Stable {
		found.noiseDB = f.signalToNoiseDB(c)
	}
	count := len(stages(c))
	switch {
	case c.Stability() != model.Stable:
		found.fault = fmt.Sprintf("the design is %s: %s", c.Stability(), worstPole(c, rateHz))
	case rounded.Stability() != model.Stable:
		found.fault = fmt.Sprintf("rounded for %s, the filter is not stable: %s", f.Name, worstPole(rounded, rateHz))
	case f.maxStages > 0 && count > f.maxStages:
		found.fault = fmt.Sprintf("%s takes at most %d stages, and the design has %d", f.Name, f.maxStages, count)
	case f.polynomial && found.phaseDeg > warnDeg:
		found.fault = fmt.Sprintf("multiplied out into one polynomial, the phase is off by up to %.3g°", found.phaseDeg)
	case found.noiseDB < refuseNoiseDB:
		found.fault = f.noiseWords(found.noiseDB)
	}
	return found, nil
}

func (f Format) noiseWords(noiseDB float64) string {
	return fmt.Sprintf("in the arithmetic of %s, the signal to noise ratio is only %.0f dB", f.Name, noiseDB)
}

// checkAll returns the worst of each finding.
func (f Format) checkAll(channels []channel, rateHz float64) (finding, error) {
	worst := finding{noiseDB: math.Inf(1)}
	for _, ch := range channels {
		found, err := f.check(ch.cascade, rateHz)
		if err != nil {
			return worst, err
		}
		worst = finding{
			poles: append(worst.poles, found.poles...), phaseDeg: max(worst.phaseDeg, found.phaseDeg),
			delaySamples: max(worst.delaySamples, found.delaySamples), noiseDB: min(worst.noiseDB, found.noiseDB),
			fault: cmp.Or(worst.fault, found.fault),
		}
	}
	return worst, nil
}

// stages returns the biquads that the target will run.
func (f Format) stages(c model.Cascade) []stage {
	if f.arrange != nil {
		return f.arrange(c)
	}
	return stages(c)
}

func (f Format) rounded(c model.Cascade) (model.Cascade, error) {
	if f.polynomial {
		_, a := c.Polynomial()
		if slices.ContainsFunc(a, func(v complex128) bool { return cmplx.IsInf(v) || cmplx.IsNaN(v) }) {
			return nil, errors.New("multiplied out into one polynomial, the coefficients overflow")
		}
		return model.FromPoles(poly.Roots(realParts(a))), nil
	}
	var rounded model.Cascade
	for _, s := range f.stages(c) {
		if s.section.Kind == model.Complex {
			rounded = append(rounded, model.NewSection(model.Complex, s.section.Pole))
			continue
		}
		a := realParts(s.a[:s.order+1])
		for i := range a {
			if f.round != nil {
				a[i] = f.round(a[i])
			}
		}
		rounded = append(rounded, model.FromPoles(poly.Roots(a))...)
	}
	return rounded.Folded(), nil
}

// worstErrors compares phase and group delay over the whole band. rounded carries no polarity.
func worstErrors(c, rounded model.Cascade) (phaseDeg, delaySamples float64) {
	offset := 0.0
	if c.Inverted() {
		offset = math.Pi
	}
	for _, w := range model.Grid(1e-7, math.Pi, 400, true, append(c.Poles(), rounded.Poles()...)) {
		want, got := c.At(w), rounded.At(w)
		phaseDeg = max(phaseDeg, math.Abs(want.PhaseRad-offset-got.PhaseRad)*180/math.Pi)
		delaySamples = max(delaySamples, math.Abs(want.DelaySamples-got.DelaySamples))
	}
	return phaseDeg, delaySamples
}

func worstPole(c model.Cascade, rateHz float64) string {
	worst := c[0]
	for _, s := range c {
		if s.Radius() > worst.Radius() {
			worst = s
		}
	}
	freqHz := model.New(rateHz).Hz(worst.Angle())
	switch {
	case worst.Stability() == model.Unstable:
		return fmt.Sprintf("a pole lies outside the unit circle, at radius %.6g and %.6g Hz", worst.Radius(), freqHz)
	case imag(worst.Pole) == 0:
		return fmt.Sprintf("a pole lands on the unit circle, at z = %.0f", real(worst.Pole))
	}
	return fmt.Sprintf("a pole lands on the unit circle, at %.6g Hz", freqHz)
}
