package solve

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"
)

// start guesses the poles. Each pair adds an area of 2π under the delay curve, so the pairs go
// at equal steps of the area that is missing below a flat line, each about as wide as its step.
func (p *problem) start(index int, rng *rand.Rand) []float64 {
	grid, reals := p.coarse.omega, p.order%2
	if reals == 0 && index%2 == 1 {
		reals = 2
	}
	low, high := grid[0], grid[len(grid)-1]
	area := make([]float64, len(grid))
	fillTo := func(level float64) float64 {
		for i := 1; i < len(grid); i++ {
			area[i] = area[i-1] + max(0, level-(p.coarse.delay[i]+p.coarse.delay[i-1])/2)*(grid[i]-grid[i-1])
		}
		return area[len(grid)-1]
	}
	wanted := math.Pi * float64(p.order) * (0.55 + 0.5*rng.Float64())
	under, over := slices.Min(p.coarse.delay), slices.Max(p.coarse.delay)+wanted/(high-low)
	for range 50 {
		if mid := (under + over) / 2; fillTo(mid) < wanted {
			under = mid
		} else {
			over = mid
		}
	}
	total := fillTo(over)
	at := func(share float64) float64 {
		target := total * max(1e-9, min(share, 1))
		i := min(max(sort.SearchFloat64s(area, target), 1), len(grid)-1)
		return grid[i-1] + (grid[i]-grid[i-1])*(target-area[i-1])/max(area[i]-area[i-1], 1e-300)
	}

	// A real pole takes half a share, mostly at the end that the band is nearer to. A second one starts broad.
	realHigh := (low+high > math.Pi) != (index%7 == 6)
	lead, pairs := 0.0, (p.order-reals)/2
	if reals > 0 && !realHigh {
		lead = 0.5
	}
	shares := float64(pairs) + float64(min(reals, 1))/2
	width, jitter := 0.4+0.9*rng.Float64(), float64(index%3)*0.2
	var x []float64
	for k := range pairs {
		middle := lead + float64(k) + 0.5 + jitter*rng.NormFloat64()
		step := max(at((middle+0.5)/shares)-at((middle-0.5)/shares), (high-low)/float64(50*p.order))
		x = append(x, math.Log(width*step), at(middle/shares))
	}
	if reals > 0 && realHigh {
		x = append(x, math.Log(width*2*(math.Pi-at(1-0.5/shares))+1e-9), math.Pi)
	} else if reals > 0 {
		x = append(x, math.Log(width*2*at(0.5/shares)+1e-9), 0)
	}
	if reals == 2 {
		x = append(x, math.Log(high-low)+rng.NormFloat64(), math.Pi*float64(rng.IntN(2)))
	}
	return p.bounded(x)
}

// relocated copies a leader and moves one of its poles, mostly to where the delay is lowest.
func (p *problem) relocated(index int, leaders []candidate, rng *rand.Rand) []float64 {
	x := slices.Clone(leaders[index%min(len(leaders), 5)].x)
	k := 2 * rng.IntN(len(x)/2)
	if p.isReal(x, k) {
		x[k], x[k+1] = x[k]+rng.NormFloat64(), math.Pi*float64(rng.IntN(2))
		return p.bounded(x)
	}
	grid := p.coarse.omega
	x[k] = highest
	d := newDescent(p, p.coarse, len(x))
	d.evaluate(x)
	spot := slices.Index(d.total, slices.Min(d.total))
	if index%3 == 2 {
		spot = rng.IntN(len(grid))
	}
	depth := slices.Max(d.total) - d.total[spot]
	x[k] = math.Log(min(2/depth, grid[len(grid)-1]-grid[0])) + 0.7*rng.NormFloat64()
	x[k+1] = grid[spot] * (1 + 0.01*rng.NormFloat64())
	return p.bounded(x)
}

func (p *problem) bounded(x []float64) []float64 {
	for k := 0; k < len(x); k += 2 {
		x[k] = max(p.lowest, min(x[k], highest))
	}
	return x
}
