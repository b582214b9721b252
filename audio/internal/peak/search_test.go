package peak

import (
	"encoding/binary"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"apzexplorer/model"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func spoolOf(t *testing.T, channels int, samples ...float32) *Spool {
	t.Helper()
	file, err := os.Create(filepath.Join(t.TempDir(), "spool"))
	check(t, err)
	check(t, binary.Write(file, binary.LittleEndian, samples))
	s := &Spool{RateHz: 8000, channels: channels, frames: len(samples) / channels, file: file}
	t.Cleanup(s.Close)
	return s
}

// Two tones near a quarter of the rate can have their crests moved between the samples, where they hide from the
// sample peak but not from the true one.
func hidingCrests(t *testing.T) *Spool {
	samples := make([]float32, 2000)
	for n := range samples {
		x := math.Pi / 2 * float64(n)
		samples[n] = float32(math.Sin(math.Pi*float64(n)/2000) * (math.Cos(x) - 0.1*math.Cos(2*x)) / 2)
	}
	return spoolOf(t, 1, samples...)
}

func TestADesignThatRaisesTheTruePeakIsPassedOver(t *testing.T) {
	s := search{Spool: hidingCrests(t), segmentFrames: 64}
	before, err := s.measure(t.Context(), nil, s.segmentFrames, true)
	check(t, err)
	var all []checked
	for pole := -0.9; pole < 0.9; pole += 0.1 {
		c := checked{cascade: model.Cascade{model.NewSection(model.Real, complex(pole, 0))}}
		c.levels, err = s.measure(t.Context(), c.cascade, s.segmentFrames, true)
		check(t, err)
		all = append(all, c)
	}
	// With a limit just under that of the design whose sample peak is lowest, that one must be passed over.
	lowest := slices.MinFunc(all, bySamplePeak)
	before.True = lowest.levels.True - 1e-6
	got, err := s.choose(t.Context(), before, all)
	check(t, err)
	if lowest.levels.Sample >= before.Sample || got.After.True > before.True ||
		got.After.Sample <= lowest.levels.Sample {
		t.Errorf("the peaks were %g and %g, and became %g and %g",
			before.Sample, before.True, got.After.Sample, got.After.True)
	}
}

func TestLevelsCoverEveryChannelAndTheTail(t *testing.T) {
	const frames = 8192
	samples := make([]float32, 3*frames)
	samples[0], samples[len(samples)-1] = 0.1, 0.5
	// A hundred poles at the origin delay the last channel's click past the end of the sound.
	late := slices.Repeat(model.Cascade{model.NewSection(model.Pair, 0)}, 50)
	levels, err := spoolOf(t, 3, samples...).measure(t.Context(), late, 64, false)
	check(t, err)
	if worst := levels.loudest[0]; levels.Sample != 0.5 || worst.channel != 2 || worst.from != frames+64 {
		t.Errorf("%+v", worst)
	}
}
