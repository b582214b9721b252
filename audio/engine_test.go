package audio

import (
	"encoding/binary"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"apzexplorer/audio/internal/kernel"
	"apzexplorer/model"
)

func biquad(hz, q, rateHz float64) model.Section {
	sections, _ := model.Biquad(hz, q, rateHz)
	return sections[0]
}

func listen(e *Engine, seconds float64) []kernel.Frame {
	raw := make([]byte, 8*int(seconds*DeviceRateHz))
	_, _ = e.Read(raw)
	frames := make([]kernel.Frame, len(raw)/8)
	for i := range 2 * len(frames) {
		frames[i/2][i%2] = float64(math.Float32frombits(binary.LittleEndian.Uint32(raw[4*i:])))
	}
	return frames
}

func toneAt(frames []kernel.Frame, ch int, hz float64) (sum complex128) {
	for n, f := range frames {
		sum += cmplx.Rect(2*f[ch]/float64(len(frames)), -2*math.Pi*hz*float64(n)/DeviceRateHz)
	}
	return sum
}

func peakOf(frames []kernel.Frame) (peak float64) {
	for _, f := range frames {
		peak = max(peak, math.Abs(f[0]), math.Abs(f[1]))
	}
	return peak
}

func playing(name string, hz float64) Settings {
	return Settings{Source: Source{Name: name, FreqHz: hz}, Playing: true, VolumeDB: -6}
}

// Through split, the right channel is the dry tone, so left over right is the filter.
func TestWhatIsHeardIsPlottedAtAnyRate(t *testing.T) {
	for _, rateHz := range []float64{8000, 44100, 48000, 96000, 384000} {
		d := model.New(rateHz, biquad(1200, 2, rateHz), model.NewSection(model.Real, 0.3))
		d.Output = model.OutputSplit
		for _, hz := range []float64{200, 1200, 3400} {
			var e Engine
			e.Set(d, playing("sine", hz))
			frames := listen(&e, 0.2)[4800:]
			left, right := toneAt(frames, 0, hz), toneAt(frames, 1, hz)
			if miss := cmplx.Abs(left/right - d.OutputAt(d.Omega(hz)).Value()); miss > 1e-5 ||
				math.Abs(cmplx.Abs(right)-fromDB(-6)) > 1e-4 {
				t.Errorf("%g Hz at %g: off by %g, at level %g", hz, rateHz, miss, cmplx.Abs(right))
			}
		}
	}
}

// The fourth difference of a 200 Hz tone is −126 dB, and that of a step is three times the step.
func roughness(frames []kernel.Frame) (worst float64) {
	for i := 4; i < len(frames); i++ {
		for ch := range 2 {
			worst = max(worst, math.Abs(frames[i][ch]-4*frames[i-1][ch]+6*frames[i-2][ch]-4*frames[i-3][ch]+
				frames[i-4][ch]))
		}
	}
	return 20 * math.Log10(worst/3)
}

func TestNothingClicks(t *testing.T) {
	d, s := model.New(48000, biquad(300, 1, 48000)), playing("sine", 200)
	var e Engine
	var before []kernel.Frame
	for _, step := range []struct {
		name string
		do   func()
	}{
		{"start", func() {}},
		{"move a pole", func() { d.Sections = []model.Section{biquad(120, 3, 48000)} }},
		{"add a section", func() { d.Sections = append(d.Sections, biquad(900, 1, 48000)) }},
		{"invert", func() { d.Sections[0].Invert = true }},
		{"dry", func() { s.Dry = true }},
		{"filtered", func() { s.Dry = false }},
		{"output", func() { d.Output = model.OutputDifference }},
		{"volume", func() { s.VolumeDB = -12 }},
		{"pitch", func() { s.Source.FreqHz = 150 }},
		{"sweep", func() { d.Sweep = model.Sweep{On: true, RateHz: 2, DepthOctaves: 2, Feedback: 0.5, StereoDeg: 90} }},
		{"no sweep", func() { d.Sweep.On = false }},
		{"rate", func() { d.SampleRate = 44100 }},
		{"cue", func() { s.Cue++ }},
		{"unstable", func() { d.Sections[0].Pole = 1.5i }},
		{"stable again", func() { d.Sections[0].Pole = 0.5i }},
		{"stop", func() { s.Playing = false }},
	} {
		step.do()
		e.Set(d, s)
		frames := listen(&e, 0.15)
		if db := roughness(append(before, frames...)); db > -80 {
			t.Errorf("%s: a step of %.0f dB", step.name, db)
		}
		if silent := peakOf(frames[4800:]) == 0; silent != (step.name == "stop" || step.name == "unstable") ||
			silent != e.Silent() {
			t.Errorf("%s: silent is %v", step.name, silent)
		}
		before = frames[len(frames)-4:]
	}
}

func TestTheLimiterHoldsFullScaleAndShowsIt(t *testing.T) {
	first, _ := model.FirstOrder(1000, 48000)
	for volume, want := range map[float64]bool{-18: false, 0: true} {
		var e Engine
		s := playing("square", 100)
		s.VolumeDB = volume
		e.Set(model.New(48000, first), s)
		peak, levels := peakOf(listen(&e, 0.5)), e.Levels()
		if peak > 1 || levels.Guarded != want || math.Abs(levels.Peak[0]-peak) > 1e-6 {
			t.Errorf("at %g dB: peak %g, %+v", volume, peak, levels)
		}
	}
	var g limiter
	block := [blockFrames]kernel.Frame{{math.NaN(), math.Inf(1)}, {50, 0}}
	if acted := g.process(&block); !acted || !g.process(&block) || !(peakOf(block[:]) <= 1) {
		t.Errorf("let through %v", block[:2])
	}
}

func randomDesign(random *rand.Rand) model.Design {
	d := model.New(48000)
	for i := range 2 + random.IntN(100)/99 {
		d.Sections = append(d.Sections,
			model.NewSection(model.Kind(i%2),
				cmplx.Rect(1-math.Pow(10, -5*random.Float64()), math.Pi*random.Float64())))
	}
	d.Output = model.Output(random.IntN(4))
	d.Sweep = model.Sweep{
		On: true, RateHz: 20 * random.Float64(), DepthOctaves: 8 * random.Float64(),
		Feedback: 0.95 * float64(1-2*random.IntN(2)),
	}
	return d
}

// The volume is so low that the limiter cannot hide growth: it is the filter itself that must stay bounded.
func TestTenMinutesOfAbuseStayBounded(t *testing.T) {
	if testing.Short() {
		t.Skip("simulates twenty minutes")
	}
	for name, edit := range map[string]bool{"edits at every block": true, "phaser at full feedback": false} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			random, s, raw := rand.New(rand.NewPCG(5, 5)), playing("white", 0), make([]byte, 8*blockFrames)
			s.VolumeDB = -60
			phaser := model.New(48000, slices.Repeat([]model.Section{model.NewSection(model.Real, 0.9)}, 6)...)
			phaser.Sweep = model.Sweep{On: true, RateHz: 20, DepthOctaves: 8, Feedback: 0.95, StereoDeg: 90}
			var e Engine
			e.Set(phaser, s)
			for range 600 * DeviceRateHz / blockFrames {
				if edit {
					e.Set(randomDesign(random), s)
				}
				_, _ = e.Read(raw)
			}
			if levels := e.Levels(); levels.Guarded || levels.Peak[0] > 20e-3 || levels.Peak[0] < 1e-4 {
				t.Errorf("%+v", levels)
			}
		})
	}
}

func TestReadNeverAllocates(t *testing.T) {
	random, raw := rand.New(rand.NewPCG(6, 6)), make([]byte, 8*4800)
	for i, sound := range Sounds() {
		var before, after Engine
		d := randomDesign(random)
		d.SampleRate = []float64{48000, 44100, 96000}[i%3]
		before.Set(d, playing("pink", 0))
		after.Set(model.New(d.SampleRate, biquad(500, 1, 48000)), playing(sound.Name, 0))
		edited := *after.sent.Load()
		edited.voice = before.sent.Load().voice
		// The first run, which is not counted, starts the sound. The second takes the edit.
		if count := testing.AllocsPerRun(1, func() {
			_, _ = before.Read(raw)
			before.sent.Store(&edited)
		}); count != 0 {
			t.Errorf("%s: %g allocations", sound.Name, count)
		}
	}
}

func TestConcurrentEdits(t *testing.T) {
	var e Engine
	var reader sync.WaitGroup
	stop, peak := make(chan struct{}), 0.0
	reader.Go(func() {
		for {
			peak = max(peak, peakOf(listen(&e, 0.01)))
			select {
			case <-stop:
				return
			default:
			}
		}
	})
	random, s := rand.New(rand.NewPCG(7, 7)), playing("pink", 0)
	s.Source.Clip = &Clip{rateHz: 48000, channels: 1}
	s.Source.Clip.add(slices.Repeat([]kernel.Frame{{0.5}, {-0.5}}, pageFrames/2))
	for i := 0; i < 500 || e.Levels().Peak[0] == 0; i++ {
		e.Set(randomDesign(random), s)
		e.Seek(e.Position() + 0.01*e.Octaves())
	}
	close(stop)
	reader.Wait()
	if !(peak <= 1) {
		t.Errorf("peak %g", peak)
	}
}

// BenchmarkLive reports the share of one core that 512 different pairs take in stereo.
func BenchmarkLive(b *testing.B) {
	d := model.New(48000)
	for i := range 512 {
		d.Sections = append(d.Sections, biquad(50+30*float64(i), 2, 48000))
	}
	for _, name := range []string{"still", "swept", "feedback"} {
		b.Run(name, func(b *testing.B) {
			var e Engine
			d.Sweep.On = name != "still"
			if name == "feedback" {
				d.Sweep.Feedback = 0.5
			}
			e.Set(d, playing("pink", 0))
			second := make([]byte, 8*DeviceRateHz)
			b.ReportAllocs()
			for b.Loop() {
				_, _ = e.Read(second)
			}
			b.ReportMetric(100*b.Elapsed().Seconds()/float64(b.N), "%core")
		})
	}
}

// The block with the peak leaves while the quiet one after it is measured, so the gain must not yet rise.
func TestTheLimiterKeepsItsGainDownUntilAPeakHasLeft(t *testing.T) {
	for at := range blockFrames {
		var l limiter
		var block [blockFrames]kernel.Frame
		block[at] = kernel.Frame{0, -50}
		l.process(&block)
		l.process(&block)
		if peak := peakOf(block[:]); math.Abs(peak-ceiling) > 1e-9 {
			t.Fatalf("a peak at frame %d leaves at %g", at, peak)
		}
	}
}
