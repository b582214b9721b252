package model

import (
	"math"
	"math/cmplx"
	"slices"
)

// Weights returns the gains with which paths A and B reach the left and right channels.
func (d Design) Weights() (a, b [2]float64) {
	switch d.Output {
	case OutputSum:
		return [2]float64{d.Mix, d.Mix}, [2]float64{1 - d.Mix, 1 - d.Mix}
	case OutputDifference:
		return [2]float64{d.Mix, d.Mix}, [2]float64{d.Mix - 1, d.Mix - 1}
	case OutputSplit:
		return [2]float64{1, 0}, [2]float64{0, 1}
	default:
		return [2]float64{1, 1}, [2]float64{}
	}
}

// Combine turns the two paths' responses at omega into the output's, feedback included.
// For [OutputSplit] that is the left channel relative to the right.
func (d Design) Combine(omega float64, a, b Point) Point {
	// slope is j·H′/H of path A: its real part is the group delay.
	slope := complex(a.DelaySamples, 0)
	if g := d.Feedback(); g != 0 {
		loop := cmplx.Rect(g*a.Gain, a.PhaseRad-omega)
		slope += (slope + 1) * loop / (1 - loop)
		a = Point{a.Gain * math.Sqrt(1-g*g) / cmplx.Abs(1-loop), a.PhaseRad - cmplx.Phase(1-loop), real(slope)}
	}
	switch d.Output {
	case OutputA:
		return a
	case OutputSplit:
		return a.Times(Point{1 / b.Gain, -b.PhaseRad, -b.DelaySamples})
	case OutputDifference:
		b.PhaseRad += math.Pi
	case OutputSum:
	}
	if d.Mix == evenMix && d.Feedback() == 0 {
		// The zeros lie on the circle. This form has no 0/0 there, and flips by 180° at each.
		swing := math.Cos((a.PhaseRad - b.PhaseRad) / 2)
		out := Point{
			cmplx.Abs(a.Value()+b.Value()) / 2, (a.PhaseRad + b.PhaseRad) / 2, (a.DelaySamples + b.DelaySamples) / 2,
		}
		if swing < 0 {
			out.PhaseRad += math.Pi
		}
		return out
	}
	a.Gain, b.Gain = a.Gain*d.Mix, b.Gain*(1-d.Mix)
	sum, lead := a.Value()+b.Value(), a
	if b.Gain > a.Gain {
		lead = b
	}
	if sum == 0 {
		return Point{0, lead.PhaseRad, lead.DelaySamples}
	}
	delay := real((slope*a.Value() + complex(b.DelaySamples, 0)*b.Value()) / sum)
	return Point{cmplx.Abs(sum), lead.PhaseRad + cmplx.Phase(sum/lead.Value()), delay}
}

// OutputAt returns the response of what is heard; see [Design.Combine].
func (d Design) OutputAt(omega float64) Point {
	return d.Combine(omega, d.Cascade(PathA).At(omega), d.Cascade(PathB).At(omega))
}

// Notches lists, lowest first, at most limit frequencies at which the paths of a sum or
// difference oppose each other. 0 Hz and Nyquist are left out.
func (d Design) Notches(limit int) []float64 {
	if d.Output != OutputSum && d.Output != OutputDifference {
		return nil
	}
	a, b := d.Cascade(PathA), d.Cascade(PathB)
	apart, offset := d, 0.5
	apart.Output = OutputSplit
	if d.Output == OutputDifference {
		offset = 0
	}
	turns := func(w float64) float64 { return apart.Combine(w, a.At(w), b.At(w)).PhaseRad/(2*math.Pi) + offset }
	const edge = 1e-7
	grid := Grid(edge, math.Pi-edge, 64, true, d.Heard().Poles())
	// A notch that is exactly on a point of the grid would belong to neither side of it.
	grid = slices.DeleteFunc(grid, func(w float64) bool {
		return w != edge && w != math.Pi-edge && math.Abs(math.Remainder(turns(w), 1)) <= 1e-12
	})
	var notches []float64
	before := turns(grid[0])
	for i := 1; i < len(grid); i++ {
		after := turns(grid[i])
		step, level := 1.0, math.Floor(before)+1
		if after < before {
			step, level = -1, math.Ceil(before)-1
		}
		for ; (after-level)*step > 1e-12; level += step {
			if len(notches) == limit {
				return notches
			}
			notches = append(notches, Crossings(grid[i-1:i+1], func(w float64) float64 { return turns(w) - level })...)
		}
		before = after
	}
	return notches
}
