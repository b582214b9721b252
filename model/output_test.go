package model_test

import (
	"math"
	"math/cmplx"
	"testing"

	"pgregory.net/rapid"

	"apzexplorer/model"
	. "apzexplorer/model/internal/modeltest"
)

func TestWeightsGiveTheOutput(t *testing.T) {
	onB := Pair(0.6, 2)
	onB.Path = model.PathB
	d := model.New(48000, Pair(0.8, 0.7), onB)
	d.Mix = 0.8
	a, b := d.Sections[0].At(1).Value(), onB.At(1).Value()
	for output, want := range map[model.Output]complex128{
		model.OutputA: a, model.OutputSum: 0.8*a + 0.2*b, model.OutputDifference: 0.8*a - 0.2*b,
	} {
		d.Output = output
		Near(t, output.String(), cmplx.Abs(d.OutputAt(1).Value()-want), 0, 1e-12)
		weightsA, weightsB := d.Weights()
		for ch := range 2 {
			weighted := complex(weightsA[ch], 0)*a + complex(weightsB[ch], 0)*b
			Near(t, output.String()+" by its weights", cmplx.Abs(weighted-want), 0, 1e-12)
		}
	}
}

// loudspeaker is a measurement from 20 Hz to 2 kHz that arrives late by some time.
func loudspeaker(lateSeconds float64, levelDB func(hz float64) float64) *model.Reference {
	ref := &model.Reference{SampleRate: 48000, LowHz: 40, HighHz: 160}
	for hz := 20.0; hz <= 2000; hz += 5 {
		ref.Measured = append(ref.Measured,
			model.Reading{FreqHz: hz, MagnitudeDB: levelDB(hz), PhaseDeg: -360 * hz * lateSeconds})
	}
	return ref
}

func TestNotchesTakeTheReferencesIntoAccount(t *testing.T) {
	delay := model.NewDelay(288, 0) // 6 ms
	delay.Path = model.PathB
	d := model.New(48000, delay)
	d.Output = model.OutputSum
	// Both fall to one noise floor, where their phases mean nothing.
	d.Reference = loudspeaker(0.009, func(hz float64) float64 { return max(85-40*math.Log10(1+hz/80), 30) })
	d.ReferenceB = loudspeaker(0.003, func(hz float64) float64 {
		if hz > 1500 {
			return 30
		}
		return 85 - 40*math.Log10(1+80/hz)
	})
	if notches := d.Notches(16); len(notches) != 0 {
		t.Errorf("an aligned pair has notches at %v", notches)
	}
	d.Sections = nil
	notches := d.Notches(16)
	if len(notches) != 1 {
		t.Fatalf("6 ms apart, they cancel only near the crossover, not at %v", notches)
	}
	Near(t, "the notch", d.Hz(notches[0]), 0.5/0.006, 1e-6)
}

func TestOnePathAloneHasNoNotches(t *testing.T) {
	d := model.New(48000, model.NewDelay(48, 0))
	d.Output, d.Mix = model.OutputSum, 1
	if notches := d.Notches(16); len(notches) != 0 {
		t.Error(notches)
	}
}

func TestThePeakDelayIsFoundAmongADelaysManyPeaks(t *testing.T) {
	// The pair sits on the delay's hundredth peak, which is 347·(1 + 0.9)/(1 − 0.9) samples high.
	angle := 2 * math.Pi * 100 / 347
	pair := Pair(0.9, angle)
	omega, samples := model.Cascade{model.NewDelay(347, 0.9), pair}.PeakDelay()
	Near(t, "the frequency", omega, angle, 1e-6)
	Near(t, "the delay", samples, 6593+pair.At(angle).DelaySamples, 1e-3)
}

func TestThePhaseAtTheQuadratureIsMinus90Degrees(t *testing.T) {
	Check(t, func(t *rapid.T) {
		c := model.Cascade(Sections(0.9999, 6).Draw(t, "sections"))
		omega, ok := c.Quadrature()
		if reaches := c.At(math.Pi).PhaseRad < -math.Pi/2; ok != reaches {
			t.Fatalf("found: %v, but the phase reaches −90°: %v", ok, reaches)
		}
		if miss := c.At(omega).PhaseRad + math.Pi/2; ok && math.Abs(miss) > 1e-7 {
			t.Fatalf("at %g the phase is off by %g", omega, miss)
		}
	})
}
