package kernel

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"apzexplorer/internal/compute/simd"
	"apzexplorer/model"
)

func TestVectorCodeEqualsItsPlainTwin(t *testing.T) {
	if !simd.Enabled {
		t.Skip("this processor runs the plain code alone")
	}
	defer func() { simd.Enabled = true }()
	rng := rand.New(rand.NewPCG(1, 2))
	for trial := range 40 {
		var c model.Cascade
		for range 1 + rng.IntN(33) {
			s := model.NewSection(model.Kind(min(rng.IntN(5), 1)),
				cmplx.Rect(1-math.Pow(10, -3*rng.Float64()), 3*rng.Float64()))
			s.Repeat, s.Invert = 1+rng.IntN(2), rng.IntN(4) == 0
			c = append(c, s)
		}
		sweep := model.New(48000).Sweep
		sweep.On = trial%2 == 1
		sweep.Feedback = 0.6 * float64(trial/2%2)
		sweep.RateHz = 5
		sweep.StereoDeg = 90
		var outputs [2][]Frame
		for range 3000 {
			outputs[0] = append(outputs[0], Frame{rng.NormFloat64(), rng.NormFloat64()})
		}
		outputs[1] = slices.Clone(outputs[0])
		size := 1 + rng.IntN(700)
		for i, frames := range outputs {
			simd.Enabled = i == 1
			o := NewOffline(c, sweep, 48000)
			for block := range slices.Chunk(frames, size) {
				o.Process(block)
			}
		}
		for n, plain := range outputs[0] {
			if vector := outputs[1][n]; !(math.Hypot(plain[0]-vector[0], plain[1]-vector[1]) < 1e-9) {
				t.Fatalf("trial %d, frame %d: %v, not %v", trial, n, vector, plain)
			}
		}
	}
}

func TestSmallTurnsEqualTrigonometry(t *testing.T) {
	at := func(rad float64) angle { return angle{Frame{math.Sin(rad)}, Frame{math.Cos(rad), 1}} }
	for _, by := range []float64{1e-7, -0.004, 0.0199, 0.021, -1.5, 3} {
		got, want := angleStep(at(-1.5), at(by-1.5), 0.25), at(by/4)
		if math.Hypot(got.sin[0]-want.sin[0], got.cos[0]-want.cos[0]) > 1e-13 {
			t.Errorf("a quarter of %g: %v, not %v", by, got, want)
		}
	}
}

func TestADraggedSectionSoundsTheSameWithVectorCode(t *testing.T) {
	if !simd.Enabled {
		t.Skip("this processor runs the plain code alone")
	}
	defer func() { simd.Enabled = true }()
	for trial := range uint64(30) {
		var outputs [2][]Frame
		for i := range outputs {
			simd.Enabled = i == 1
			rng := rand.New(rand.NewPCG(trial, 2))
			c := append(randomCascade(rng, 2+rng.IntN(24), 0.97), model.NewDelay(5, 0.5))
			l, dragged := NewLattice(NewPlan(c, 0), 48000, Frame{}), 0
			for edit := range 12 {
				if edit%4 == 0 {
					dragged = rng.IntN(len(c))
				}
				c[dragged].Pole *= 0.9
				l.Glide(NewPlan(c, 0))
				block := make([]Frame, 32*(1+rng.IntN(200)))
				for n := range block {
					block[n] = Frame{rng.NormFloat64(), rng.NormFloat64()}
				}
				outputs[i] = append(outputs[i], run(l, block, Frame{})...)
			}
		}
		for n, plain := range outputs[0] {
			if vector := outputs[1][n]; !(math.Hypot(plain[0]-vector[0], plain[1]-vector[1]) < 1e-9) {
				t.Fatalf("trial %d, frame %d: %v, not %v", trial, n, vector, plain)
			}
		}
	}
}
