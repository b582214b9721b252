package kernel

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"apzexplorer/model"
)

func biquad(hz, q float64) model.Cascade {
	sections, _ := model.Biquad(hz, q, 48000)
	return sections
}

func randomCascade(random *rand.Rand, count int, maxRadius float64) model.Cascade {
	var c model.Cascade
	for range count {
		s := model.NewSection(model.Kind(random.IntN(2)),
			cmplx.Rect(max(0, maxRadius*(1.1*random.Float64()-0.1)), math.Pi*random.Float64()))
		s.Repeat, s.Invert = 1+random.IntN(2), random.IntN(4) == 0
		c = append(c, s)
	}
	return c
}

func impulse(n int) []Frame {
	block := make([]Frame, n)
	block[0] = Frame{1, -0.5}
	return block
}

func run(l *Lattice, frames []Frame, octaves Frame) []Frame {
	for block := range slices.Chunk(frames, 64) {
		l.Process(block, octaves)
	}
	return frames
}

func spectrumAt(frames []Frame, ch int, omega float64) (sum complex128) {
	step := cmplx.Rect(1, -omega)
	for _, f := range slices.Backward(frames) {
		sum = sum*step + complex(f[ch], 0)
	}
	return sum
}

func TestRunningSpectrumMatchesTheFormula(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for trial := range 300 {
		d := model.New(48000, randomCascade(random, random.IntN(7), 0.97)...)
		octaves, n := Frame{}, 4096
		if trial%10 == 0 { // shifted, and with feedback
			d = model.New(48000, randomCascade(random, 2, 0.7)...)
			d.Sweep = model.Sweep{On: true, Feedback: 1.6*random.Float64() - 0.8}
			octaves = Frame{0.5, -1}
			n = 32768
		}
		// The lattice starts elsewhere and glides here, so the glide's end point is checked too.
		start := NewPlan(d.Shifted(2).Sections, 0)
		lattice := NewLattice(start, 48000, Frame{})
		lattice.Glide(NewPlan(d.Sections, d.Feedback()))
		run(lattice, make([]Frame, 6400), octaves)
		live, offline := run(lattice, impulse(n), octaves), impulse(n)
		NewOffline(d.Sections, d.Sweep, 48000).Process(offline)
		for range 6 {
			w := math.Pi * random.Float64()
			for _, miss := range []complex128{
				spectrumAt(live, 0, w) - d.Shifted(octaves[0]).OutputAt(w).Value(),
				-2*spectrumAt(live, 1, w) - d.Shifted(octaves[1]).OutputAt(w).Value(),
				spectrumAt(offline, 0, w) - d.OutputAt(w).Value(),
				-2*spectrumAt(offline, 1, w) - d.OutputAt(w).Value(),
			} {
				if !(cmplx.Abs(miss) < 1e-8) {
					t.Fatalf("trial %d is off by %g at %g: %+v", trial, cmplx.Abs(miss), w, d)
				}
			}
		}
	}
}

func TestCase10SquareWavePeaks(t *testing.T) {
	s, _ := model.FirstOrder(1000, 48000)
	frames := make([]Frame, 4800)
	for i := range frames {
		frames[i][0] = float64(1 - 2*(i/240%2))
	}
	peak, energy := 0.0, 0.0
	for _, f := range run(NewLattice(NewPlan(model.Cascade{s}, 0), 48000, Frame{}), frames, Frame{})[2400:] {
		peak, energy = max(peak, math.Abs(f[0])), energy+f[0]*f[0]
	}
	if rms := math.Sqrt(energy / 2400); math.Abs(peak-2.754) > 1e-3 || math.Abs(rms-1) > 1e-9 {
		t.Errorf("peak %g, RMS %g", peak, rms)
	}
}

func TestCase11JumpsKeepEnergy(t *testing.T) {
	plans := []*Plan{NewPlan(biquad(100, 10), 0), NewPlan(biquad(5000, 10), 0)}
	for _, glide := range []bool{false, true} {
		l, frames, energy := NewLattice(plans[0], 48000, Frame{}), impulse(64*1000), 0.0
		for i := range 1000 {
			l.Glide(plans[i%2])
			if !glide {
				l.JumpTo(plans[i%2], Frame{})
			}
			for _, f := range run(l, frames[64*i:64*i+64], Frame{}) {
				energy += f[0] * f[0]
			}
		}
		if math.Abs(energy-1) > 1e-9 {
			t.Errorf("glide %v: energy %.12f", glide, energy)
		}
	}
}

func TestSilenceEndsInExactZeros(t *testing.T) {
	c := slices.Concat(biquad(300, 1), biquad(900, 2), biquad(100, 0.4))
	live := run(NewLattice(NewPlan(c, 0.3), 48000, Frame{}), impulse(96000), Frame{})
	offline := impulse(96000)
	NewOffline(c, model.Sweep{}, 48000).Process(offline)
	for i, f := range slices.Concat(live, offline) {
		if v := math.Abs(f[0]); v != 0 && (v < 1e-300 || i%96000 > 90000) {
			t.Fatalf("frame %d is %g", i, f[0])
		}
	}
}

func TestOscillatorDoesNotJump(t *testing.T) {
	o := NewOscillator(model.Sweep{On: true, RateHz: 1, DepthOctaves: 4, StereoDeg: 90})
	if got := o.Advance(0.25); math.Abs(got[0]-2) > 1e-12 || math.Abs(got[1]) > 1e-12 {
		t.Errorf("a quarter cycle on, it is at %v", got)
	}
	o.Set(model.Sweep{})
	if now, later := o.Advance(1e-4), o.Advance(1); now[0] < 1.99 || later != (Frame{}) {
		t.Errorf("switched off, it goes to %v and then %v", now, later)
	}
}

// BenchmarkSilence sets the silence after an impulse beside noise. Denormal numbers would make it the slower.
func BenchmarkSilence(b *testing.B) {
	random := rand.New(rand.NewPCG(2, 2))
	c, noise := randomCascade(random, 64, 0.9), make([]Frame, 48000)
	for i := range noise {
		noise[i] = Frame{random.NormFloat64(), random.NormFloat64()}
	}
	for name, input := range map[string][]Frame{"impulse": impulse(48000), "noise": noise} {
		live := NewLattice(NewPlan(c, 0), 48000, Frame{})
		offline := NewOffline(c, model.Sweep{}, 48000)
		block := make([]Frame, 48000)
		b.Run("live/"+name, func(b *testing.B) {
			for b.Loop() {
				run(live, append(block[:0], input...), Frame{})
			}
		})
		b.Run("offline/"+name, func(b *testing.B) {
			for b.Loop() {
				offline.Process(append(block[:0], input...))
			}
		})
	}
}

func TestADelayWithFeedbackGivesSchroedersEchoes(t *testing.T) {
	for _, g := range []float64{0.7, -0.4} {
		echoes := map[int]float64{0: -g, 5: 1 - g*g, 10: g * (1 - g*g), 15: g * g * (1 - g*g)}
		lattice := NewLattice(NewPlan(model.Cascade{model.NewDelay(5, g)}, 0), 48000, Frame{})
		for n, frame := range run(lattice, impulse(20), Frame{}) {
			if math.Abs(frame[0]-echoes[n]) > 1e-15 {
				t.Errorf("feedback %g: sample %d is %g, not %g", g, n, frame[0], echoes[n])
			}
		}
	}
}
