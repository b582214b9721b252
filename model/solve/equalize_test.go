package solve_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"reflect"
	"slices"
	"testing"

	"apzexplorer/model"
	. "apzexplorer/model/internal/modeltest"
	"apzexplorer/model/solve"
)

const nyquist = 24000

type task struct {
	name           string
	prototype      solve.Prototype
	lowHz, highHz  float64
	order          int
	radius         float64
	before, atMost float64 // before is 0 where no figure is published, and atMost is then a share of it
}

func lowPass(family string, order int, ripple, stop, edgeHz float64) solve.Prototype {
	return solve.Prototype{
		Family: family, Shape: "lowpass", Order: order, RippleDB: ripple, StopDB: stop, EdgeHz: edgeHz,
	}
}

var published = []task{
	{"cheby1", solve.Prototype{
		Family: "cheby1", Shape: "bandpass", Order: 2, RippleDB: 1, EdgeHz: 0.3 * nyquist, UpperHz: 0.4 * nyquist,
	},
		0.3 * nyquist, 0.4 * nyquist, 8, 0.95, 7.460, 0.146},
	{"ellip4", lowPass("ellip", 4, 1, 40, 0.2*nyquist), 0, 0.2 * nyquist, 8, solve.DefaultMaxRadius, 14.586, 1.18},
	{"ellip7", lowPass("ellip", 7, 0.1, 60, 0.5*nyquist), 0, 0.4 * nyquist, 6, solve.DefaultMaxRadius, 2.940, 0.045},
}

func (c task) reference() *model.Reference {
	ref := Must(c.prototype.Reference(48000))
	ref.LowHz, ref.HighHz = c.lowHz, c.highHz
	return ref
}

func (c task) solve(ctx context.Context) (solve.Equalized, error) {
	return solve.Equalizer{Order: c.order, MaxRadius: c.radius}.Solve(ctx, c.reference(), 48000)
}

// ripple differences the phase of the poles alone on 8,001 points, with none of the solver's or
// the model's formulas. The references' zeros lie on the circle, and add only a constant.
func (c task) ripple(allPass model.Cascade) float64 {
	lowest, highest := math.Inf(1), math.Inf(-1)
	poles := slices.Concat(c.reference().Filter.Poles, allPass.Poles(), allPass.Poles())
	for i := range 8001 {
		const step = 1e-7
		w, delay := math.Pi/nyquist*(c.lowHz+(c.highHz-c.lowHz)*float64(i)/8000), 0.0
		for _, p := range poles {
			delay += cmplx.Phase((1-p*cmplx.Rect(1, -w-step))/(1-p*cmplx.Rect(1, -w+step))) / (2 * step)
		}
		lowest, highest = min(lowest, delay), max(highest, delay)
	}
	return highest - lowest
}

func TestEqualizerReachesItsTargets(t *testing.T) {
	highPass := lowPass("ellip", 4, 1, 40, 0.8*nyquist)
	highPass.Shape = "highpass"
	for _, c := range append(published,
		task{"the second, mirrored", highPass, 0.8 * nyquist, nyquist, 8, solve.DefaultMaxRadius, 14.586, 1.18},
		task{"the second, in the bass", lowPass("ellip", 4, 1, 40, 200), 20, 200, 8, solve.DefaultMaxRadius, 0, 0.085},
		task{"crossover", lowPass("lr", 4, 0, 0, 80), 20, 200, 8, solve.DefaultMaxRadius, 0, 0.02},
		task{"odd order", lowPass("butter", 4, 0, 0, 4800), 0, 4800, 5, solve.DefaultMaxRadius, 0, 0.02},
		task{"one pole", lowPass("butter", 4, 0, 0, 4800), 0, 4800, 1, solve.DefaultMaxRadius, 0, 0.5},
	) {
		result := Must(c.solve(t.Context()))
		cascade := model.Cascade(result.Design.Sections)
		before, after := c.ripple(nil), c.ripple(cascade)
		t.Logf("%s: %.4f to %.5f", c.name, before, after)
		if c.before == 0 {
			c.atMost *= before
		} else {
			Near(t, c.name+" before", before, c.before, 0.001)
		}
		if after > c.atMost || cascade.Order() > c.order {
			t.Errorf("%s: ripple %g at order %d, want at most %g", c.name, after, cascade.Order(), c.atMost)
		}
		Near(t, c.name+" as reported", result.AfterSamples, after, 0.002*after)
		Near(t, c.name+" as shown live", solve.Ripple(result.Design), after, 0.01*after)
		meanDelay := 0.0
		for i := range 2000 {
			hz := c.lowHz + (c.highHz-c.lowHz)*(float64(i)+0.5)/2000
			meanDelay += cascade.At(math.Pi*hz/nyquist).DelaySamples / 2000
		}
		Near(t, c.name+" added", result.AddedSamples, meanDelay, 1e-4*meanDelay)
		for _, s := range cascade {
			if s.Radius() > c.radius {
				t.Errorf("%s: radius %.17g", c.name, s.Radius())
			}
		}
	}
}

// So few poles can do little for so sharp a peak of delay, and many orders gain nothing.
func TestAHigherOrderNeverEqualizesWorse(t *testing.T) {
	c := task{prototype: lowPass("ellip", 10, 0.5, 60, 12000), lowHz: 100, highHz: 16000, radius: 0.99}
	before := math.Inf(1)
	for _, c.order = range []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 12} {
		result := Must(c.solve(t.Context()))
		order := result.Design.Heard().Order()
		if result.AfterSamples > before || order > c.order {
			t.Errorf("order %d, after a ripple of %g: %v", c.order, before, result)
		}
		if result.Improved && order < c.order {
			Mentions(t, errors.New(result.String()), fmt.Sprint("Order ", order, " was enough"))
		}
		before = result.AfterSamples
		Near(t, "the reported ripple", before, c.ripple(result.Design.Sections), 1e-4*before)
	}
}

func TestConcurrentSearchIsDeterministic(t *testing.T) {
	if a, b := Must(published[2].solve(t.Context())), Must(published[2].solve(t.Context())); !reflect.DeepEqual(a, b) {
		t.Errorf("%+v, then %+v", a, b)
	}
}

func TestEqualizerSaysWhenItCannotImprove(t *testing.T) {
	flat := &model.Reference{SampleRate: 48000, HighHz: 1000, Filter: model.Filter{Gain: 1, Delay: 3}}
	for ref, radius := range map[*model.Reference]float64{flat: 0.9, published[1].reference(): 0.001} {
		result := Must(solve.Equalizer{Order: 2, MaxRadius: radius}.Solve(t.Context(), ref, 48000))
		words := "cannot improve"
		if ref == flat {
			words = "already flat"
		}
		Mentions(t, errors.New(result.String()), words)
		Near(t, "sections", float64(len(result.Design.Sections)), 0, 0)
	}
}

func TestEqualizerStopsAndRefuses(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	_, err := solve.Equalizer{Order: 64, MaxRadius: 0.99, Progress: func(float64) { cancel() }}.Solve(ctx,
		published[1].reference(), 48000)
	if !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled with %v", err)
	}
	c := published[1]
	c.order = 65
	_, err = c.solve(t.Context())
	Mentions(t, err, "64")
	c.order, c.highHz = 4, 30000
	_, err = c.solve(t.Context())
	Mentions(t, err, "24000")
}

func BenchmarkEqualize(b *testing.B) {
	high := published[1]
	high.name, high.order = "order32", 32
	for _, c := range append(published, high) {
		b.Run(c.name, func(b *testing.B) {
			var result solve.Equalized
			for b.Loop() {
				result = Must(c.solve(b.Context()))
			}
			b.ReportMetric(c.ripple(result.Design.Sections), "ripple-samples")
		})
	}
}

// BenchmarkEqualizeMeasurement takes an elliptic low-pass with a reflection, in 6,700 rows.
func BenchmarkEqualizeMeasurement(b *testing.B) {
	lowPass, _ := solve.Prototype{
		Family: "ellip", Shape: "lowpass", Order: 8, RippleDB: 0.5, StopDB: 60, EdgeHz: 12000,
	}.Reference(48000)
	ref := &model.Reference{SampleRate: 48000, LowHz: 100, HighHz: 11000, SmoothingOctaves: 1.0 / 6}
	for hz := 20.0; len(ref.Measured) < 6700; hz += 3 {
		omega := 2 * math.Pi * hz / 48000
		level, phase := cmplx.Polar(1 + cmplx.Rect(0.05, -60*omega))
		p := lowPass.At(omega, 48000).Times(model.Point{Gain: level, PhaseRad: phase})
		ref.Measured = append(ref.Measured,
			model.Reading{FreqHz: hz, MagnitudeDB: p.MagnitudeDB(), PhaseDeg: p.PhaseRad * 180 / math.Pi})
	}
	for b.Loop() {
		result, err := solve.Equalizer{Order: 64, MaxRadius: solve.DefaultMaxRadius}.Solve(b.Context(), ref, 48000)
		if err != nil {
			b.Fatal(err)
		}
		b.ReportMetric(result.AfterSamples, "ripple")
	}
}
