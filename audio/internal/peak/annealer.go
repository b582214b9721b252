package peak

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"apzexplorer/audio/internal/kernel"
	"apzexplorer/model"
)

// tuning is the logarithms of a section's centre in hertz, and of its Q.
type tuning struct{ logHz, logQ float64 }

// climber is one run of simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983).
type climber struct {
	*search
	rng              *rand.Rand
	now, best        []tuning
	score, bestScore float64
	// turn is the order in which the excerpts are tried: the one that last spoke against a design comes first.
	turn    []int
	work    int // frames so far
	filter  kernel.Direct
	scratch []kernel.Frame
}

// cascade makes the sections. With an odd order, the last tuning is a real pole's.
func (s *search) cascade(tunings []tuning) (c model.Cascade) {
	for i, t := range tunings {
		if hz := math.Exp(t.logHz); 2*i+1 == s.order {
			section, _ := model.FirstOrder(hz, s.RateHz) // bounded keeps the values valid
			c = append(c, section)
		} else {
			sections, _ := model.Biquad(hz, math.Exp(t.logQ), s.RateHz)
			c = append(c, sections...)
		}
	}
	return c
}

func (s *search) bounded(t tuning) tuning {
	const lowestShare, highestShare, leastQ, mostQ = 1e-4, 0.48, 0.1, 200
	return tuning{
		max(math.Log(lowestShare*s.RateHz), min(t.logHz, math.Log(highestShare*s.RateHz))),
		max(math.Log(leastQ), min(t.logQ, math.Log(mostQ))),
	}
}

// randomTuning draws a centre, and a delay there of up to the limit.
func (c *climber) randomTuning() tuning {
	const centreDecades, delayDecades = 2.6, 1.6
	hz := c.RateHz / 2 * math.Pow(10, -centreDecades*c.rng.Float64())
	seconds := c.mostSamples / c.RateHz * math.Pow(10, -delayDecades*c.rng.Float64())
	return c.bounded(tuning{math.Log(hz), math.Log(seconds * hz * math.Pi / 2)})
}

// neighbour replaces one section, or moves one or all by a step of any size. A sharp one moves less in frequency.
func (c *climber) neighbour() []tuning {
	next, chosen := slices.Clone(c.now), c.rng.IntN(len(c.now))
	kind, step := c.rng.IntN(10), math.Pow(10, -2*c.rng.Float64())
	for i, t := range next {
		switch {
		case kind < 2 && i == chosen:
			next[i] = c.randomTuning()
		case kind >= 2 && i == chosen || kind >= 7:
			width := min(1, math.Exp(-t.logQ))
			next[i] = c.bounded(tuning{t.logHz + step*width*c.rng.NormFloat64(), t.logQ + step*c.rng.NormFloat64()})
		}
	}
	return next
}

// peakUnder is a design's peak over the excerpts, or infinity once it passes a limit or delays too long.
// Most designs fail on the first excerpt, which is what makes the search quick.
func (c *climber) peakUnder(tunings []tuning, limit float64) float64 {
	const setUpWork = 300
	cascade, peak := c.cascade(tunings), 0.0
	c.work += setUpWork
	for _, s := range cascade { // a first look, where the peaks of delay mostly are
		if cascade.At(s.Angle()).DelaySamples > c.mostSamples {
			return math.Inf(1)
		}
	}
	for i, index := range c.turn {
		c.scratch = append(c.scratch[:0], c.excerpts[index]...)
		c.filter.Reset(cascade)
		c.filter.Process(c.scratch)
		c.work += len(c.scratch) * (1 + c.order) / 9
		both := peakOf(c.scratch[c.lead:])
		peak = max(peak, both[0], both[1])
		if peak >= limit {
			copy(c.turn[1:], c.turn[:i])
			c.turn[0] = index
			return math.Inf(1)
		}
	}
	return peak
}

func (c *climber) try(tunings []tuning, limit float64) {
	score := c.peakUnder(tunings, limit)
	if math.IsInf(score, 1) {
		return
	}
	if score < c.bestScore {
		if _, samples := c.cascade(tunings).PeakDelay(); samples > c.mostSamples {
			return
		}
		c.best, c.bestScore = tunings, score
	}
	c.now, c.score = tunings, score
}

// rescore takes up the excerpts that were added, and goes back to the best design so far.
func (c *climber) rescore() {
	for index := len(c.turn); index < len(c.excerpts); index++ {
		c.turn = append(c.turn, index)
	}
	c.bestScore = math.Inf(1)
	if c.best != nil {
		c.bestScore = c.peakUnder(c.best, math.Inf(1))
	}
	c.now, c.score = c.best, c.bestScore
}

// climb does so much work, as it cools from a heat: the share by which a step may make the peak worse.
func (c *climber) climb(ctx context.Context, work int, heat float64) {
	fresh := c.best == nil
	for c.work = 0; c.work < work && ctx.Err() == nil; {
		if c.now == nil || fresh && c.work < work/8 {
			start := make([]tuning, (c.order+1)/2)
			for i := range start {
				start[i] = c.randomTuning()
			}
			c.try(start, c.score)
			continue
		}
		left := 1 - float64(c.work)/float64(work)
		c.try(c.neighbour(), c.score*(1+heat*left*c.rng.ExpFloat64()))
	}
}
