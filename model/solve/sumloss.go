package solve

import (
	"errors"
	"math"
	"math/cmplx"

	"apzexplorer/internal/analysis"
	"apzexplorer/model"
)

// lossPoints is how many frequencies, evenly spaced in pitch, a band is scored on.
const lossPoints = 400

// Loss is how far the sum of two paths falls below the best that their levels allow, over a band:
// 20·log10(|a + b|/(|a| + |b|)), which is 0 where they are in phase.
type Loss struct {
	MeanDB, WorstDB, WorstHz float64
}

// overlap is two references on the points of their band.
type overlap struct {
	omega []float64
	// apart is the phase of A less that of B, as a point on the unit circle.
	apart []complex128
	// weight is 2|a||b|/(|a| + |b|)², so that the loss in power is 1 − weight·(1 − cos apart).
	weight []float64
}

func newOverlap(d model.Design) overlap {
	high := min(d.Omega(d.Reference.HighHz), math.Pi)
	low := min(max(d.Omega(d.Reference.LowHz), high/1e4), high)
	o := overlap{omega: model.Grid(low, high, lossPoints, true, nil)}
	refA, refB := *d.Reference, *d.ReferenceB
	refA.SmoothingOctaves, refB.SmoothingOctaves = 0, 0 // it is slow, and only the delay has it
	for _, w := range o.omega {
		a, b := refA.At(w, d.SampleRate), refB.At(w, d.SampleRate)
		o.apart = append(o.apart, cmplx.Rect(1, a.PhaseRad-b.PhaseRad))
		o.weight = append(o.weight, likeness(a.MagnitudeDB()-b.MagnitudeDB()))
	}
	return o
}

func likeness(differenceDB float64) float64 {
	ratio := math.Pow(10, -math.Abs(differenceDB)/20)
	return 2 * ratio / ((1 + ratio) * (1 + ratio))
}

// power is what is left of the best sum. The floor keeps a perfect null finite.
func power(weight, cosApart float64) float64 { return max(1-weight*(1-cosApart), 1e-12) }

// loss scores a design's paths, with A later by some extra samples.
func (o overlap) loss(d model.Design, extraSamples float64) Loss {
	a, b := d.Cascade(model.PathA), d.Cascade(model.PathB)
	var l Loss
	for i, w := range o.omega {
		turn := a.At(w).PhaseRad - b.At(w).PhaseRad - w*extraSamples
		if d.Output == model.OutputDifference {
			turn += math.Pi
		}
		db := 10 * math.Log10(power(o.weight[i], real(o.apart[i]*cmplx.Rect(1, turn))))
		l.MeanDB += db / lossPoints
		if db < l.WorstDB || i == 0 {
			l.WorstDB, l.WorstHz = db, d.Hz(w)
		}
	}
	return l
}

// SumLoss scores a design that has both references, over the band of path A's. It is quick enough to follow a drag.
func SumLoss(d model.Design) Loss { return newOverlap(d).loss(d, 0) }

// SharedBand finds where two references are of like level, which is where their phases matter.
// Of several such stretches it takes the loudest, so that two noise floors do not count.
func SharedBand(a, b *model.Reference, rateHz float64) (lowHz, highHz float64, err error) {
	lowHz, highHz, like, err := analysis.SharedBand(a, b, rateHz)
	if err == nil && !like {
		return 0, 0, errors.New("the two references are nowhere of like level; check their levels, or give the band")
	}
	return lowHz, highHz, err
}
