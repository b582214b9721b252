package analysis

import (
	"math"
	"slices"

	"apzexplorer/model"
)

// Crossover is the low-pass or high-pass that two all-passes make together.
type Crossover struct {
	HighPass bool
	// EdgeHz is where the output is 3 dB down.
	EdgeHz float64
	// The output is at least StopDB down everywhere beyond StopHz. A stop band with no ripple has no edge of its
	// own, so it is taken to start an octave from EdgeHz.
	StopHz, StopDB float64
}

// twoPathGrid returns rising frequencies that resolve a design's response, or nil unless it is an all-pass on each of
// two paths and no more, and small enough to follow a drag.
func twoPathGrid(d model.Design) []float64 {
	const mostOrder, nearEnd = 256, 1e-6
	heard := d.Heard()
	if len(d.References()) > 0 || d.Sweep.On || !d.UsesPathB() || heard.Order() > mostOrder ||
		heard.LineSamples() > 0 || !heard.IsReal() || heard.Stability() != model.Stable {
		return nil
	}
	grid := model.Grid(nearEnd, math.Pi-nearEnd, 384, false, heard.Poles())
	for _, w := range model.Grid(nearEnd, 0.1, 96, true, nil) {
		grid = append(grid, w, math.Pi-w)
	}
	slices.Sort(grid)
	return slices.CompactFunc(grid, func(a, b float64) bool { return math.Abs(a-b) < 1e-12 })
}

func sampled(grid []float64, f func(float64) float64) []float64 {
	values := make([]float64, len(grid))
	for i, w := range grid {
		values[i] = f(w)
	}
	return values
}

// highestPeak is the largest local maximum of f strictly inside a grid, or 0 if there is none.
func highestPeak(grid, values []float64, f func(float64) float64) (highest float64) {
	for i := 1; i < len(grid)-1; i++ {
		if values[i] > values[i-1] && values[i] >= values[i+1] {
			lo, hi := grid[i-1], grid[i+1]
			for range 16 {
				if third := (hi - lo) / 3; f(lo+third) < f(hi-third) {
					lo += third
				} else {
					hi -= third
				}
			}
			highest = max(highest, values[i], f((lo+hi)/2))
		}
	}
	return highest
}

// crossingAfter is where f passes a level between a grid's points i and i+1.
func crossingAfter(grid []float64, i int, level float64, f func(float64) float64) float64 {
	bracket := []float64{min(grid[i], grid[i+1]), max(grid[i], grid[i+1])}
	return append(model.Crossings(bracket, func(w float64) float64 { return f(w) - level }), grid[i+1])[0]
}

// AsCrossover measures a sum or difference that passes one end of the band and stops the other.
func AsCrossover(d model.Design) (c Crossover, ok bool) {
	const halfPower = math.Sqrt2 / 2
	grid := twoPathGrid(d)
	if grid == nil || d.Output != model.OutputSum && d.Output != model.OutputDifference {
		return c, false
	}
	gain := func(w float64) float64 { return d.TogetherAt(w).Gain }
	if c.HighPass = gain(grid[0]) < halfPower; c.HighPass {
		slices.Reverse(grid) // so that it runs from the pass band to the stop band
	}
	gains := sampled(grid, gain)
	edge := slices.IndexFunc(gains, func(g float64) bool { return g < halfPower })
	if edge < 1 || slices.Max(gains[edge:]) >= halfPower {
		return c, false
	}
	c.EdgeHz = d.Hz(crossingAfter(grid, edge-1, halfPower, gain))
	const roundingFloor = 1e-13
	level := highestPeak(grid[edge:], gains[edge:], gain)
	if level > max(roundingFloor, (1+1e-9)*gains[len(gains)-1]) {
		last := max(edge, slices.IndexFunc(gains, func(g float64) bool { return g <= level }))
		c.StopHz = d.Hz(crossingAfter(grid, last-1, level, gain))
	} else {
		c.StopHz = min(2*c.EdgeHz, (c.EdgeHz+d.SampleRate/2)/2)
		if c.HighPass {
			c.StopHz = c.EdgeHz / 2
		}
		level = max(gain(d.Omega(c.StopHz)), gains[len(gains)-1])
	}
	c.StopDB = -model.Point{Gain: level}.MagnitudeDB()
	return c, true
}

// Quadrature is the band over which path A lags path B by 90°, within ErrorDeg.
type Quadrature struct{ LowHz, HighHz, ErrorDeg float64 }

// AsQuadrature measures a split output whose phase difference ripples around 90°.
func AsQuadrature(d model.Design) (q Quadrature, ok bool) {
	const mostErrorDeg = 60
	grid := twoPathGrid(d)
	if grid == nil || d.Output != model.OutputSplit {
		return q, false
	}
	miss := func(w float64) float64 { return math.Abs(d.TogetherAt(w).PhaseRad*180/math.Pi + 90) }
	misses := sampled(grid, miss)
	q.ErrorDeg = highestPeak(grid, misses, miss)
	within := func(deg float64) bool { return deg <= q.ErrorDeg }
	first := slices.IndexFunc(misses, within)
	if first < 1 || q.ErrorDeg > mostErrorDeg || within(misses[len(misses)-1]) {
		return q, false
	}
	last := first + slices.IndexFunc(misses[first:], func(deg float64) bool { return !within(deg) })
	q.LowHz = d.Hz(crossingAfter(grid, first-1, q.ErrorDeg, miss))
	q.HighHz = d.Hz(crossingAfter(grid, last-1, q.ErrorDeg, miss))
	return q, true
}
