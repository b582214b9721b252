package solve

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

// start guesses the poles. Each pair adds an area of 2π under the delay curve, so the pairs go
// at equal steps of the area that is missing below a flat line, each about as wide as its step.
func (p *problem) start(index int, rng *rand.Rand) []float64 {
	reals := p.order % 2
	if reals == 0 && index%2 == 1 {
		reals = 2
	}
	low, high := p.coarse.band()
	wantedArea := math.Pi * float64(p.order) * (0.55 + 0.5*rng.Float64())
	under, over := slices.Min(p.coarse.delay), slices.Max(p.coarse.delay)+wantedArea/(high-low)
	for range 50 { // bisection, for the level that leaves that area below it
		if middle := (under + over) / 2; p.coarse.areasBelow(middle)[len(p.coarse.omega)-1] < wantedArea {
			under = middle
		} else {
			over = middle
		}
	}
	areas := p.coarse.areasBelow(over)
	at := func(share float64) float64 { return p.coarse.omegaAtShare(areas, share) }

	// A real pole supplies half a pair's area. It mostly goes to 0 Hz or Nyquist, whichever the band is nearer to.
	// A second real pole starts out broad.
	realAtNyquist := (low+high > math.Pi) != (index%7 == 6)
	firstShare, pairs := 0.0, (p.order-reals)/2
	if reals > 0 && !realAtNyquist {
		firstShare = 0.5
	}
	shares := float64(pairs) + float64(min(reals, 1))/2
	width, jitter := 0.4+0.9*rng.Float64(), float64(index%3)*0.2
	var x []float64
	for k := range pairs {
		middle := firstShare + float64(k) + 0.5 + jitter*rng.NormFloat64()
		step := max(at((middle+0.5)/shares)-at((middle-0.5)/shares), (high-low)/float64(50*p.order))
		x = append(x, math.Log(width*step), at(middle/shares))
	}
	if reals > 0 && realAtNyquist {
		x = append(x, math.Log(width*2*(math.Pi-at(1-0.5/shares))+1e-9), math.Pi)
	} else if reals > 0 {
		x = append(x, math.Log(width*2*at(0.5/shares)+1e-9), 0)
	}
	if reals == 2 {
		x = append(x, math.Log(high-low)+rng.NormFloat64(), math.Pi*float64(rng.IntN(2)))
	}
	return p.bounded(x)
}

// relocated copies one of the best candidates and moves one of its poles, mostly to where the delay is lowest.
func (p *problem) relocated(index int, best []candidate, rng *rand.Rand) []float64 {
	x := slices.Clone(best[index%min(len(best), 5)].x)
	k := 2 * rng.IntN(len(x)/2)
	if p.isReal(x, k) {
		x[k], x[k+1] = x[k]+rng.NormFloat64(), math.Pi*float64(rng.IntN(2))
		return p.bounded(x)
	}
	return p.movedToGap(x, k, index%3 == 2, rng)
}

// movedToGap moves the pair at index k to where the delay is lowest without it, or to a place chosen at random.
func (p *problem) movedToGap(x []float64, k int, atRandom bool, rng *rand.Rand) []float64 {
	grid := p.coarse.omega
	x[k] = maxLogSigma
	d := newDescent(p, p.coarse, len(x))
	d.evaluate(x)
	point := slices.Index(d.total, slices.Min(d.total))
	if atRandom {
		point = rng.IntN(len(grid))
	}
	depth := slices.Max(d.total) - d.total[point]
	x[k] = math.Log(min(2/depth, grid[len(grid)-1]-grid[0])) + 0.7*rng.NormFloat64()
	x[k+1] = grid[point] * (1 + 0.01*rng.NormFloat64())
	return p.bounded(x)
}

func (p *problem) bounded(x []float64) []float64 {
	for k := 0; k < len(x); k += 2 {
		x[k] = max(p.minLogSigma, min(x[k], maxLogSigma))
	}
	return x
}

// grown adds poles to one of the best candidates of a lower order.
func (p *problem) grown(index int, oneLess, twoLess []candidate, rng *rand.Rand) []float64 {
	if len(twoLess) == 0 {
		return p.start(index, rng)
	}
	if index%4 == 1 && len(oneLess) > 0 { // a real pole, which starts out close to a plain delay
		from := oneLess[index/4%len(oneLess)].x
		return append(slices.Clone(from), 1-rng.Float64(), math.Pi*float64(rng.IntN(2)))
	}
	from := twoLess[index/4%len(twoLess)].x
	pairs := p.order - 2 - len(from)/2
	if index%2 == 0 && pairs >= 2 {
		return p.bounded(append(respaced(from[:2*pairs], index%4 == 0, rng), from[2*pairs:]...))
	}
	return p.movedToGap(slices.Concat([]float64{maxLogSigma, 0}, from), 0, false, rng)
}

// respaced adds a pair, and moves the others closer together to make room: all of them if evenly is set,
// and else the few around a random place.
func respaced(x []float64, evenly bool, rng *rand.Rand) []float64 {
	var angles, widths []float64
	pairs := slices.Collect(slices.Chunk(slices.Clone(x), 2))
	for _, pair := range pairs {
		pair[1] = math.Abs(math.Remainder(pair[1], 2*math.Pi))
	}
	slices.SortStableFunc(pairs, func(a, b []float64) int { return cmp.Compare(a[1], b[1]) })
	for _, pair := range pairs {
		widths, angles = append(widths, pair[0]), append(angles, pair[1])
	}
	first, last := 0, len(pairs)-1
	if !evenly {
		middle := rng.IntN(last)
		first, last = max(0, middle-2), min(last, middle+3)
	}
	out := slices.Concat(pairs[:first]...)
	scale := float64(last-first) / float64(last-first+1)
	for k := range last - first + 2 {
		at := float64(first) + float64(k)*scale
		i := min(int(at), last-1)
		between := func(v []float64) float64 { return v[i] + (at-float64(i))*(v[i+1]-v[i]) }
		out = append(out, between(widths)+math.Log(scale)/2, between(angles))
	}
	return append(out, slices.Concat(pairs[last+1:]...)...)
}
