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
	return d.mixed(d.looped(omega, a), sloped{Point: b})
}

// sloped is a response and the slope of ln|H| against omega, on which the delay of a sum depends.
type sloped struct {
	Point
	rise float64
}

// slope is j·H′/H: its real part is the group delay.
func (s sloped) slope() complex128 { return complex(s.DelaySamples, s.rise) }

// looped closes the sweep's feedback loop around path A.
func (d Design) looped(omega float64, a Point) sloped {
	g := d.Feedback()
	if g == 0 {
		return sloped{Point: a}
	}
	loop, slope := cmplx.Rect(g*a.Gain, a.PhaseRad-omega), complex(a.DelaySamples, 0)
	slope += (slope + 1) * loop / (1 - loop)
	gain := a.Gain * math.Sqrt(1-g*g) / cmplx.Abs(1-loop)
	return sloped{Point{gain, a.PhaseRad - cmplx.Phase(1-loop), real(slope)}, imag(slope)}
}

func (d Design) mixed(a, b sloped) Point {
	switch d.Output {
	case OutputA:
		return a.Point
	case OutputSplit:
		return a.Times(Point{1 / b.Gain, -b.PhaseRad, -b.DelaySamples})
	case OutputDifference:
		b.PhaseRad += math.Pi
	case OutputSum:
	}
	if d.Mix == evenMix && a.rise == b.rise && d.Feedback() == 0 && math.Abs(a.Gain-b.Gain) <= 1e-6*b.Gain {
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
	delay := real((a.slope()*a.Value() + b.slope()*b.Value()) / sum)
	return Point{cmplx.Abs(sum), lead.PhaseRad + cmplx.Phase(sum/lead.Value()), delay}
}

// TogetherAt is [Design.OutputAt] with each path's reference in series with it.
func (d Design) TogetherAt(omega float64) Point {
	a, b := d.looped(omega, d.Cascade(PathA).At(omega)), sloped{Point: d.Cascade(PathB).At(omega)}
	return d.mixed(d.behind(d.Reference, omega, a), d.behind(d.ReferenceB, omega, b))
}

func (d Design) behind(ref *Reference, omega float64, path sloped) sloped {
	if ref == nil {
		return path
	}
	step := 1e-6 * max(math.Abs(omega), 1e-3)
	above, below := ref.At(omega+step, d.SampleRate), ref.At(omega-step, d.SampleRate)
	rise := (above.MagnitudeDB() - below.MagnitudeDB()) * math.Ln10 / 20 / (2 * step)
	return sloped{path.Times(ref.At(omega, d.SampleRate)), path.rise + rise}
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
