package parse

import (
	"errors"
	"math"

	"apzexplorer/internal/text"
	"apzexplorer/model"
)

// Reference reads a measurement, or the coefficients of any real filter, all-pass or not.
// Its band starts as the pass band, or as the audible part of a measurement.
func Reference(data []byte, name string, opts Options) (ref *model.Reference, notes []string, err error) {
	if len(data) > MaxMeasurementBytes {
		return nil, nil, errors.New("the file is past the limit of 64 MiB for a measurement")
	}
	source, err := text.Decode(data)
	if err != nil {
		return nil, nil, err
	}
	l := listing{Options: opts, anyFilter: true}
	ref = &model.Reference{Name: name}
	if opts.Format == "" && looksMeasured(source) {
		ref.Measured, err = l.readMeasurement(source)
		if err != nil {
			return nil, nil, err
		}
		ref.SampleRate, ref.SmoothingOctaves = l.rateHz(), 1.0/6
		ref.LowHz, ref.HighHz = ref.Range()
		if low, high := max(ref.LowHz, 100), min(ref.HighHz, 10e3, ref.SampleRate/2); low < high {
			ref.LowHz, ref.HighHz = low, high
		}
	} else {
		if err := l.read(source); err != nil {
			return nil, nil, err
		}
		if len(l.exact) > 0 {
			return nil, nil, errors.New("a reference filter must have real coefficients")
		}
		stages := l.factor()
		ref.SampleRate, ref.Filter = l.rateHz(), whole(stages, l.gain.Value)
		if !finite(ref.Filter) {
			return nil, nil, errors.New("the coefficients differ too much in size to be factored")
		}
		ref.LowHz, ref.HighHz = passBand(ref)
		l.noteDoubt(stages, model.New(ref.SampleRate))
	}
	d := model.New(ref.SampleRate)
	d.Reference = ref
	return ref, l.notes, d.Validate()
}

// passBand spans the frequencies within 3 dB of the highest level.
func passBand(ref *model.Reference) (lowHz, highHz float64) {
	grid := model.Grid(1e-4, math.Pi, 1024, true, nil)
	gains, peak := make([]float64, len(grid)), 0.0
	for i, w := range grid {
		gains[i] = ref.Filter.At(w).Gain
		peak = max(peak, gains[i])
	}
	first, last := len(grid), -1
	for i, gain := range gains {
		if gain >= peak/math.Sqrt2 {
			first, last = min(first, i), i
		}
	}
	if first >= last {
		return 0, ref.SampleRate / 2
	}
	d := model.New(ref.SampleRate)
	round := func(hz float64) float64 {
		step := math.Pow(10, math.Floor(math.Log10(hz))-3)
		return math.Round(hz/step) * step
	}
	if first > 0 {
		lowHz = round(d.Hz(grid[first]))
	}
	return lowHz, min(round(d.Hz(grid[last])), ref.SampleRate/2)
}
