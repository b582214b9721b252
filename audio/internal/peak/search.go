// Package peak searches for the all-pass that lowers a sound's peak the most.
//
// Only a few parts of a sound can decide its peak, so the search works on excerpts. After each round the best
// designs are run over the whole sound, and the places where they peak join the excerpts. Effort is counted in frames,
// not in time, so that the answer is always the same.
//
// It may import model, the audio kernel, and internal packages for sound files and computing. Start at [Spool.Lower].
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
	order           int
	maxDelaySamples float64
	// An excerpt is some frames in which the filter settles, and then a segment whose peak counts.
	// The filter runs in stereo, so each excerpt holds two unrelated segments.
	settlingFrames, segmentFrames int
	excerpts                      [][]kernel.Frame
	excerpted                     map[segment]bool
}

// rounds keeps fewer annealers each time, so that each does more work, at a lower temperature.
var rounds = []struct {
	annealers   int
	temperature float64
}{{24, 0.03}, {12, 0.02}, {6, 0.015}, {4, 0.01}, {2, 0.003}, {2, 0.001}}

// ladder lists the orders that are searched, and the work of one round at each, in frames. To search every order
// would take too long, and low orders have few enough unknowns to need less work.
var ladder = []struct{ order, work int }{
	{1, 0.3e6}, {2, 1e6}, {3, 1.5e6}, {4, 5e6}, {6, 8e6}, {8, fullWork}, {10, fullWork / 2}, {12, fullWork},
	{16, fullWork},
}

const fullWork = 28e6

// Lower searches within an order and a longest group delay. It takes the best of all the ladder's orders up to the
// one asked for. The search at each is always the same, so asking for a higher order can never give a worse result.
func (s *Spool) Lower(ctx context.Context, order int, maxDelaySeconds float64, progress func(float64)) (Result, error) {
	const longestSeconds, minFrames = 0.1, 64 // the excerpts grow with the delay
	base := search{Spool: s, maxDelaySamples: min(maxDelaySeconds, longestSeconds) * s.RateHz}
	base.settlingFrames = max(minFrames, int(2.5*base.maxDelaySamples))
	base.segmentFrames = max(minFrames, int(2*base.maxDelaySamples))
	before, err := s.measure(ctx, nil, base.segmentFrames, true)
	if err != nil {
		return Result{}, err
	}
	if before.Sample == 0 {
		return Result{}, errors.New("it is silent")
	}
	steps, totalWork, doneWork := ladder, 0, 0
	for steps[len(steps)-1].order > order {
		steps = steps[:len(steps)-1]
	}
	for _, step := range steps {
		totalWork += step.work * (len(rounds) + 1) // the extra share is for the true peak at the end
	}
	var all []checked
	for _, step := range steps {
		search := base
		search.order, search.excerpted = step.order, map[segment]bool{}
		found, err := search.run(ctx, before, step.work, func() {
			doneWork += step.work
			progress(float64(doneWork) / float64(totalWork))
		})
		if err != nil {
			return Result{}, err
		}
		all = append(all, found...)
	}
	result, err := base.choose(ctx, before, all)
	if err != nil {
		return Result{}, err
	}
	return result, base.addWaveforms(&result)
}

// checked is a design that has been run over the whole sound.
type checked struct {
	cascade model.Cascade
	levels  Levels
	err     error
}

func bySamplePeak(a, b checked) int { return cmp.Compare(a.levels.Sample, b.levels.Sample) }

// choose returns the design with the lowest sample peak, of those that do not raise the true peak.
func (s *search) choose(ctx context.Context, before Levels, all []checked) (Result, error) {
	slices.SortStableFunc(all, bySamplePeak)
	for _, c := range slices.CompactFunc(all, func(a, b checked) bool { return slices.Equal(a.cascade, b.cascade) }) {
		if c.levels.Sample >= before.Sample {
			break
		}
		after, err := s.measure(ctx, c.cascade, s.segmentFrames, true)
		if err != nil || after.True <= before.True {
			return Result{Cascade: c.cascade, Before: before, After: after}, err
		}
	}
	return Result{Before: before, After: before}, nil
}

// run searches at one order, and returns every design that it ran over the whole sound.
func (s *search) run(ctx context.Context, before Levels, workPerRound int, roundDone func()) ([]checked, error) {
	const firstSegments, longSoundSamples = 12, 1 << 21
	var segments []segment
	for _, loud := range before.loudest[:min(len(before.loudest), firstSegments)] {
		next := segment{channel: loud.channel, from: loud.from + s.segmentFrames} // the filter delays a peak
		segments = append(segments, loud, next)
	}
	var annealers []*annealer
	for i := range rounds[0].annealers {
		annealers = append(annealers, &annealer{search: s, rng: rand.New(rand.NewPCG(uint64(i), 0))})
	}
	// A pass over a long sound costs more than a short round, so only two such rounds end with one.
	fewerChecks := s.frames*s.channels > longSoundSamples && workPerRound < fullWork
	byScore := func(a, b *annealer) int { return cmp.Compare(a.bestScore, b.bestScore) }
	var seen []checked
	for number, round := range rounds {
		if err := s.addExcerpts(segments); err != nil {
			return nil, err
		}
		for _, c := range annealers {
			c.rescore()
		}
		slices.SortStableFunc(annealers, byScore)
		annealers, segments = annealers[:round.annealers], nil
		workEach := workPerRound / len(annealers)
		parallel.Do(len(annealers), func(i int) { annealers[i].anneal(ctx, workEach, round.temperature) })
		slices.SortStableFunc(annealers, byScore)
		roundDone()
		if fewerChecks && number != 1 && number != len(rounds)-1 {
			continue
		}
		for i, best := range parallel.Map(2, func(i int) checked { return s.check(ctx, annealers[i].best) }) {
			if best.err != nil {
				return nil, best.err
			}
			const margin = 0.9
			seen = append(seen, best)
			segments = append(segments, slices.DeleteFunc(best.levels.loudest, func(loud segment) bool {
				return loud.level < margin*annealers[i].bestScore
			})...)
		}
	}
	return seen, nil
}

func (s *search) check(ctx context.Context, tunings []tuning) checked {
	c := checked{cascade: s.cascade(tunings)}
	c.levels, c.err = s.measure(ctx, c.cascade, s.segmentFrames, false)
	return c
}

// addExcerpts makes excerpts of the segments that are new.
func (s *search) addExcerpts(segments []segment) error {
	r, frames, side := reader{Spool: s.Spool}, make([]kernel.Frame, s.settlingFrames+s.segmentFrames), 0
	for _, loud := range segments {
		loud.level = 0
		if s.excerpted[loud] {
			continue
		}
		s.excerpted[loud] = true
		if side == 0 {
			s.excerpts = append(s.excerpts, make([]kernel.Frame, len(frames)))
		}
		r.read(frames, loud.from-s.settlingFrames, loud.channel)
		for i, frame := range frames {
			s.excerpts[len(s.excerpts)-1][i][side] = frame[0]
		}
		side = 1 - side
	}
	return r.err
}

// addWaveforms fills in the sound around its worst peak, dry and filtered.
func (s *search) addWaveforms(result *Result) error {
	worst, r := result.Before.loudest[0], reader{Spool: s.Spool}
	from, settling := worst.from-s.segmentFrames/4, 4*s.settlingFrames
	frames := make([]kernel.Frame, settling+2*s.segmentFrames)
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
