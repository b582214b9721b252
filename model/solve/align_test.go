package solve_test

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"runtime"
	"testing"

	"apzexplorer/model"
	. "apzexplorer/model/internal/modeltest"
	"apzexplorer/model/solve"
)

// loudspeaker measures a response from 10 Hz to 1 kHz, with some noise.
func loudspeaker(response func(hz float64) complex128, noise float64, rng *rand.Rand) *model.Reference {
	ref, turned := &model.Reference{SampleRate: 48000, LowHz: 40, HighHz: 160}, 0.0
	for _, hz := range model.Grid(10, 1000, 1200, true, nil) {
		h := response(hz) + complex(noise*rng.NormFloat64(), noise*rng.NormFloat64())
		turned += math.Remainder(cmplx.Phase(h)-turned, 2*math.Pi)
		ref.Measured = append(ref.Measured,
			model.Reading{FreqHz: hz, MagnitudeDB: 20 * math.Log10(cmplx.Abs(h)), PhaseDeg: turned * 180 / math.Pi})
	}
	return ref
}

// room has some modes and reflections.
func room(rng *rand.Rand, strength float64) func(hz float64) complex128 {
	var draws [8][3]float64
	for i := range draws {
		draws[i] = [3]float64{rng.Float64(), rng.Float64(), strength * (2*rng.Float64() - 1)}
	}
	return func(hz float64) complex128 {
		h := complex(1, 0)
		for _, mode := range draws[:4] {
			centre, q := 30+150*mode[0], 5+15*mode[1]
			h += complex(mode[2], 0) / complex(1, q*(hz/centre-centre/hz))
		}
		for _, echo := range draws[4:] {
			h += cmplx.Rect(echo[2]/3, -2*math.Pi*hz*(0.003+0.03*echo[0]))
		}
		return h
	}
}

// subAndMain are crossed at 80 Hz in one room, heard from two places. The planted sections, if undone, align them.
func subAndMain(seed uint64) (d, planted model.Design) {
	rng := rand.New(rand.NewPCG(seed, 7))
	pair := Must(model.Biquad(50+80*rng.Float64(), 0.6+4*rng.Float64(), 48000))[0]
	line := model.NewDelay(rng.IntN(700), 0)
	line.Invert, line.Path = rng.IntN(2) == 0, model.Path(rng.IntN(2))
	d = model.New(48000)
	d.Output = model.OutputSum
	planted = d
	planted.Sections = []model.Section{pair, line}
	shared := room(rng, 1)
	for path, into := range []**model.Reference{&d.Reference, &d.ReferenceB} {
		own, other := room(rng, 0.5), planted.Cascade(model.Path(1-path))
		*into = loudspeaker(func(hz float64) complex128 {
			s := complex(0, hz/80)
			half := cmplx.Pow(s, complex(float64(2*path), 0)) / (s*s + math.Sqrt2*s + 1)
			return half * half * shared(hz) * own(hz) * other.At(d.Omega(hz)).Value()
		}, 0.003, rng)
	}
	planted.Reference, planted.ReferenceB = d.Reference, d.ReferenceB
	return d, planted
}

// scoreApart follows the definition, with none of the solver's own forms.
func scoreApart(d model.Design) (meanDB float64) {
	for i := range 400 {
		w := d.Omega(40 * math.Pow(4, float64(i)/399))
		a := d.Reference.At(w, 48000).Value() * d.Cascade(model.PathA).At(w).Value()
		b := d.ReferenceB.At(w, 48000).Value() * d.Cascade(model.PathB).At(w).Value()
		meanDB += 20 * math.Log10(cmplx.Abs(a+b)/(cmplx.Abs(a)+cmplx.Abs(b))) / 400
	}
	return meanDB
}

func align(d model.Design, order int) solve.Aligned {
	return Must(solve.Aligner{Order: order, MaxDelaySeconds: 0.02}.Solve(context.Background(), d))
}

func TestAlignmentIsAsGoodAsThePlantedOneInRandomRooms(t *testing.T) {
	for seed := range uint64(10) {
		d, planted := subAndMain(seed)
		result := align(d, 2)
		Near(t, "as measured", result.Measured.MeanDB, scoreApart(d), 1e-9)
		for order, step := range result.ByOrder {
			Near(t, "the reported loss", step.Loss.MeanDB, scoreApart(step.Design), 1e-9)
			if heard := step.Design.Heard(); heard.Order() > order || heard.LineSamples() > 960 ||
				step.MistimedDB > step.Loss.MeanDB {
				t.Errorf("room %d, order %d: %+v", seed, order, step.Design.Sections)
			}
		}
		if got, want := result.ByOrder[2].Loss.MeanDB, scoreApart(planted); got < want-0.02 {
			t.Errorf("room %d: %g dB, where the planted sections give %g", seed, got, want)
		}
	}
}

func TestPolarityAndDelayAreAsGoodAsATrialOfEach(t *testing.T) {
	d, trial := subAndMain(3)
	best := math.Inf(-1)
	for samples := -960; samples <= 960; samples += 12 {
		line := model.NewDelay(max(samples, -samples), 0)
		if samples < 0 {
			line.Path = model.PathB
		}
		for _, s := range []model.Section{line, Inverted(line)} {
			trial.Sections = []model.Section{s}
			best = max(best, solve.SumLoss(trial).MeanDB)
		}
	}
	Near(t, "the loss", align(d, 0).ByOrder[0].Loss.MeanDB, best, 0.02)
}

func TestWhatIsAlignedAlreadyIsLeftAlone(t *testing.T) {
	d := model.New(48000)
	d.Reference = Must(solve.Prototype{Family: "lr", Shape: "lowpass", Order: 4, EdgeHz: 80}.Reference(48000))
	d.ReferenceB = Must(solve.Prototype{Family: "lr", Shape: "highpass", Order: 4, EdgeHz: 80}.Reference(48000))
	low, high, err := solve.SharedBand(d.Reference, d.ReferenceB, 48000)
	Near(t, "the middle of the band", math.Sqrt(low*high), 80, 2)
	Near(t, "its width in octaves", math.Log2(high/low), 1.25, 0.1) // 15 dB each way, at 24 dB an octave
	d.Reference.LowHz, d.Reference.HighHz = low, high
	if sections := align(d, 2).ByOrder[2].Design.Sections; err != nil || len(sections) > 0 {
		t.Errorf("%+v, %v", sections, err)
	}
}

func TestConcurrentAlignmentIsRepeatableAndCanBeCancelled(t *testing.T) {
	d, _ := subAndMain(1)
	first := align(d, 1)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	if !align(d, 1).ByOrder[1].Design.Equal(first.ByOrder[1].Design) {
		t.Error("one core gives another answer")
	}
	ctx, cancel := context.WithCancel(t.Context())
	_, err := solve.Aligner{Order: 16, MaxDelaySeconds: 0.02, Progress: func(float64) { cancel() }}.Solve(ctx, d)
	cancel()
	if !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled, it gives %v", err)
	}
}

func TestEachMeasurementMustCoverTheBand(t *testing.T) {
	for _, path := range model.New(48000).Paths() {
		d, _ := subAndMain(1)
		short := d.ReferenceOf(path)
		short.Measured = short.Measured[:600] // up to 100 Hz
		short.HighHz, d.Reference.HighHz = 90, 160
		Mentions(t, solve.Aligner{}.Check(d), "160")
	}
}

func BenchmarkAlign(b *testing.B) {
	d, _ := subAndMain(1)
	for b.Loop() {
		b.ReportMetric(align(d, 4).ByOrder[4].Loss.MeanDB, "dB")
	}
}
