package solve

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"

	"apzexplorer/model"
)

// The range of Q that loudspeaker processors offer.
var minLogQ, maxLogQ = math.Log(0.3), math.Log(10)

// pathSigns says, for each path, which way a delay on it moves the phase gap.
var pathSigns = [...]float64{model.PathA: 1, model.PathB: -1}

// allpassParams is an all-pass of first or second order. Its phase is −2·arg D, where D is 1 + jx or 1 − x² + jx/Q,
// and x is tan(ω/2) over t, the tangent at its centre.
type allpassParams struct {
	pair       bool
	pathSign   float64 // one of pathSigns
	logT, logQ float64
}

func (t allpassParams) sections(rateHz float64) []model.Section {
	hz := math.Atan(math.Exp(t.logT)) * rateHz / math.Pi
	if t.pair {
		sections, _ := model.Biquad(hz, math.Exp(t.logQ), rateHz) // both are within bounds
		return sections
	}
	section, _ := model.FirstOrder(hz, rateHz)
	return []model.Section{section}
}

// setting is one way to align. Its delay is on path A if it is positive, and else on B.
type setting struct {
	inverted  bool
	delay     float64
	allpasses []allpassParams
	scoreDB   float64
}

// alignSearch is one alignment problem.
type alignSearch struct {
	sampledPair
	tangents                     []float64 // tan(ω/2) at each point
	middleOmega, maxDelaySamples float64
	// arrivalGapSamples is the delay that makes the two arrive together.
	arrivalGapSamples float64
	// scanRotations is what a delay of scanStepSamples does at each point.
	scanStepSamples float64
	scanRotations   []complex128
}

// bounded keeps a section within three octaves of the band, and below Nyquist.
func (s *alignSearch) bounded(t allpassParams) allpassParams {
	const reach, highestTangent = 3 * math.Ln2, 30
	t.logT = max(math.Log(s.tangents[0])-reach, min(t.logT, math.Log(s.tangents[lossPoints-1])+reach))
	t.logT = min(t.logT, math.Log(highestTangent))
	t.logQ = max(minLogQ+1e-9, min(t.logQ, maxLogQ-1e-9))
	if !t.pair {
		t.logQ = 0
	}
	return t
}

// phaseGaps returns the phase between the two paths at each point, as points on the unit circle.
func (s *alignSearch) phaseGaps(one setting) *[lossPoints]complex128 {
	var out [lossPoints]complex128
	for i, w := range s.omega {
		out[i] = s.phaseGap[i] * cmplx.Rect(1, -w*one.delay)
		if one.inverted {
			out[i] = -out[i]
		}
	}
	for _, t := range one.allpasses {
		perT, perQ := math.Exp(-t.logT), math.Exp(-t.logQ)
		for i, tangent := range s.tangents {
			x := tangent * perT
			re, im := 1.0, x*perQ
			if t.pair {
				re -= x * x
			}
			size := 1 / (re*re + im*im)
			out[i] *= complex((re*re-im*im)*size, -2*t.pathSign*re*im*size)
		}
	}
	return &out
}

func (s *alignSearch) score(one setting) float64 { return s.scoreOf(s.phaseGaps(one)) }

func (s *alignSearch) scoreOf(phaseGap *[lossPoints]complex128) float64 {
	const group = 20 // one logarithm serves this many points without underflow
	sum := 0.0
	for from := 0; from < lossPoints; from += group {
		product := 1.0
		for i := from; i < from+group; i++ {
			product *= relativePower(s.weight[i], real(phaseGap[i]))
		}
		sum += math.Log10(product)
	}
	return 10 * sum / lossPoints
}

// refine raises the score by the Levenberg–Marquardt method. Its unknowns are the delay, as a phase at the middle
// of the band, and each section's log t and log Q.
func (s *alignSearch) refine(ctx context.Context, one setting, moveDelay bool) setting {
	const maxSteps = 40
	n := 1 + 2*len(one.allpasses)
	gradient, curvature := make([]float64, n), make([]float64, n*n)
	phaseGap := s.phaseGaps(one)
	one.scoreDB = s.scoreOf(phaseGap)
	damping := 0.01
	for step := 0; step < maxSteps && ctx.Err() == nil; step++ {
		s.differentiate(one, phaseGap, gradient, curvature)
		if !moveDelay || math.Abs(one.delay) >= s.maxDelaySamples && one.delay*gradient[0] >= 0 {
			curvature[0] = math.MaxFloat32
		}
		gain := 0.0
		for ; gain <= 0 && damping < 1e5; damping *= 5 {
			trial := s.stepped(one, gradient, curvature, damping)
			if !moveDelay {
				trial.delay = one.delay
			}
			trialGap := s.phaseGaps(trial)
			trial.scoreDB = s.scoreOf(trialGap)
			if trial.scoreDB > one.scoreDB {
				gain, one, phaseGap = trial.scoreDB-one.scoreDB, trial, trialGap
			}
		}
		if gain < 2e-5 {
			break
		}
		damping /= 25
	}
	return one
}

// differentiate fills the gradient of the summed log power, and the upper half of a curvature that is never negative.
func (s *alignSearch) differentiate(one setting, phaseGap *[lossPoints]complex128, gradient, curvature []float64) {
	n := len(gradient)
	clear(gradient)
	clear(curvature)
	slopes, scales := make([]float64, n), make([]float64, n) // of the phase; 1/t and 1/Q
	for k, t := range one.allpasses {
		scales[1+2*k], scales[2+2*k] = math.Exp(-t.logT), math.Exp(-t.logQ)
	}
	for i, w := range s.omega {
		slopes[0] = -w / s.middleOmega
		for k, t := range one.allpasses {
			x := s.tangents[i] * scales[1+2*k]
			im := x * scales[2+2*k]
			slopes[1+2*k], slopes[2+2*k] = 2*t.pathSign*x/(1+x*x), 0
			if t.pair {
				re := 1 - x*x
				scale := 2 * t.pathSign * im / (re*re + im*im)
				slopes[1+2*k], slopes[2+2*k] = scale*(1+x*x), scale*re
			}
		}
		slopeWeight := s.weight[i] / relativePower(s.weight[i], real(phaseGap[i]))
		curveWeight := min(slopeWeight, 1) * max(real(phaseGap[i]), 0.2)
		for j, slope := range slopes {
			gradient[j] -= slopeWeight * imag(phaseGap[i]) * slope
			row := curvature[j*n:][:n]
			for k := j; k < n; k++ {
				row[k] += curveWeight * slope * slopes[k]
			}
		}
	}
	for k, t := range one.allpasses { // a Q that presses against its bound is held there
		if j := 2 + 2*k; t.logQ >= maxLogQ-1e-6 && gradient[j] > 0 || t.logQ <= minLogQ+1e-6 && gradient[j] < 0 {
			curvature[j*n+j] = math.MaxFloat32
		}
	}
}

func (s *alignSearch) stepped(one setting, gradient, curvature []float64, damping float64) setting {
	n := len(gradient)
	system, step := slices.Clone(curvature), slices.Clone(gradient)
	for j := range n {
		system[j*n+j] += damping * lossPoints
	}
	factor, ok := lapack64.Potrf(symmetric(n, system))
	if !ok {
		return one
	}
	lapack64.Potrs(factor, blas64.General{Rows: n, Cols: 1, Stride: 1, Data: step})
	one.delay = max(-s.maxDelaySamples, min(one.delay+step[0]/s.middleOmega, s.maxDelaySamples))
	one.allpasses = slices.Clone(one.allpasses)
	for k, t := range one.allpasses {
		t.logT += step[1+2*k]
		t.logQ += step[2+2*k]
		one.allpasses[k] = s.bounded(t)
	}
	return one
}
