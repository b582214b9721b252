package solve

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"apzexplorer/internal/compute/parallel"
	"apzexplorer/model"
)

// candidate is one set of poles, and the ripple that it leaves.
type candidate struct {
	x             []float64 // the unknowns: see [problem]
	rippleSamples float64
}

// Searching every order thoroughly would take too long. Above everyOrderUpTo only even orders are searched, and
// most orders get a quick search, which relies on adding poles to the best of the orders just below.
const everyOrderUpTo = 16

var thoroughOrders = []int{8, 16, 32}

// searchOrders takes the orders from 1 to the highest in turn, and returns the best all-pass of them all. What is done
// at one order does not depend on which is the highest, so asking for a higher order can never give a worse result.
// progress may be nil.
func (p *problem) searchOrders(ctx context.Context, highestOrder int, progress func(float64)) model.Cascade {
	const enoughSamples = flatSamples / 10
	var best model.Cascade
	byOrder := make(map[int][]candidate)
	leastRipple := p.ripple(nil)
	for order := 1; order <= highestOrder && leastRipple > enoughSamples && ctx.Err() == nil; order++ {
		if order > everyOrderUpTo && order%2 == 1 {
			continue
		}
		q := p.atOrder(order)
		byOrder[order] = q.search(ctx, byOrder[order-1], byOrder[order-2])
		cascade := q.cascade(byOrder[order][0].x)
		if ripple := q.ripple(cascade); ripple < (1-leastGain)*leastRipple {
			best, leastRipple = cascade, ripple
		}
		if progress != nil {
			progress(float64(order*order) / float64(highestOrder*highestOrder))
		}
	}
	return best
}

// leastGain is the share by which a higher order must lower the ripple to be worth its delay.
const leastGain = 1e-3

// round is one step of a search: it refines a number of starts, each with so many steps at each sharpness.
type round struct {
	size      int
	start     func(i int, rng *rand.Rand) []float64
	sharpness []float64
	steps     int
}

// search returns the candidates of one order, the best first. It refines many starts a little, and then the best few
// further. In between it tries moving one pole of the best to where delay is most lacking, which descent alone cannot
// do. oneLess and twoLess are the candidates of the two orders below, if those were searched.
func (p *problem) search(ctx context.Context, oneLess, twoLess []candidate) []candidate {
	var best []candidate
	fresh := func(i int, rng *rand.Rand) []float64 { return p.start(i+p.order/2, rng) }
	grown := func(i int, rng *rand.Rand) []float64 { return p.grown(i, oneLess, twoLess, rng) }
	relocated := func(i int, rng *rand.Rand) []float64 { return p.relocated(i, best, rng) }
	kept := func(i int, _ *rand.Rand) []float64 { return slices.Clone(best[i%len(best)].x) }

	count := max(2, min(24, 160/p.order))
	rounds := []round{
		{count, fresh, []float64{2, 12}, 25},
		{max(count/2, 2), grown, []float64{4, 12}, 20},
		{count / 4 * 2, relocated, []float64{4, 12}, 40},
		{max(1, count/6), kept, []float64{12, 40, 150}, 30},
	}
	seed, finalists, finalSteps := 8*p.order, 1, min(250, 1200/p.order)
	if slices.Contains(thoroughOrders, p.order) {
		count, steps := max(16, min(80, 1024/p.order)), func(n int) int { return n * (8 + p.order/4) / 8 }
		move := round{count / 2, relocated, []float64{4, 12}, steps(40)}
		rounds = []round{
			{count, p.start, []float64{2, 12}, steps(30)}, move, move, move, {2, grown, move.sharpness, move.steps},
			{count / 6, kept, []float64{12, 40, 150}, steps(150)},
		}
		seed, finalists, finalSteps = 0, 2, 250
	}
	for number, r := range rounds {
		best = ranked(append(parallel.Map(r.size, func(i int) candidate {
			x := r.start(i, rand.New(rand.NewPCG(uint64(seed+number), uint64(i))))
			newDescent(p, p.coarse, len(x)).run(ctx, x, r.sharpness, r.steps)
			return candidate{x, p.ripple(p.cascade(x))}
		}), best...))
	}
	return ranked(append(parallel.Map(finalists, func(i int) candidate {
		return p.finish(ctx, best[i%len(best)].x, finalSteps)
	}), best...))
}

// ranked sorts the best first, and keeps one of those that found the same minimum.
func ranked(all []candidate) []candidate {
	slices.SortStableFunc(all, func(a, b candidate) int { return cmp.Compare(a.rippleSamples, b.rippleSamples) })
	return slices.CompactFunc(all, func(a, b candidate) bool {
		return max(a.rippleSamples, b.rippleSamples) < min(a.rippleSamples, b.rippleSamples)*1.001
	})
}

// finish raises the sharpness until the descent minimises the true peak-to-peak ripple.
// Each pass adds to the grid the extremes that fell between its points.
func (p *problem) finish(ctx context.Context, start []float64, steps int) candidate {
	x, grid := slices.Clone(start), p.coarse
	best := candidate{slices.Clone(x), p.ripple(p.cascade(x))}
	for _, sharpness := range []float64{150, 600, 2500, 10000, 10000} {
		if ctx.Err() != nil {
			break
		}
		grid = p.sample(append(p.turningPoints(p.cascade(x)), grid.omega...))
		newDescent(p, grid, len(x)).run(ctx, x, []float64{sharpness}, steps)
		if ripple := p.ripple(p.cascade(x)); ripple < best.rippleSamples {
			best = candidate{slices.Clone(x), ripple}
		}
	}
	return best
}
