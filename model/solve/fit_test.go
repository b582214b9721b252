package solve_test

import (
	"context"
	"math"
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
	if result.AreaOrder != 191 || result.Design.Heard().Order() != 400 {
		t.Error(result)
	}
	follows(t, c, result, 0.1)
}

func BenchmarkFit(b *testing.B) {
	c := madeBy(20, 300)
	for b.Loop() {
		result := fit(c, 8)
		b.ReportMetric(100*result.MissSeconds/result.SwingSeconds, "%swing")
	}
}
