package solve

import (
	"context"
	"math"
	"math/bits"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/stat"

	"apzexplorer/internal/compute/parallel"
	"apzexplorer/model"
)

// bestLayout tries numbers of pairs from just past the search's highest order up to maxPairs, and returns the layout
// with the least ripple. With none to try, that is infinite. The numbers are up to 3% apart, and do not depend on
// maxPairs, so that allowing more never gives a worse result.
func (t target) bestLayout(ctx context.Context, maxPairs int) (best model.Cascade, rippleSamples float64) {
	var counts []int
	for pairs := maxSearchOrder/2 + 1; pairs <= maxPairs; pairs += 1 << (bits.Len(uint(pairs)) - 6) {
		counts = append(counts, pairs)
	}
	var every13th []float64
	for part := range slices.Chunk(t.dense.omega, 13) {
		every13th = append(every13th, part[0])
	}
	sparse := t.sample(every13th)
	rippleSamples = math.Inf(1)
	for _, c := range parallel.Map(len(counts), func(i int) model.Cascade { return t.layout(ctx, counts[i], sparse) }) {
		if ripple := t.ripple(c); ripple < rippleSamples {
			best, rippleSamples = c, ripple
		}
	}
	return best, rippleSamples
}

// layout is the method of Abel and Smith (2006): the curve is cut into bands of area 2π, and each gets a pair as wide
// as itself. It tries a few widths, and a few numbers of pairs outside the band, which keep the delay up at its ends.
// The one whose miss varies least over a grid wins.
func (t target) layout(ctx context.Context, pairs int, grid delayGrid) (best model.Cascade) {
	leastVariance := math.Inf(1)
	for _, outside := range []int{0, 2, 4, 8} {
		if ctx.Err() != nil {
			return nil
		}
		edges := t.bandEdges(pairs, outside)
		for _, overlap := range []float64{0.6, 0.75, 0.85, 0.93} {
			c := make(model.Cascade, pairs)
			for i := range c {
				// At its band's edges, a pair's delay has fallen to the share overlap of its peak.
				eta := (1 - overlap*math.Cos((edges[i+1]-edges[i])/2)) / (1 - overlap)
				radius := min(eta-math.Sqrt(eta*eta-1), t.maxRadius)
				c[i] = model.NewSection(model.Pair, cmplx.Rect(radius, (edges[i]+edges[i+1])/2))
			}
			if variance := stat.Variance(grid.withCascade(c), nil); variance < leastVariance {
				best, leastVariance = c, variance
			}
		}
	}
	return best
}

// bandEdges cuts the band into equal areas, and goes on past each end by up to outside steps, where there is room.
func (t target) bandEdges(pairs, outside int) []float64 {
	low, high := t.dense.band()
	ownArea := math.Pi * t.areaInPoles(0)
	for below, above := outside, outside; ; {
		inside := pairs - below - above
		// Area that the curve does not need raises all of it. With too few pairs the curve is scaled down instead.
		areas := t.areas(max(0, (2*math.Pi*float64(inside)-ownArea)/(high-low)))
		edges := []float64{low}
		for k := 1; k <= inside; k++ {
			edges = append(edges, t.dense.omegaAtShare(areas, float64(k)/float64(inside)))
		}
		firstStep, lastStep := edges[1]-low, high-edges[inside-1]
		switch {
		case below > 0 && low < float64(below)*firstStep:
			below--
		case above > 0 && high+float64(above)*lastStep > math.Pi:
			above--
		default:
			for k := range below {
				edges = slices.Insert(edges, 0, low-float64(k+1)*firstStep)
			}
			for k := range above {
				edges = append(edges, high+float64(k+1)*lastStep)
			}
			return edges
		}
	}
}
