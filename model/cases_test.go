package model_test

import (
	"math"
	"math/cmplx"
	"testing"

	"apzexplorer/internal/compute/poly"
	"apzexplorer/model"
	. "apzexplorer/model/internal/modeltest"
)

// The values here were computed independently. They are the checked values of docs/maths.md.

var at48k = model.New(48000)

const degree = math.Pi / 180

func TestCase1Pair(t *testing.T) {
	c := model.Cascade{Pair(0.9, 45*degree)}
	_, a := c[0].Coefficients()
	for i, h := range c.Impulse(3) {
		Near(t, "a", real(a[i]), []float64{1, -1.2727922, 0.81}[i], 1e-7)
		Near(t, "impulse", real(h), []float64{0.81, -0.2418305, 0.0361}[i], 1e-7)
	}
	for _, w := range model.Grid(0, math.Pi, 100, false, nil) {
		Near(t, "dB", c.At(w).MagnitudeDB(), 0, 1e-12)
	}
}

func TestCase2LoneComplexPole(t *testing.T) {
	s := model.NewSection(model.Complex, cmplx.Rect(0.7, 1.5))
	Near(t, "delay at the pole", s.At(1.5).DelaySamples, 5.666667, 1e-6)
	Near(t, "delay opposite", s.At(-1.5).DelaySamples, 0.177330, 1e-6)
}

func TestCase3RepeatedBassPair(t *testing.T) {
	c := model.Cascade{Times(Pair(0.99, at48k.Omega(200)), 8)}
	Near(t, "delay", c.At(at48k.Omega(200)).DelaySamples, 1648.5839, 1e-4)
	_, a := c.Polynomial()
	rounded := make([]float64, len(a))
	for i, v := range a {
		rounded[i] = real(v)
	}
	if got := model.FromPoles(poly.Roots(rounded)).Stability(); got != model.Unstable {
		t.Errorf("multiplied out it is %s, want unstable", got)
	}
}

func TestCase4NarrowPeak(t *testing.T) {
	c := model.Cascade{Pair(0.9999, 1)}
	Near(t, "phase at Nyquist", c.At(math.Pi).PhaseRad/degree, -360, 1e-9)
	omega, peak := c.PeakDelay()
	Near(t, "peak", peak, 19999.0, 0.01)
	Near(t, "place of the peak", omega, 1, 1e-6)
}

func TestCase5PoleAtOrigin(t *testing.T) {
	s := Real(0)
	if b, _ := s.Coefficients(); b[0] != 0 || b[1] != 1 || !cmplx.IsInf(model.Mirror(s.Pole)) {
		t.Errorf("b = %v, zero = %v", b, model.Mirror(s.Pole))
	}
	Near(t, "delay", s.At(1).DelaySamples, 1, 1e-15)
	Near(t, "phase delay at 0", s.At(0).PhaseDelaySamples(0), 1, 1e-15)
}

func TestCase6RealPole(t *testing.T) {
	Near(t, "delay at 0", Real(0.5).At(0).DelaySamples, 3, 1e-14)
	Near(t, "delay at Nyquist", Real(0.5).At(math.Pi).DelaySamples, 1.0/3, 1e-14)
}

func TestCase7FirstOrder(t *testing.T) {
	s := Must(model.FirstOrder(1000, 48000))
	Near(t, "pole", real(s.Pole), 0.876976463, 1e-9)
	omega, _ := model.Cascade{s}.Quadrature()
	Near(t, "−90° frequency", at48k.Hz(omega), 1000, 1e-6)
}

func TestCase8CentreIsNotPoleAngle(t *testing.T) {
	s := Must(model.Biquad(1000, 0.70711, 48000))[0]
	Near(t, "radius", s.Radius(), 0.911595, 1e-6)
	Near(t, "angle", at48k.Hz(s.Angle()), 709.13, 0.01)
	Near(t, "phase", s.At(at48k.Omega(1000)).PhaseRad/degree, -180, 1e-9)
	Near(t, "centre", at48k.Hz(s.Centre()), 1000, 1e-9)
	Near(t, "Q", s.Q(), 0.70711, 1e-12)
}

func TestCase9QAndBandwidth(t *testing.T) {
	for q, wantMs := range map[float64]float64{1: 0.6384, model.BandwidthQ(1, 1000, 48000): 0.9002} {
		Near(t, "delay", Must(model.Biquad(1000, q, 48000))[0].At(at48k.Omega(1000)).DelaySamples/48, wantMs, 1e-4)
	}
}

// Cases 10 and 11 run the audio kernel, and are tested there.

func TestCase12Notches(t *testing.T) {
	d := model.New(48000, Times(Must(model.FirstOrder(1000, 48000)), 4))
	d.Output = model.OutputSum
	notches := d.Notches(10)
	if len(notches) != 2 {
		t.Fatalf("notches at %v", notches)
	}
	for i, want := range []float64{414.70, 2397.79} {
		Near(t, "notch", d.Hz(notches[i]), want, 0.005)
		Near(t, "gain there", d.OutputAt(notches[i]).Gain, 0, 1e-9)
	}
}

func TestCase13FromCoefficients(t *testing.T) {
	s := model.FromPoles(poly.Roots([]float64{1, -math.Sqrt(3), 0.9}))[0]
	Near(t, "radius", s.Radius(), 0.948683, 1e-6)
	Near(t, "angle", s.Angle()/degree, 24.0948, 1e-4)
	Near(t, "delay", s.At(s.Angle()).DelaySamples, 38.1311, 1e-4)
}
