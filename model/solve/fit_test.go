package solve_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"apzexplorer/model"
	. "apzexplorer/model/internal/modeltest"
	"apzexplorer/model/solve"
)

func curveOf(delaySeconds func(hz float64) float64, lowHz, highHz float64) (c solve.Curve) {
	c.FreqHz = model.Grid(lowHz, highHz, 300, true, nil)
	for _, hz := range c.FreqHz {
		c.DelaySeconds = append(c.DelaySeconds, delaySeconds(hz))
	}
	return c
}

// madeBy is the delay of four pairs spread over a band, and a constant.
func madeBy(lowHz, highHz float64) solve.Curve {
	d := model.New(48000)
	for i, q := range []float64{2, 1.2, 5, 3} {
		hz := lowHz * math.Pow(highHz/lowHz, 0.15+0.23*float64(i))
		d.Sections = append(d.Sections, Must(model.Biquad(hz, q, 48000))...)
	}
	return curveOf(func(hz float64) float64 { return 0.01 + d.OutputAt(d.Omega(hz)).DelaySamples/48000 }, lowHz, highHz)
}

func fit(c solve.Curve, order int) solve.Fitted {
	return Must(solve.Fitter{Order: order, MaxRadius: solve.DefaultMaxRadius}.Solve(context.Background(), c, 48000))
}

func follows(t *testing.T, c solve.Curve, result solve.Fitted, share float64) {
	t.Helper()
	if result.MissSeconds > share*result.SwingSeconds {
		t.Error(result)
	}
	for i, hz := range c.FreqHz {
		got := result.Design.OutputAt(result.Design.Omega(hz)).DelaySamples / 48000
		Near(t, "the delay", got-result.OffsetSeconds, c.DelaySeconds[i],
			1.05*result.MissSeconds+1e-4*result.SwingSeconds)
	}
}

func TestFitRecoversAKnownAllPass(t *testing.T) {
	for _, band := range [][2]float64{{20, 300}, {200, 20000}} {
		c := madeBy(band[0], band[1])
		result := fit(c, 8)
		follows(t, c, result, 0.005)
		Near(t, "the constant", result.OffsetSeconds, -0.01, 0.01*result.SwingSeconds)
	}
}

func TestALongChirpIsLaidOutDirectly(t *testing.T) {
	c := curveOf(func(hz float64) float64 { return 0.05 * hz / 4000 }, 100, 4000)
	result := fit(c, 400)
	// The area is ½ · 48.75 ms · 3,900 Hz, and each pole brings ½.
	if result.AreaOrder != 191 || result.Design.Heard().Order() > 400 {
		t.Error(result)
	}
	follows(t, c, result, 0.03)
}

// wavy is a random smooth curve, whose swing is about twice its size.
func wavy(seed uint64, sizeSeconds float64) solve.Curve {
	rng := rand.New(rand.NewPCG(seed, 0))
	slow, quick := 6*rng.Float64(), 6*rng.Float64()
	return curveOf(func(hz float64) float64 {
		return sizeSeconds * (2 + math.Sin(math.Log(hz)+slow) + math.Sin(3*math.Log(hz)+quick)/3)
	}, 50, 5000)
}

func neverFitsWorse(t *testing.T, c solve.Curve, orders ...int) (last solve.Fitted) {
	t.Helper()
	last.MissSeconds = math.Inf(1)
	for _, order := range orders {
		result := fit(c, order)
		if result.MissSeconds > last.MissSeconds || result.Design.Heard().Order() > order {
			t.Errorf("order %d, after a miss of %g s: %v", order, last.MissSeconds, result)
		}
		follows(t, c, result, 0.5)
		last = result
	}
	return last
}

func TestAHigherOrderNeverFitsWorse(t *testing.T) {
	neverFitsWorse(t, wavy(1, 0.002), 1, 2, 3, 7, 8, 9, 12, 17)
	neverFitsWorse(t, wavy(2, 0.02), 400, 402, 440, 512, 700) // pairs that are laid out directly
}

func TestAFitPastTheSearchsOrdersIsNoWorse(t *testing.T) {
	orders := []int{64, 66, 512}
	if testing.Short() {
		orders = orders[1:2]
	}
	corner := solve.Curve{FreqHz: []float64{200, 1000, 3000}, DelaySeconds: []float64{0.001, 0.002, 0.001}}
	if result := neverFitsWorse(t, corner, orders...); result.MissSeconds > 4e-6 {
		t.Error(result)
	}
}

func TestPairsThatAreLaidOutKeepToTheRadius(t *testing.T) {
	c := curveOf(func(hz float64) float64 { return 0.05 * hz / 4000 }, 100, 4000)
	result := Must(solve.Fitter{Order: 240, MaxRadius: 0.99}.Solve(t.Context(), c, 48000))
	if result.Design.Heard().Order() <= 64 {
		t.Error(result)
	}
	for _, s := range result.Design.Sections {
		if s.Radius() > 0.99+1e-15 {
			t.Fatalf("a radius is %g", s.Radius())
		}
	}
}

func TestANarrowSpikeInTheCurveCountsAsMissed(t *testing.T) {
	d := model.New(48000)
	d.TargetCurve = []model.DelayPoint{{FreqHz: 100}, {FreqHz: 9000.1, DelaySeconds: 0.002}, {FreqHz: 9000.2}, {FreqHz: 2e4}}
	Near(t, "the miss", Must(solve.MeasureFit(d)).MissSeconds, 0.001, 1e-10)
}

func TestAFitIsMeasuredOnTheDesignAsItIs(t *testing.T) {
	// One pole at 0.5 has a delay that falls from 3 samples to 1/3, and a line of 48 samples adds 1 ms.
	d := model.New(48000, model.NewSection(model.Real, 0.5), model.NewDelay(48, 0))
	d.TargetCurve = []model.DelayPoint{{FreqHz: 0, DelaySeconds: 0.004}, {FreqHz: 24000, DelaySeconds: 0.004}}
	got := Must(solve.MeasureFit(d))
	Near(t, "the miss", got.MissSeconds*48000, (3-1.0/3)/2, 1e-9)
	Near(t, "the constant", got.OffsetSeconds*48000, (3+1.0/3)/2+48-192, 1e-9)
	Mentions(t, errors.New(solve.Fitted{OffsetSeconds: -1.5e-17}.String()), "constant 0 ms")
}

func BenchmarkFit(b *testing.B) {
	c := madeBy(20, 300)
	for b.Loop() {
		result := fit(c, 8)
		b.ReportMetric(100*result.MissSeconds/result.SwingSeconds, "%swing")
	}
}
