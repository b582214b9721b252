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

// annealer is one run of simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983).
type annealer struct {
	*search
	rng              *rand.Rand
	current, best    []tuning
	score, bestScore float64
	// excerptOrder is the order in which they are tried. The one that last ruled out a design comes first.
	excerptOrder []int
	work         int // frames so far
	filter       kernel.Direct
	scratch      []kernel.Frame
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
	const lowestShare, highestShare, minQ, maxQ = 1e-4, 0.48, 0.1, 200
	return tuning{
		max(math.Log(lowestShare*s.RateHz), min(t.logHz, math.Log(highestShare*s.RateHz))),
		max(math.Log(minQ), min(t.logQ, math.Log(maxQ))),
	}
}

// randomTuning draws a centre, and a delay there of up to the limit.
func (a *annealer) randomTuning() tuning {
	const centreDecades, delayDecades = 2.6, 1.6
	hz := a.RateHz / 2 * math.Pow(10, -centreDecades*a.rng.Float64())
	seconds := a.maxDelaySamples / a.RateHz * math.Pow(10, -delayDecades*a.rng.Float64())
	return a.bounded(tuning{math.Log(hz), math.Log(seconds * hz * math.Pi / 2)})
}

// neighbour replaces one section, or moves one or all by a step of any size. A sharp one moves less in frequency.
func (a *annealer) neighbour() []tuning {
	next, chosen := slices.Clone(a.current), a.rng.IntN(len(a.current))
	kind, step := a.rng.IntN(10), math.Pow(10, -2*a.rng.Float64())
	for i, t := range next {
		switch {
		case kind < 2 && i == chosen:
			next[i] = a.randomTuning()
		case kind >= 2 && i == chosen || kind >= 7:
			width := min(1, math.Exp(-t.logQ))
			next[i] = a.bounded(tuning{t.logHz + step*width*a.rng.NormFloat64(), t.logQ + step*a.rng.NormFloat64()})
		}
	}
	return next
}

// peakUnder is a design's peak over the excerpts, or infinity once it passes a limit or delays too long.
// Most designs fail on the first excerpt, which is what makes the search quick.
func (a *annealer) peakUnder(tunings []tuning, limit float64) float64 {
	const setUpWork = 300
	cascade, peak := a.cascade(tunings), 0.0
	a.work += setUpWork
	for _, s := range cascade { // a first look, where the peaks of delay mostly are
		if cascade.At(s.Angle()).DelaySamples > a.maxDelaySamples {
			return math.Inf(1)
		}
	}
	for i, index := range a.excerptOrder {
		a.scratch = append(a.scratch[:0], a.excerpts[index]...)
		a.filter.Reset(cascade)
		a.filter.Process(a.scratch)
		a.work += len(a.scratch) * (1 + a.order) / 9
		both := peakOf(a.scratch[a.settlingFrames:])
		peak = max(peak, both[0], both[1])
		if peak >= limit {
			copy(a.excerptOrder[1:], a.excerptOrder[:i])
			a.excerptOrder[0] = index
			return math.Inf(1)
		}
	}
	return peak
}

func (a *annealer) try(tunings []tuning, limit float64) {
	score := a.peakUnder(tunings, limit)
	if math.IsInf(score, 1) {
		return
	}
	if score < a.bestScore {
		if _, samples := a.cascade(tunings).PeakDelay(); samples > a.maxDelaySamples {
			return
		}
		a.best, a.bestScore = tunings, score
	}
	a.current, a.score = tunings, score
}

// rescore includes the excerpts that were added, and goes back to the best design so far.
func (a *annealer) rescore() {
	for index := len(a.excerptOrder); index < len(a.excerpts); index++ {
		a.excerptOrder = append(a.excerptOrder, index)
	}
	a.bestScore = math.Inf(1)
	if a.best != nil {
		a.bestScore = a.peakUnder(a.best, math.Inf(1))
	}
	a.current, a.score = a.best, a.bestScore
}

// anneal does an amount of work, in frames, while it cools from a temperature to 0.
// The temperature is the share by which a step may typically make the peak worse.
func (a *annealer) anneal(ctx context.Context, work int, temperature float64) {
	fresh := a.best == nil
	for a.work = 0; a.work < work && ctx.Err() == nil; {
		if a.current == nil || fresh && a.work < work/8 {
			start := make([]tuning, (a.order+1)/2)
			for i := range start {
				start[i] = a.randomTuning()
			}
			a.try(start, a.score)
			continue
		}
		left := 1 - float64(a.work)/float64(work)
		a.try(a.neighbour(), a.score*(1+temperature*left*a.rng.ExpFloat64()))
	}
}
