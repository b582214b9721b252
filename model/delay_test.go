package model_test

import (
	"bytes"
	"math"
	"math/cmplx"
	"os"
	"testing"

	"apzexplorer/model"
	. "apzexplorer/model/internal/modeltest"
)

func TestSchroedersAllPassHasItsKnownValues(t *testing.T) {
	s := model.NewDelay(347, 0.7)
	Near(t, "the longest delay", s.At(0).DelaySamples, 1966.33, 0.005)
	Near(t, "the shortest", s.At(math.Pi/347).DelaySamples, 61.2353, 5e-5)
	Near(t, "the phase at Nyquist", s.At(math.Pi).PhaseRad, -347*math.Pi, 1e-9)
	h := model.Cascade{s}.Impulse(700)
	for n, want := range map[int]float64{0: -0.7, 1: 0, 347: 0.51, 694: 0.357} {
		Near(t, "the impulse response", real(h[n]), want, 1e-15)
	}
	for _, pole := range model.NewDelay(5, -0.5).Ring(9) {
		Near(t, "a pole's fifth power", cmplx.Abs(cmplx.Pow(pole, 5)+0.5), 0, 1e-14)
	}
}

func TestDelaysAgreeWithTheirImpulseResponseAndPolynomial(t *testing.T) {
	c := model.Cascade{
		Times(model.NewDelay(7, -0.6), 2), Pair(0.8, 1), model.NewDelay(30, 0), Inverted(model.NewDelay(0, 0)),
	}
	h := c.Impulse(int(c.DecaySamples(120)))
	b, a := c.Polynomial()
	spectrum := func(values []complex128, omega float64) (sum complex128) {
		for n, v := range values {
			sum += v * cmplx.Rect(1, -omega*float64(n))
		}
		return sum
	}
	for _, w := range model.Grid(0, math.Pi, 50, false, nil) {
		Near(t, "the impulse response's miss", cmplx.Abs(spectrum(h, w)-c.At(w).Value()), 0, 1e-6)
		Near(t, "the polynomial's miss", cmplx.Abs(spectrum(b, w)/spectrum(a, w)-c.At(w).Value()), 0, 1e-12)
	}
}

func TestRetuningKeepsADelaysTimeAndPassesOverWhatIsBypassed(t *testing.T) {
	high := Pair(0.9, 3)
	high.Bypass = true
	d := Must(model.New(96000, model.NewDelay(347, 0.7), model.NewDelay(1, 0.5), high).Retuned(44100))
	if s := d.Sections; s[0] != model.NewDelay(159, 0.7) || s[1].Samples != 1 || s[2] != high {
		t.Errorf("%+v", s)
	}
}

func TestBadDelaysAreRefused(t *testing.T) {
	for words, s := range map[string]model.Section{
		"between -1 and 1": model.NewDelay(5, 1),
		"at least 1":       model.NewDelay(0, 0.5),
		"not -1":           model.NewDelay(-1, 0),
		"add up to":        Times(model.NewDelay(600000, 0), 2),
	} {
		Mentions(t, model.New(48000, s).Validate(), words)
	}
}

func TestTheStoredVersion2OpensWhole(t *testing.T) {
	stored := Must(os.ReadFile("testdata/version2.apz.json"))
	d := Must(model.Decode(stored))
	if d.Sections[0] != model.NewDelay(347, 0.7) || d.Sections[1].Path != model.PathB ||
		len(d.ReferenceB.Measured) != 2 {
		t.Errorf("%+v", d)
	}
	if !bytes.Equal(Must(d.Encode()), stored) {
		t.Errorf("it is written back as\n%s", Must(d.Encode()))
	}
	_, err := model.Decode(bytes.Replace(stored, []byte(`"version": 2`), []byte(`"version": 1`), 1))
	Mentions(t, err, `"version": 2`)
}

func TestTogetherIsTheSumOfBothPathsBehindTheirReferences(t *testing.T) {
	d := model.New(48000, Pair(0.7, 0.5), model.NewDelay(3, 0))
	d.Output, d.Sections[1].Path = model.OutputSum, model.PathB
	low := model.Filter{Gain: 0.2, Poles: []complex128{0.8}}
	high := model.Filter{Gain: 0.5, Zeros: []complex128{0.9}}
	d.Reference = &model.Reference{SampleRate: 48000, Filter: low}
	d.ReferenceB = &model.Reference{SampleRate: 48000, Filter: high}
	sum := func(w float64) complex128 {
		return (low.At(w).Value()*d.Sections[0].At(w).Value() + high.At(w).Value()*cmplx.Rect(1, -3*w)) / 2
	}
	for _, w := range []float64{0.1, 0.4, 1, 3} {
		got := d.TogetherAt(w)
		Near(t, "the miss", cmplx.Abs(got.Value()-sum(w)), 0, 1e-12)
		Near(t, "the delay", got.DelaySamples, -cmplx.Phase(sum(w+1e-6)/sum(w-1e-6))/2e-6, 1e-5)
	}
}
