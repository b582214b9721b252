package measured

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"

	"apzexplorer/model"
)

// Limits and defaults of an impulse response.
const (
	MaxImpulseSamples    = 1 << 22
	DefaultWindowSeconds = 0.5
	// leadSeconds is kept before the peak. A sweep's harmonics arrive earlier than that.
	leadSeconds = 0.125
	// fadeShare of each side of the window is a half cosine, which makes it Tukey's.
	fadeShare = 0.25
)

// ErrLongImpulse is the error for one past [MaxImpulseSamples].
var ErrLongImpulse = fmt.Errorf("the impulse response is past the limit of %d samples", MaxImpulseSamples)

// Impulse is an impulse response whose first sample is at StartSeconds.
type Impulse struct {
	Samples              []float64
	RateHz, StartSeconds float64
	// Stated is what the file says about itself. StartSeconds includes its timing offset.
	Stated model.Provenance
	// levelKnown is set when the file says whether it was normalised, so that a peak of 1 shows nothing.
	levelKnown bool
}

func (h *Impulse) secondsAt(index int) float64 { return h.StartSeconds + float64(index)/h.RateHz }

// Read turns it into rows, with its time of arrival in their phase.
func (h *Impulse) Read(opts Options) (result Result, err error) {
	window := cmp.Or(opts.WindowSeconds, DefaultWindowSeconds)
	peak := 0
	for i, v := range h.Samples {
		if !(math.Abs(v) < 1e30) {
			return result, fmt.Errorf("sample %d of the impulse response is %g", i, v)
		}
		if math.Abs(v) > math.Abs(h.Samples[peak]) {
			peak = i
		}
	}
	switch {
	case len(h.Samples) > MaxImpulseSamples:
		return result, ErrLongImpulse
	case len(h.Samples) == 0 || h.Samples[peak] == 0:
		return result, errors.New("the impulse response is silent")
	case !(window*h.RateHz >= 2):
		return result, fmt.Errorf("a window of %g s is shorter than two samples", window)
	}
	arrival := h.secondsAt(peak)
	result.Impulse = h
	result.What = fmt.Sprintf("an impulse response of %d samples at %.10g Hz, with its peak at %.6g ms",
		len(h.Samples), h.RateHz, 1000*arrival)
	result.setProvenance(h.provenance(peak))
	if float64(len(h.Samples)-peak) > (1-fadeShare)*window*h.RateHz {
		result.note("The window keeps %.4g ms after the peak.", 1000*window)
	}
	result.Rows = h.rows(h.windowed(peak, window), arrival)
	return result, nil
}

// windowed returns a buffer for the FFT that starts at the peak, with what came before wrapped round to its end.
func (h *Impulse) windowed(peak int, seconds float64) []float64 {
	before, after := max(leadSeconds, seconds/4)*h.RateHz, seconds*h.RateHz
	first := peak - int(min(before, float64(peak)))
	last := peak + int(min(after, float64(len(h.Samples)-1-peak)))
	// Bins under 1 Hz apart resolve the bass; twice the length keeps the phase steps between them small.
	size := 1 << bits.Len(uint(max(2*(last-first), int(min(2*h.RateHz, 1<<19)), 4096)))
	buffer := make([]float64, size)
	for i := first; i <= last; i++ {
		out := max(float64(peak-i)/before, float64(i-peak)/after)
		fade := max(0, out-(1-fadeShare)) / fadeShare
		buffer[(i-peak+size)%size] = h.Samples[i] * (1 + math.Cos(math.Pi*fade)) / 2
	}
	return buffer
}

// rows unwraps over every bin, and keeps them all in the bass and evenly in pitch above.
func (h *Impulse) rows(buffer []float64, arrivalSeconds float64) []model.Reading {
	const perNeper = 700 // keeps the count below [model.MaxReadings] at the longest length
	spectrum := fourier.NewFFT(len(buffer)).Coefficients(nil, buffer)
	var rows []model.Reading
	turned, next := 0.0, 0
	for bin, value := range spectrum {
		turned += math.Remainder(cmplx.Phase(value)-turned, 2*math.Pi)
		if bin < next && bin < len(spectrum)-1 {
			continue
		}
		next = bin + 1 + int(float64(bin)/perNeper+0.5)
		hz := float64(bin) * h.RateHz / float64(len(buffer))
		rows = append(rows, model.Reading{
			FreqHz:      hz,
			MagnitudeDB: rounded(model.Point{Gain: cmplx.Abs(value)}.MagnitudeDB()),
			PhaseDeg:    rounded(turned*180/math.Pi - 360*hz*arrivalSeconds),
		})
	}
	return slices.Clip(rows)
}

// rounded drops the digits that would only fill the design file.
func rounded(v float64) float64 { return math.Round(v*1e6) / 1e6 }

// Taps returns a response that is short enough to be an FIR filter, exactly and with its roots, or else nil.
func (h *Impulse) Taps(windowSeconds float64) []float64 {
	const mostTaps = 256
	start := h.StartSeconds * h.RateHz
	if windowSeconds != 0 || start < 0 || start+float64(len(h.Samples)) > mostTaps ||
		math.Abs(start-math.Round(start)) > 1e-9 {
		return nil
	}
	return append(make([]float64, int(math.Round(start))), h.Samples...)
}
