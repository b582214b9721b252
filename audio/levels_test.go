package audio

import (
	"math"
	"math/cmplx"
	"path/filepath"
	"slices"
	"testing"

	"apzexplorer/model"
)

// At a section's centre the filtered sound is the dry one upside down.
func TestTheMixIsHeardWithItsSigns(t *testing.T) {
	for output, want := range map[model.Output]float64{model.OutputSum: 0, model.OutputDifference: fromDB(-6)} {
		d := model.New(48000, biquad(1000, 1, 48000))
		d.Output = output
		var e Engine
		e.Set(d, playing("sine", 1000))
		frames := listen(&e, 0.2)[4800:]
		for ch := range 2 {
			if got := cmplx.Abs(toneAt(frames, ch, 1000)); math.Abs(got-want) > 1e-4 {
				t.Errorf("%s, channel %d: the level is %g, want %g", output, ch, got, want)
			}
		}
	}
}

func TestPreviewMeasuresLevels(t *testing.T) {
	const hz = 1500 // on a bin of the spectrum
	section, err := model.FirstOrder(hz, 48000)
	check(t, err)
	d := model.New(48000, section)
	d.Output = model.OutputSum
	trace, err := Preview(d, Source{Name: "sine", FreqHz: hz}, 0, 1)
	check(t, err)
	if line := slices.Max(trace.In.SpectrumDB); math.Abs(line) > 0.01 {
		t.Errorf("a full-scale sine reads %g dB", line)
	}
	if math.Abs(trace.GainDB+3.01) > 0.01 {
		t.Errorf("two halves 90° apart add up to %g dB", trace.GainDB)
	}
}

func TestRendersGainReachesBothPaths(t *testing.T) {
	d := model.New(48000)
	d.Output = model.OutputSplit
	out := filepath.Join(t.TempDir(), "out.wav")
	_, err := Render(t.Context(), d, writeWAV(t, 48000, 2, 100, square), out, RenderOptions{GainDB: -20})
	check(t, err)
	if _, samples := readWAV(t, out); math.Abs(samples[0]-0.09) > 1e-6 || math.Abs(samples[1]-0.09) > 1e-6 {
		t.Errorf("0.9 came out as %v", samples[:2])
	}
}
