package audio

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"path/filepath"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// syllables is like a voice: harmonics whose crests meet, in bursts of many pitches and levels.
func syllables(n int) (v float64) {
	burst := float64(n / 2000)
	for harmonic := 1.0; harmonic <= 12; harmonic++ {
		v += math.Cos(2*math.Pi*harmonic*(110+9*math.Mod(burst, 7))*float64(n)/16000) / 14
	}
	return v * math.Abs(math.Sin(math.Pi*float64(n)/2000)) * (0.8 + 0.2*math.Sin(burst))
}

func TestPeakSearchReportsWhatARenderGives(t *testing.T) {
	in, out := writeWAV(t, 16000, 3, 30000, syllables), filepath.Join(t.TempDir(), "out.wav")
	search := PeakSearch{Order: 5, MaxDelaySeconds: 0.005}
	result, err := search.Solve(t.Context(), in)
	check(t, err)
	_, err = Render(t.Context(), result.Design, in, out, RenderOptions{Tail: true})
	check(t, err)
	for path, want := range map[string]Peaks{in: result.Before, out: result.After} {
		_, samples := readWAV(t, path)
		if got := 20 * math.Log10(floats.Norm(samples, math.Inf(1))); math.Abs(got-want.SampleDB) > 1e-4 {
			t.Errorf("the file's peak is %g dB, and %g was reported", got, want.SampleDB)
		}
	}
	_, delay := result.Design.Heard().PeakDelay()
	if result.Before.SampleDB-result.After.SampleDB < 4 || result.After.TrueDB > result.Before.TrueDB ||
		delay > 80 || result.Design.Heard().Order() > 5 || result.Design.SampleRate != 16000 {
		t.Errorf("%v Its delay is %g samples, in %+v", result, delay, result.Design)
	}
	if shown := 20 * math.Log10(floats.Norm(result.Dry, math.Inf(1))); math.Abs(shown-result.Before.SampleDB) > 1e-9 {
		t.Errorf("the waveform that is shown peaks at %g dB", shown)
	}
	if again, _ := search.Solve(t.Context(), in); !again.Design.Equal(result.Design) {
		t.Error("a second search differs")
	}
}

// Samples at 45° on a tone at a quarter of the rate lie 3.01 dB under its crests. No phase can lower those.
func TestPeakSearchKnowsTheTruePeakAndWhenToGiveUp(t *testing.T) {
	in := writeWAV(t, 8000, 1, 8000, func(n int) float64 {
		return 0.5 * math.Sin(math.Pi*float64(n)/8000) * math.Sin(math.Pi/2*float64(n)+math.Pi/4)
	})
	search := PeakSearch{Order: 2, MaxDelaySeconds: 0.002}
	result, err := search.Solve(t.Context(), in)
	check(t, err)
	if len(result.Design.Sections) > 0 || math.Abs(result.Before.SampleDB+9.031) > 0.01 ||
		math.Abs(result.Before.TrueDB+6.021) > 0.01 {
		t.Error(result)
	}
	if _, err := search.Solve(t.Context(), writeWAV(t, 8000, 1, 10, func(int) float64 { return 0 })); err == nil {
		t.Error("silence was searched")
	}
	ctx, cancel := context.WithCancel(t.Context())
	search.Progress = func(float64) { cancel() }
	if _, err := search.Solve(ctx, in); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func TestAHigherOrderNeverLowersThePeakLess(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	in := writeWAV(t, 16000, 1, 4000, func(n int) float64 { return syllables(n) + 0.05*rng.NormFloat64() })
	orders := []int{1, 2, 3, 4, 5, 6, 8, 9, 10}
	if testing.Short() {
		orders = orders[:5]
	}
	before := math.Inf(1)
	for _, order := range orders {
		// With so little delay to share out, more sections mostly get in each other's way.
		result, err := PeakSearch{Order: order, MaxDelaySeconds: 0.0003}.Solve(t.Context(), in)
		check(t, err)
		if result.After.SampleDB > before || result.Design.Heard().Order() > order {
			t.Errorf("order %d, after %g dB: %v", order, before, result)
		}
		before = result.After.SampleDB
	}
}

func TestAClipIsSmallAndKeepsSixteenBitsExactly(t *testing.T) {
	const frames = 4 * pageFrames
	wave := func(n int) float64 { // 16 bits, and then the same 60 dB down
		return math.Ldexp(float64(int16(n*7919)), -15-10*(2*n/frames))
	}
	clip, err := LoadClip(t.Context(), writeWAV(t, 48000, 2, frames, wave), func(float64) {})
	check(t, err)
	p := clip.pages[0]
	if perMinute := (2*cap(p.samples) + 4*cap(p.scales)) * 60 * 48000 / pageFrames; perMinute > 12e6 {
		t.Errorf("a minute takes %d bytes", perMinute)
	}
	player, _ := clip.play(0, 48000)
	heard := make([][2]float64, frames)
	player.Fill(heard)
	for n := 200; n < frames-200; n++ { // the ends are faded
		if heard[n] != [2]float64{wave(n), wave(n)} {
			t.Fatalf("frame %d is %v, not %v", n, heard[n], wave(n))
		}
	}
}

func BenchmarkPeakSearch(b *testing.B) {
	for name, c := range map[string][3]int{"3 s": {16000, 1, 3}, "4 min": {44100, 2, 240}} {
		b.Run(name, func(b *testing.B) {
			in := writeWAV(b, c[0], c[1], c[0]*c[2], syllables)
			for b.Loop() {
				result, err := PeakSearch{Order: 8, MaxDelaySeconds: 0.01}.Solve(b.Context(), in)
				check(b, err)
				b.ReportMetric(result.Before.SampleDB-result.After.SampleDB, "dB")
			}
		})
	}
}
