// Package peak searches for the all-pass that lowers a sound's peak the most.
//
// Only a few stretches of a sound can decide its peak, so the search works on excerpts. After each round the leaders
// are run over the whole sound, and wherever they peak there joins the excerpts. Effort is counted in frames, not in
// time, so that the answer is always the same.
package peak

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"apzexplorer/audio/internal/kernel"
	"apzexplorer/internal/compute/parallel"
	"apzexplorer/model"
)

// Result is the best that was found. It has no sections if nothing was both lower and no higher in true peak.
type Result struct {
	Cascade       model.Cascade
	Before, After Levels
	// Dry and Filtered are one channel around the sound's worst peak, from FromSeconds.
	Dry, Filtered []float64
	FromSeconds   float64
}

type search struct {
	*Spool
	order       int
	mostSamples float64
	// An excerpt has lead frames in which the filter settles, and then a stretch that counts.
	// Each side of it is a spot of its own.
	lead, stretch int
	excerpts      [][]kernel.Frame
	taken         map[spot]bool
}

// rounds halves the climbers, and doubles the work of each, as they cool.
var rounds = []struct {
	climbers int
	heat     float64
}{{24, 0.03}, {12, 0.02}, {6, 0.015}, {4, 0.01}, {2, 0.003}, {2, 0.001}}

const workPerRound = 28e6

// Lower searches within an order and a longest group delay.
func (s *Spool) Lower(ctx context.Context, order int, mostSeconds float64, progress func(float64)) (Result, error) {
	const longestSeconds, leastFrames = 0.1, 64 // the excerpts grow with the delay
	search := &search{
		Spool: s, order: order, mostSamples: min(mostSeconds, longestSeconds) * s.RateHz, taken: map[spot]bool{},
	}
	search.lead = max(leastFrames, int(2.5*search.mostSamples))
	search.stretch = max(leastFrames, int(2*search.mostSamples))
	before, err := s.measure(ctx, nil, search.stretch, true)
	if err != nil {
		return Result{}, err
	}
	if before.Sample == 0 {
		return Result{}, errors.New("it is silent")
	}
	finalists, err := search.run(ctx, before, progress)
	if err != nil {
		return Result{}, err
	}
	result := Result{Before: before, After: before}
	for _, f := range finalists {
		if f.levels.Sample < result.After.Sample && f.levels.True <= before.True {
			result.Cascade, result.After = f.cascade, f.levels
		}
	}
	return result, search.showWorst(&result)
}

// checked is a design that has been run over the whole sound.
type checked struct {
	cascade model.Cascade
	levels  Levels
	err     error
}

func (s *search) run(ctx context.Context, before Levels, progress func(float64)) ([]checked, error) {
	var spots []spot
	for _, loud := range before.loudest[:min(len(before.loudest), 12)] {
		spots = append(spots, loud, spot{channel: loud.channel, from: loud.from + s.stretch}) // a peak comes out later
	}
	var climbers []*climber
	for i := range rounds[0].climbers {
		climbers = append(climbers, &climber{search: s, rng: rand.New(rand.NewPCG(uint64(i), 0))})
	}
	byScore := func(a, b *climber) int { return cmp.Compare(a.bestScore, b.bestScore) }
	var seen []checked
	for number, round := range rounds {
		if err := s.take(spots); err != nil {
			return nil, err
		}
		for _, c := range climbers {
			c.rescore()
		}
		slices.SortStableFunc(climbers, byScore)
		climbers = climbers[:round.climbers]
		parallel.Do(len(climbers), func(i int) { climbers[i].climb(ctx, workPerRound/len(climbers), round.heat) })
		slices.SortStableFunc(climbers, byScore)
		leaders := s.check(ctx, [2]model.Cascade{s.cascade(climbers[0].best), s.cascade(climbers[1].best)}, false)
		spots = nil
		for i, leader := range leaders {
			if leader.err != nil {
				return nil, leader.err
			}
			const margin = 0.9
			spots = append(spots, slices.DeleteFunc(leader.levels.loudest, func(loud spot) bool {
				return loud.level < margin*climbers[i].bestScore
			})...)
		}
		seen = append(seen, leaders...)
		progress(float64(number+1) / float64(len(rounds)+1))
	}
	slices.SortStableFunc(seen, func(a, b checked) int { return cmp.Compare(a.levels.Sample, b.levels.Sample) })
	if seen[0].levels.Sample >= before.Sample {
		return nil, nil
	}
	finalists := s.check(ctx, [2]model.Cascade{seen[0].cascade, seen[1].cascade}, true)
	return finalists, errors.Join(finalists[0].err, finalists[1].err)
}

func (s *search) check(ctx context.Context, cascades [2]model.Cascade, withTrue bool) []checked {
	return parallel.Map(len(cascades), func(i int) checked {
		levels, err := s.measure(ctx, cascades[i], s.stretch, withTrue)
		return checked{cascades[i], levels, err}
	})
}

// take makes excerpts of the spots that are new.
func (s *search) take(spots []spot) error {
	r, frames, side := reader{Spool: s.Spool}, make([]kernel.Frame, s.lead+s.stretch), 0
	for _, loud := range spots {
		loud.level = 0
		if s.taken[loud] {
			continue
		}
		s.taken[loud] = true
		if side == 0 {
			s.excerpts = append(s.excerpts, make([]kernel.Frame, len(frames)))
		}
		r.read(frames, loud.from-s.lead, loud.channel)
		for i, frame := range frames {
			s.excerpts[len(s.excerpts)-1][i][side] = frame[0]
		}
		side = 1 - side
	}
	return r.err
}

func (s *search) showWorst(result *Result) error {
	worst, r := result.Before.loudest[0], reader{Spool: s.Spool}
	from, settling := worst.from-s.stretch/4, 4*s.lead
	frames := make([]kernel.Frame, settling+2*s.stretch)
	r.read(frames, from-settling, worst.channel)
	left := func() (samples []float64) {
		for _, frame := range frames[settling:] {
			samples = append(samples, frame[0])
		}
		return samples
	}
	result.Dry, result.FromSeconds = left(), math.Max(0, float64(from)/s.RateHz)
	var filter kernel.Direct
	filter.Reset(result.Cascade)
	filter.Process(frames)
	result.Filtered = left()
	return r.err
}
