package measured

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"apzexplorer/model"
)

// Limits and defaults of an impulse response.
const (
	MaxImpulseSamples    = 1 << 22
	DefaultWindowSeconds = 0.5
)

// ErrLongImpulse is the error for one past [MaxImpulseSamples].
var ErrLongImpulse = fmt.Errorf("it is past the limit of %d samples for an impulse response; "+
	"if it is a recording, export the impulse response instead", MaxImpulseSamples)

// Impulse is an impulse response whose first sample is at StartSeconds.
type Impulse struct {
	Samples              []float64
	RateHz, StartSeconds float64
	// Stated is what the file says about itself. StartSeconds includes its timing offset.
	Stated model.Provenance
	// RateWasGiven is set when the rate comes from [Options], and not from the times in the file.
	RateWasGiven bool
	// levelKnown is set when the file says whether it was normalised, so that a peak of 1 shows nothing.
	levelKnown bool
}

func (h *Impulse) secondsAt(index int) float64 { return h.StartSeconds + float64(index)/h.RateHz }

// Peak returns the index of the first sample that has the largest magnitude.
func (h *Impulse) Peak() (index int) {
	for i, v := range h.Samples {
		if math.Abs(v) > math.Abs(h.Samples[index]) {
			index = i
		}
	}
	return index
}

// Read turns it into rows, with its time of arrival in their phase.
func (h *Impulse) Read(opts Options) (result Result, err error) {
	windowSeconds := cmp.Or(opts.WindowSeconds, DefaultWindowSeconds)
	peak, invalid := h.Peak(), slices.IndexFunc(h.Samples, func(v float64) bool { return !(math.Abs(v) < 1e30) })
	switch {
	case invalid >= 0:
		return result, fmt.Errorf("sample %d of the impulse response is %g", invalid, h.Samples[invalid])
	case len(h.Samples) > MaxImpulseSamples:
		return result, ErrLongImpulse
	case len(h.Samples) == 0 || h.Samples[peak] == 0:
		return result, errors.New("the impulse response is silent")
	case !(windowSeconds*h.RateHz >= 2):
		return result, fmt.Errorf("a window of %g s is shorter than two samples", windowSeconds)
	}
	arrival := h.secondsAt(peak)
	result.Impulse = h
	result.Description = fmt.Sprintf("an impulse response of %d samples at %.10g Hz, with its peak at %.6g ms",
		len(h.Samples), h.RateHz, 1000*arrival)
	result.setProvenance(h.provenance(peak))
	w := h.window(peak, windowSeconds)
	if result.Provenance.Content != model.ContentRecording {
		result.noteCutBeforePeak(w)
		result.noteCutAfterPeak(w, opts.WindowSeconds != 0)
	}
	result.Rows = h.rows(h.spectrum(w, h.fftSize(w)), arrival)
	return result, nil
}

// rows unwraps the phase over every bin. It keeps each bin in the bass, and above that spaces rows evenly in pitch.
func (h *Impulse) rows(spectrum []complex128, arrivalSeconds float64) []model.Reading {
	const rowsPerLogStep = 700 // keeps the count below [model.MaxReadings] at the longest length
	var rows []model.Reading
	unwrappedRad, next := 0.0, 0
	for bin, value := range spectrum {
		unwrappedRad += math.Remainder(cmplx.Phase(value)-unwrappedRad, 2*math.Pi)
		if bin < next && bin < len(spectrum)-1 {
			continue
		}
		next = bin + 1 + int(float64(bin)/rowsPerLogStep+0.5)
		hz := float64(bin) * h.RateHz / float64(2*(len(spectrum)-1))
		rows = append(rows, model.Reading{
			FreqHz:      hz,
			MagnitudeDB: rounded(model.Point{Gain: cmplx.Abs(value)}.MagnitudeDB()),
			PhaseDeg:    rounded(unwrappedRad*180/math.Pi - 360*hz*arrivalSeconds),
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
