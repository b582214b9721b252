package audio

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"apzexplorer/audio/internal/kernel"
	"apzexplorer/model"
)

// Every source is finite, audible, near full scale at most, and the same however it is read.
func TestSourcesKeepTheirContract(t *testing.T) {
	for _, sound := range Sounds() {
		for _, rateHz := range []float64{8000, 48000, 96000} {
			whole, pieces := make([]kernel.Frame, int(rateHz/2)), make([]kernel.Frame, int(rateHz/2))
			Source{Name: sound.Name}.synthesise(rateHz).Fill(whole)
			stream := Source{Name: sound.Name}.synthesise(rateHz)
			for piece := range slices.Chunk(pieces, 37) {
				stream.Fill(piece)
			}
			if peak := peakOf(whole); !(peak > 0.3 && peak < 1.6) || !slices.Equal(whole, pieces) {
				t.Errorf("%s at %g Hz: peak %g, or it depends on the block size", sound.Name, rateHz, peak)
			}
		}
	}
}

func TestTonesHaveNoAliases(t *testing.T) {
	const hz = 1730
	for _, name := range []string{"sine", "square", "saw"} {
		frames := make([]kernel.Frame, 4800)
		Source{Name: name, FreqHz: hz}.synthesise(48000).Fill(frames)
		rest := power(frames) / 4800 // twice the mean square, less each harmonic's share
		for f := float64(hz); f < 24000; f += hz {
			rest -= math.Pow(cmplx.Abs(toneAt(frames, 0, f)), 2)
		}
		if math.Abs(rest) > 1e-10 {
			t.Errorf("%s: %.0f dB lies between the harmonics", name, 10*math.Log10(rest))
		}
	}
}

func TestNoiseSlopes(t *testing.T) {
	for name, want := range map[string]float64{"white": 0, "pink": -3.01} {
		trace, _ := Preview(model.New(48000), Source{Name: name}, 0, 1)
		octave := func(from int) (mean float64) {
			for _, db := range trace.In.SpectrumDB[from : 2*from] {
				mean += db / float64(from)
			}
			return mean
		}
		if slope := (octave(512) - octave(16)) / 5; math.Abs(slope-want) > 0.2 {
			t.Errorf("%s: %.2f dB an octave", name, slope)
		}
	}
}

func TestCase13ChangesTheWaveformAndNotTheSpectrum(t *testing.T) {
	d := model.New(48000, model.NewSection(model.Pair, complex(math.Sqrt(3)/2, math.Sqrt(0.15))))
	trace, _ := Preview(d, Source{Name: "harmonics"}, 0, 1)
	for i, db := range trace.In.SpectrumDB {
		if db > -60 && math.Abs(trace.Out.SpectrumDB[i]-db) > 0.01 {
			t.Errorf("bin %d went from %g to %g dB", i, db, trace.Out.SpectrumDB[i])
		}
	}
	if in, out := trace.In.Crossings(0.85), trace.Out.Crossings(0.85); in != 4 || out != 0 ||
		math.Abs(trace.Out.RMS-trace.In.RMS) > 1e-6 {
		t.Errorf("%d crossings in and %d out; peaks %g and %g", in, out, trace.In.Peak, trace.Out.Peak)
	}
}

func TestBlindTestProbability(t *testing.T) {
	test := NewBlindTest(16)
	for i := 0; !test.Done(); i++ {
		test.Answer(test.XIsDry() == (i < 12))
	}
	if want := (1820 + 560 + 120 + 16 + 1) / 65536.0; test.Right != 12 || test.Probability() != want {
		t.Errorf("%d right, p = %g, want %g", test.Right, test.Probability(), want)
	}
}
