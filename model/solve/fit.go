package solve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/interp"

	"apzexplorer/model"
)

// Curve is a group delay that is wanted, at rising frequencies.
type Curve struct{ FreqHz, DelaySeconds []float64 }

// TargetCurve returns the curve that a design's path A is meant to follow. It is empty if there is none.
func TargetCurve(d model.Design) (c Curve) {
	for _, p := range d.TargetCurve {
		c.FreqHz, c.DelaySeconds = append(c.FreqHz, p.FreqHz), append(c.DelaySeconds, p.DelaySeconds)
	}
	return c
}

// Fitter asks for the all-pass whose group delay follows a curve, up to a constant.
type Fitter struct {
	Order     int
	MaxRadius float64
	// LowHz and HighHz bound the band. With both 0 it is all of the curve that lies below Nyquist.
	LowHz, HighHz float64
	// Progress is as for the [Equalizer].
	Progress func(float64)
}

// Fitted is the fitter's answer, measured on its design.
type Fitted struct {
	Design model.Design
	// The design's delay stays within MissSeconds of the curve plus OffsetSeconds. The curve spans SwingSeconds.
	MissSeconds, OffsetSeconds, SwingSeconds float64
	// AreaOrder is the least order that can make the curve, since each pole brings the same area.
	AreaOrder int

	askedOrder int
}

// String reports the result in a sentence or two.
func (f Fitted) String() string {
	ms := func(seconds float64) float64 {
		if math.Abs(seconds) < 1e-12 { // only rounding makes so little
			return 0
		}
		return 1000 * seconds
	}
	return fmt.Sprintf(
		"Order %d follows the curve within ±%.3g ms, which is %.2g%% of its swing, plus a constant %.4g ms. "+
			"The area under the curve calls for order %d or more.", f.Design.Heard().Order(), ms(f.MissSeconds),
		100*ms(f.MissSeconds)/max(ms(f.SwingSeconds), ms(f.MissSeconds), 1e-300), ms(f.OffsetSeconds), f.AreaOrder,
	) + unusedOrder(f.Design, f.askedOrder)
}

// target is the problem of following a curve, which is that of flattening the curve's negative.
type target struct{ *problem }

func (f Fitter) target(c Curve, rateHz float64) (target, error) {
	d := model.New(rateHz)
	if err := d.Validate(); err != nil {
		return target{}, err
	}
	if len(c.FreqHz) < 2 || len(c.FreqHz) != len(c.DelaySeconds) {
		return target{}, errors.New("a curve needs at least two points")
	}
	for i, hz := range c.FreqHz {
		if !(hz >= 0) || i > 0 && !(hz > c.FreqHz[i-1]) || !(math.Abs(c.DelaySeconds[i]) < 1e4) {
			return target{}, fmt.Errorf("point %d of the curve is out of range, or its frequency does not rise", i+1)
		}
	}
	first, last := c.FreqHz[0], min(c.FreqHz[len(c.FreqHz)-1], rateHz/2)
	if f.LowHz == 0 && f.HighHz == 0 {
		f.LowHz, f.HighHz = first, last
	}
	if !(f.LowHz >= first && f.LowHz < f.HighHz && f.HighHz <= last) {
		return target{}, fmt.Errorf("the band %.6g to %.6g Hz must rise within %.6g to %.6g Hz, "+
			"where the curve is known and below half the sample rate", f.LowHz, f.HighHz, first, last)
	}
	// Akima's spline follows a smooth curve closely, and does not ring at a corner.
	var spline interp.FittablePredictor = new(interp.AkimaSpline)
	if len(c.FreqHz) < 5 {
		spline = new(interp.PiecewiseLinear)
	}
	if err := spline.Fit(c.FreqHz, c.DelaySeconds); err != nil {
		return target{}, err
	}
	low, high := d.Omega(f.LowHz), d.Omega(f.HighHz)
	grid := append(model.Grid(low, high, 3001, false, nil), model.Grid(max(low, high/1e4), high, 1000, true, nil)...)
	if len(c.FreqHz) <= len(grid) { // the largest miss is often at a corner of the curve
		for _, hz := range c.FreqHz {
			grid = append(grid, max(low, min(d.Omega(hz), high)))
		}
	}
	negated := func(omega float64) float64 { return -rateHz * spline.Predict(d.Hz(max(low, min(omega, high)))) }
	return target{newProblem(negated, grid, f.MaxRadius)}, nil
}

// areas returns the running area under the curve, once it is shifted to have its lowest point at floorSamples.
// What is then below 0 does not count.
func (t target) areas(floorSamples float64) []float64 {
	return t.dense.areasBelow(slices.Max(t.dense.delay) + floorSamples)
}

// areaInPoles is the whole of that area. Each pole brings π.
func (t target) areaInPoles(floorSamples float64) float64 {
	return t.areas(floorSamples)[len(t.dense.omega)-1] / math.Pi
}

func (t target) areaOrder() int {
	return max(1, int(min(math.Ceil(t.areaInPoles(0)-1e-6), math.MaxInt32)))
}

// needsMoreThan reports that no all-pass of an order can get the ripple as low as rippleSamples. Since a delay is never
// negative, such a one would have to enclose the area of the curve that lies more than that above its lowest point.
func (t target) needsMoreThan(order int, rippleSamples float64) bool {
	const spare = 1.1 // the area is summed on a grid
	return t.areaInPoles(-rippleSamples) > spare*float64(order)
}

// AreaOrder is the least order that can make a curve: see [Fitted].
func (f Fitter) AreaOrder(c Curve, rateHz float64) (int, error) {
	t, err := f.target(c, rateHz)
	if err != nil {
		return 0, err
	}
	return t.areaOrder(), nil
}

// Solve makes the largest miss as small as it can. It returns the best design of any order up to the one asked for,
// so a higher order is never worse. Up to order 64 it searches as the equaliser does, and past that it also lays out
// pairs directly.
func (f Fitter) Solve(ctx context.Context, c Curve, rateHz float64) (Fitted, error) {
	t, err := f.target(c, rateHz)
	if err := cmp.Or(err, checkOrder(f.Order, model.MaxOrder), checkRadius(f.MaxRadius)); err != nil {
		return Fitted{}, err
	}
	best, ripple := t.bestLayout(ctx, f.Order/2)
	if !t.needsMoreThan(maxSearchOrder, ripple) {
		if found := t.searchOrders(ctx, min(f.Order, maxSearchOrder), f.Progress); t.ripple(found) <= ripple {
			best = found
		}
	}
	if ctx.Err() != nil {
		return Fitted{}, ctx.Err()
	}
	result := t.measure(model.New(rateHz, best...))
	result.askedOrder = f.Order
	return result, nil
}

// MeasureFit reports how closely a design's path A follows its target curve.
func MeasureFit(d model.Design) (Fitted, error) {
	t, err := Fitter{}.target(TargetCurve(d), d.SampleRate)
	if err != nil {
		return Fitted{}, err
	}
	return t.measure(d), nil
}

func (t target) measure(d model.Design) Fitted {
	lowest, highest := t.delayRange(d.Cascade(model.PathA))
	return Fitted{
		Design: d, AreaOrder: t.areaOrder(), SwingSeconds: t.ripple(nil) / d.SampleRate,
		MissSeconds: (highest - lowest) / 2 / d.SampleRate, OffsetSeconds: (highest + lowest) / 2 / d.SampleRate,
	}
}
