package solve

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"sort"

	"gonum.org/v1/gonum/interp"

	"apzexplorer/model"
)

// Curve is a group delay that is wanted, at rising frequencies.
type Curve struct{ FreqHz, DelaySeconds []float64 }

// Fitter asks for the all-pass whose group delay follows a curve, up to a constant.
type Fitter struct {
	Order     int
	MaxRadius float64
	// LowHz and HighHz bound the band. With both 0 it is all of the curve that lies below Nyquist.
	LowHz, HighHz float64
	// Progress is as for the [Equalizer].
	Progress func(float64)
}

// Fitted is the fitter's answer.
type Fitted struct {
	Design model.Design
	// The design's delay stays within MissSeconds of the curve plus OffsetSeconds. The curve spans SwingSeconds.
	MissSeconds, OffsetSeconds, SwingSeconds float64
	// AreaOrder is the least order that can make the curve, since each pole brings the same area.
	AreaOrder int
}

// String reports the result in a sentence.
func (f Fitted) String() string {
	return fmt.Sprintf(
		"Order %d follows the curve within ±%.3g ms, which is %.2g%% of its swing, plus a constant %.4g ms. "+
			"The area under the curve calls for order %d or more.", f.Design.Heard().Order(), 1000*f.MissSeconds,
		100*f.MissSeconds/max(f.SwingSeconds, f.MissSeconds, 1e-300), 1000*f.OffsetSeconds, f.AreaOrder)
}

// wanted is a curve in samples against omega, over the band.
type wanted struct {
	at           func(omega float64) float64
	grid, delays []float64
}

func (f Fitter) wanted(c Curve, rateHz float64) (wanted, error) {
	d := model.New(rateHz)
	if err := d.Validate(); err != nil {
		return wanted{}, err
	}
	if len(c.FreqHz) < 2 || len(c.FreqHz) != len(c.DelaySeconds) {
		return wanted{}, errors.New("a curve needs at least two points")
	}
	for i, hz := range c.FreqHz {
		if !(hz >= 0) || i > 0 && !(hz > c.FreqHz[i-1]) || !(math.Abs(c.DelaySeconds[i]) < 1e4) {
			return wanted{}, fmt.Errorf("point %d of the curve is out of range, or its frequency does not rise", i+1)
		}
	}
	first, last := c.FreqHz[0], min(c.FreqHz[len(c.FreqHz)-1], rateHz/2)
	if f.LowHz == 0 && f.HighHz == 0 {
		f.LowHz, f.HighHz = first, last
	}
	if !(f.LowHz >= first && f.LowHz < f.HighHz && f.HighHz <= last) {
		return wanted{}, fmt.Errorf("the band %.6g to %.6g Hz must rise within %.6g to %.6g Hz, "+
			"where the curve is known and below half the sample rate", f.LowHz, f.HighHz, first, last)
	}
	// Akima's spline follows a smooth curve closely, and does not ring at a corner.
	var spline interp.FittablePredictor = new(interp.AkimaSpline)
	if len(c.FreqHz) < 5 {
		spline = new(interp.PiecewiseLinear)
	}
	if err := spline.Fit(c.FreqHz, c.DelaySeconds); err != nil {
		return wanted{}, err
	}
	low, high := d.Omega(f.LowHz), d.Omega(f.HighHz)
	w := wanted{at: func(omega float64) float64 { return rateHz * spline.Predict(d.Hz(max(low, min(omega, high)))) }}
	w.grid = append(model.Grid(low, high, 3001, false, nil), model.Grid(max(low, high/1e4), high, 1000, true, nil)...)
	slices.Sort(w.grid)
	w.grid = slices.Compact(w.grid)
	for _, omega := range w.grid {
		w.delays = append(w.delays, w.at(omega))
	}
	return w, nil
}

// areas returns the running area under the curve, once its lowest point is raised to a floor.
func (w wanted) areas(floor float64) []float64 {
	lift, areas := floor-slices.Min(w.delays), make([]float64, len(w.grid))
	for i := 1; i < len(areas); i++ {
		areas[i] = areas[i-1] + (lift+(w.delays[i]+w.delays[i-1])/2)*(w.grid[i]-w.grid[i-1])
	}
	return areas
}

func (w wanted) areaOrder() int {
	return max(1, int(min(math.Ceil(w.areas(0)[len(w.grid)-1]/math.Pi-1e-6), math.MaxInt32)))
}

// AreaOrder is the least order that can make a curve: see [Fitted].
func (f Fitter) AreaOrder(c Curve, rateHz float64) (int, error) {
	w, err := f.wanted(c, rateHz)
	if err != nil {
		return 0, err
	}
	return w.areaOrder(), nil
}

// Solve finds the least worst miss, as the equaliser does. Past that one's order it lays out pairs directly.
func (f Fitter) Solve(ctx context.Context, c Curve, rateHz float64) (Fitted, error) {
	w, err := f.wanted(c, rateHz)
	switch {
	case err != nil:
		return Fitted{}, err
	case f.Order < 1 || f.Order > model.MaxOrder:
		return Fitted{}, fmt.Errorf("the order must be from 1 to the limit of %d, not %d", model.MaxOrder, f.Order)
	case !(f.MaxRadius > 0 && f.MaxRadius < 1):
		return Fitted{}, fmt.Errorf("the largest radius must lie above 0 and below 1, not %g", f.MaxRadius)
	}
	p := newProblem(func(omega float64) float64 {
		return -w.at(omega)
	}, w.grid, min(f.Order, maxEqualizerOrder), f.MaxRadius)
	var cascade model.Cascade
	if f.Order > maxEqualizerOrder {
		cascade = w.dispersion(ctx, f.Order/2, f.MaxRadius)
	} else {
		best, _ := Equalizer{Order: f.Order, Progress: f.Progress}.search(ctx, p) // it fails only when cancelled
		cascade = p.tidied(p.cascade(best.x))
	}
	if ctx.Err() != nil {
		return Fitted{}, ctx.Err()
	}
	lowest, highest := p.extent(cascade)
	return Fitted{
		Design: model.New(rateHz, cascade...), AreaOrder: w.areaOrder(),
		MissSeconds: (highest - lowest) / 2 / rateHz, OffsetSeconds: (highest + lowest) / 2 / rateHz,
		SwingSeconds: (slices.Max(w.delays) - slices.Min(w.delays)) / rateHz,
	}, nil
}

// dispersion is the method of Abel and Smith (2006): the curve is cut into bands of area 2π, and each gets a pair
// as wide as itself. A few widths are tried, and a few numbers of pairs to hold up the ends from outside the band.
func (w wanted) dispersion(ctx context.Context, pairs int, maxRadius float64) model.Cascade {
	var best model.Cascade
	least := math.Inf(1)
	for _, outside := range []int{0, 2, 4, 8} {
		edges := w.bandEdges(pairs, outside)
		for _, overlap := range []float64{0.6, 0.75, 0.85, 0.93} {
			var c model.Cascade
			for i := 1; i < len(edges) && ctx.Err() == nil; i++ {
				// At its band's edges, a pair's delay has fallen to the share overlap of its peak.
				eta := (1 - overlap*math.Cos((edges[i]-edges[i-1])/2)) / (1 - overlap)
				radius := min(eta-math.Sqrt(eta*eta-1), maxRadius)
				c = append(c, model.NewSection(model.Pair, cmplx.Rect(radius, (edges[i]+edges[i-1])/2)))
			}
			if miss := w.variance(c); miss < least || best == nil {
				best, least = c, miss
			}
		}
	}
	return best
}

// bandEdges cuts the band into equal areas, and goes on past each end where there is room.
func (w wanted) bandEdges(pairs, outside int) []float64 {
	last := len(w.grid) - 1
	low, high := w.grid[0], w.grid[last]
	var edges []float64
	for below, above := outside, outside; ; {
		inside := pairs - below - above
		// What the curve does not use of the area raises it all. With too few pairs it is scaled down instead.
		areas := w.areas(max(0, (2*math.Pi*float64(inside)-w.areas(0)[last])/(high-low)))
		edges = []float64{low}
		for k := 1; k <= inside; k++ {
			target := areas[last] * float64(k) / float64(inside)
			i := min(max(sort.SearchFloat64s(areas, target), 1), last)
			edges = append(edges, w.grid[i]-(w.grid[i]-w.grid[i-1])*(areas[i]-target)/max(areas[i]-areas[i-1], 1e-300))
		}
		first, final := edges[1]-low, high-edges[inside-1]
		switch {
		case below > 0 && low < float64(below)*first:
			below--
		case above > 0 && high+float64(above)*final > math.Pi:
			above--
		default:
			for k := range below {
				edges = slices.Insert(edges, 0, low-float64(k+1)*first)
			}
			for k := range above {
				edges = append(edges, high+float64(k+1)*final)
			}
			return edges
		}
	}
}

func (w wanted) variance(c model.Cascade) float64 {
	var count, sum, squares float64
	for i := 0; i < len(w.grid); i += 13 {
		miss := c.At(w.grid[i]).DelaySamples - w.delays[i]
		count, sum, squares = count+1, sum+miss, squares+miss*miss
	}
	return squares/count - sum*sum/count/count
}
