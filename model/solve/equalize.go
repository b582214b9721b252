package solve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"

	"apzexplorer/internal/compute/parallel"
	"apzexplorer/model"
)

// Limits and defaults of the equaliser.
const (
	maxEqualizerOrder = 64
	DefaultMaxRadius  = 0.9999
)

// flatSamples is a ripple that only rounding makes.
const flatSamples = 1e-3

// Equalizer asks for the all-pass that makes a reference's group delay flattest over its band.
type Equalizer struct {
	Order     int
	MaxRadius float64
	// Progress, if set, is called with the fraction done, from several goroutines but never at once.
	Progress func(float64)
}

// Equalized is the equaliser's answer. Ripple is peak to peak, over the band.
type Equalized struct {
	Design model.Design
	// Improved is false when no all-pass of the order helps. The design then has no sections.
	Improved                                  bool
	BeforeSamples, AfterSamples, AddedSamples float64
}

// String reports the result in a sentence.
func (e Equalized) String() string {
	ms := 1000 / e.Design.SampleRate
	if e.BeforeSamples < flatSamples {
		return "The reference's group delay is already flat over the band, so no sections were added."
	}
	if !e.Improved {
		return fmt.Sprintf(
			"The equaliser cannot improve the ripple of %.4g samples (%.4g ms), so it added no sections. "+
				"Try a higher order, a narrower band or a larger radius.", e.BeforeSamples, e.BeforeSamples*ms)
	}
	return fmt.Sprintf(
		"Ripple before: %.4g samples (%.4g ms). After: %.4g samples (%.4g ms). Delay added: "+
			"%.4g samples (%.4g ms) on average.",
		e.BeforeSamples, e.BeforeSamples*ms, e.AfterSamples, e.AfterSamples*ms, e.AddedSamples, e.AddedSamples*ms)
}

// Solve minimises the peak-to-peak group delay of the reference and the all-pass together.
// The same question always gets the same answer, whatever the number of cores.
func (e Equalizer) Solve(ctx context.Context, ref *model.Reference, rateHz float64) (Equalized, error) {
	d := model.New(rateHz)
	d.Reference = ref
	if err := e.Check(ref, rateHz); err != nil {
		return Equalized{}, err
	}
	delayAt := func(omega float64) float64 { return ref.At(omega, rateHz).DelaySamples }
	p := newProblem(delayAt, bandGrid(d, 8001), e.Order, e.MaxRadius)
	out := Equalized{Design: d, BeforeSamples: p.ripple(nil)}
	out.AfterSamples = out.BeforeSamples
	if out.BeforeSamples < flatSamples {
		return out, nil
	}
	best, err := e.search(ctx, p)
	if err != nil {
		return Equalized{}, err
	}
	cascade := p.tidied(p.cascade(best.x))
	if after := p.ripple(cascade); after < 0.99*out.BeforeSamples {
		out.Improved, out.AfterSamples, out.Design.Sections = true, after, cascade
		low, high := p.dense.omega[0], p.dense.omega[len(p.dense.omega)-1]
		out.AddedSamples = (cascade.At(low).PhaseRad - cascade.At(high).PhaseRad) / (high - low)
	}
	return out, nil
}

// Check reports what Solve would refuse, without solving.
func (e Equalizer) Check(ref *model.Reference, rateHz float64) error {
	d := model.New(rateHz)
	d.Reference = ref
	switch {
	case d.Reference == nil:
		return errors.New("there is no reference filter to equalise")
	case e.Order < 1 || e.Order > maxEqualizerOrder:
		return fmt.Errorf("the equaliser's order must be from 1 to the limit of %d, not %d", maxEqualizerOrder, e.Order)
	case !(e.MaxRadius > 0 && e.MaxRadius < 1):
		return fmt.Errorf("the largest radius must lie above 0 and below 1, not %g", e.MaxRadius)
	}
	if err := d.Validate(); err != nil {
		return err
	}
	return CheckBand(d)
}

// candidate is one set of poles and its score.
type candidate struct {
	x     []float64
	score float64
}

// search refines many starts a little, then the best few further. In between it tries moving one
// pole of the leaders to where delay is most lacking, which descent alone cannot do.
func (e Equalizer) search(ctx context.Context, p *problem) (candidate, error) {
	count := max(16, min(80, 1024/e.Order))
	rounds := []struct {
		size      int
		seed      func(i int, leaders []candidate, rng *rand.Rand) []float64
		sharpness []float64
		steps     int
	}{
		{count, func(i int, _ []candidate, rng *rand.Rand) []float64 { return p.start(i, rng) }, []float64{2, 12}, 30},
		{count / 2, p.relocated, []float64{4, 12}, 40},
		{count / 2, p.relocated, []float64{4, 12}, 40},
		{count / 2, p.relocated, []float64{4, 12}, 40},
		{count / 6, func(i int, leaders []candidate, _ *rand.Rand) []float64 {
			return slices.Clone(leaders[i%len(leaders)].x)
		}, []float64{12, 40, 150}, 150},
	}
	const finalists = 2
	total, done := finalists*8, 0
	for _, round := range rounds {
		total += round.size
	}
	var mu sync.Mutex
	advance := func(by int) {
		mu.Lock()
		defer mu.Unlock()
		done += by
		if e.Progress != nil {
			e.Progress(float64(done) / float64(total))
		}
	}
	var leaders []candidate
	for number, round := range rounds {
		found := parallel.Map(round.size, func(i int) candidate {
			x := round.seed(i, leaders, rand.New(rand.NewPCG(uint64(number), uint64(i))))
			newDescent(p, p.coarse, len(x)).run(ctx, x, round.sharpness, round.steps*(8+e.Order/4)/8)
			advance(1)
			return candidate{x, p.ripple(p.cascade(x))}
		})
		leaders = ranked(append(found, leaders...))
	}
	finished := parallel.Map(finalists, func(i int) candidate {
		defer advance(8)
		return p.finish(ctx, leaders[i%len(leaders)].x)
	})
	return ranked(finished)[0], ctx.Err()
}

// ranked sorts the best first, and keeps one of those that found the same minimum.
func ranked(all []candidate) []candidate {
	slices.SortStableFunc(all, func(a, b candidate) int { return cmp.Compare(a.score, b.score) })
	return slices.CompactFunc(all, func(a, b candidate) bool {
		return max(a.score, b.score) < min(a.score, b.score)*1.001
	})
}

// finish sharpens towards true minimax. Each pass adds to the grid the extremes that fell between its points.
func (p *problem) finish(ctx context.Context, start []float64) candidate {
	x, grid := slices.Clone(start), p.coarse
	best := candidate{slices.Clone(x), p.ripple(p.cascade(x))}
	for _, sharpness := range []float64{150, 600, 2500, 10000, 10000} {
		if ctx.Err() != nil {
			break
		}
		grid = p.sample(append(p.extremes(p.cascade(x)), grid.omega...))
		newDescent(p, grid, len(x)).run(ctx, x, []float64{sharpness}, 250)
		if score := p.ripple(p.cascade(x)); score < best.score {
			best = candidate{slices.Clone(x), score}
		}
	}
	return best
}
