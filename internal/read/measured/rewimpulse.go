package measured

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/gonum/floats"

	"apzexplorer/internal/text"
	"apzexplorer/internal/text/pattern"
)

// ImpulseMarks matches the header of an impulse response that REW has exported as text.
var ImpulseMarks = pattern.New(`(?im)// *Sample interval|^"?\* *Impulse response data`)

// ReadImpulse reads REW's text: values that are each named in a comment, and then a sample on each line.
func ReadImpulse(source string, opts Options) (Result, error) {
	var samples []float64
	var unused text.Unused
	header := map[string]float64{"length": -1}
	for place, raw := range text.Lines(source) {
		bare := strings.Trim(content(raw), "\",; \t")
		if bare == "" {
			continue
		}
		value, ok := layout{}.number(bare)
		_, label, labelled := strings.Cut(raw, "//")
		switch {
		case !ok && samples == nil:
			unused.Add(place, raw, "")
		case !ok:
			return Result{}, fmt.Errorf("line %d: %.40q is not a finite number", place, bare)
		case labelled && samples == nil:
			for _, key := range []string{"peak value", "length", "interval", "start time", "offset"} {
				if strings.Contains(strings.ToLower(label), key) {
					header[key] = value
				}
			}
		case len(samples) == MaxImpulseSamples:
			return Result{}, ErrLongImpulse
		default:
			samples = append(samples, value)
		}
	}
	switch {
	case !(header["interval"] >= 1e-7 && header["interval"] <= 1):
		return Result{}, errors.New(`the impulse response lacks its "// Sample interval" line, or that is out of range`)
	case header["length"] >= 0 && header["length"] != float64(len(samples)):
		return Result{}, fmt.Errorf("the header promises %g samples, and there are %d", header["length"], len(samples))
	}
	gain := math.Pow(10, header["offset"]/20)
	if peak := floats.Norm(samples, math.Inf(1)); math.Abs(peak-1) < 0.05 && header["peak value"] != 0 &&
		!strings.Contains(text.Head(source), "not normalised") {
		gain *= math.Abs(header["peak value"])
	}
	floats.Scale(gain, samples)
	rateHz := 1 / header["interval"]
	if whole := math.Round(rateHz); math.Abs(rateHz-whole) < 1e-6*whole {
		rateHz = whole
	}
	result, err := (&Impulse{Samples: samples, RateHz: rateHz, StartSeconds: header["start time"]}).Read(opts)
	result.noteTiming(source)
	result.Notes = append(result.Notes, unused.Notes()...)
	return result, err
}
