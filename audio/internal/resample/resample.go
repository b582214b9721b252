// Package resample converts a stream between sample rates with a Kaiser-windowed sinc.
// It is flat to 90% of the lower Nyquist frequency, and 100 dB down from that frequency on.
// It imports nothing of ours.
package resample

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Stream is sound that is pulled. Fill writes every frame of dst, and neither blocks nor allocates.
type Stream interface {
	Fill(dst [][2]float64)
}

const (
	halfTaps = 68   // at the lower rate
	cutoff   = 0.95 // of the lower Nyquist frequency: the middle of the transition
	beta     = 10.5
	// phases is how finely the kernel is tabled, at the lower rate. Interpolating in between errs by under −105 dB.
	phases = 512
	// readFrames is how many frames are read at a time: few, since they count towards latency.
	readFrames = 32
)

// Resampler is a [Stream] at another rate. Its first frame is at the same instant as its source's.
type Resampler struct {
	source   Stream
	step     float64
	kernel   [][]float64 // by phase, with one more row to interpolate to
	history  [2][]float64
	position float64 // of the first tap, in history
	block    [readFrames][2]float64
}

// New returns the source itself when the rates are equal.
func New(source Stream, fromHz, toHz float64) Stream {
	if fromHz == toHz {
		return source
	}
	scale := min(1, toHz/fromHz)
	half, rows := int(math.Ceil(halfTaps/scale)), int(math.Ceil(phases*scale))
	r := &Resampler{source: source, step: fromHz / toHz, kernel: make([][]float64, rows+1)}
	for row := range r.kernel {
		taps := make([]float64, 2*half)
		for i := range taps {
			x := float64(i-half+1) - float64(row)/float64(rows)
			between := x / float64(half)
			taps[i] = sinc(cutoff*scale*x) * besselI0(beta*math.Sqrt(max(0, 1-between*between)))
		}
		floats.Scale(1/floats.Sum(taps), taps)
		r.kernel[row] = taps
	}
	for ch := range r.history {
		r.history[ch] = make([]float64, half-1, 8*half+readFrames)
	}
	return r
}

func sinc(x float64) float64 {
	if x == 0 {
		return 1
	}
	return math.Sin(math.Pi*x) / (math.Pi * x)
}

func besselI0(x float64) float64 {
	sum, term := 1.0, 1.0
	for k := 1.0; term > 1e-12*sum; k++ {
		term *= x * x / (4 * k * k)
		sum += term
	}
	return sum
}

// Clear silences the sound that has been read and not yet given out.
func (r *Resampler) Clear() {
	clear(r.history[0])
	clear(r.history[1])
}

// Fill implements [Stream].
func (r *Resampler) Fill(dst [][2]float64) {
	taps := len(r.kernel[0])
	for i := range dst {
		for int(r.position)+taps > len(r.history[0]) {
			r.read()
		}
		whole, fraction := math.Modf(r.position)
		row, between := math.Modf(fraction * float64(len(r.kernel)-1))
		for ch, history := range r.history {
			window := history[int(whole):][:taps]
			before := floats.Dot(window, r.kernel[int(row)])
			after := floats.Dot(window, r.kernel[int(row)+1])
			dst[i][ch] = before + between*(after-before)
		}
		r.position += r.step
	}
}

func (r *Resampler) read() {
	consumed := 0
	if len(r.history[0])+readFrames > cap(r.history[0]) {
		consumed = int(r.position)
		r.position -= float64(consumed)
	}
	r.source.Fill(r.block[:])
	for ch, history := range r.history {
		if consumed > 0 {
			history = history[:copy(history, history[consumed:])]
		}
		for _, frame := range &r.block {
			history = append(history, frame[ch])
		}
		r.history[ch] = history
	}
}
