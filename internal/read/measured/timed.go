package measured

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"apzexplorer/internal/text/pattern"
)

// timedSamples is a table that holds an impulse response, as a column of times beside the samples.
type timedSamples struct {
	*table
	names       []string // of the columns, or nil
	time        int
	channels    []int
	unitSeconds float64 // 0 when it is not known
}

var (
	timeName  = pattern.New(`(?i)time|zeit|temps|tiempo|^\W*(?:t|[muµμ]?s|sec(?:ond)?s?)(?:$|[\W_])`)
	indexName = pattern.New(`(?i)^\W*(?:n|index|samples?(?:[ _]?(?:index|number|no))?)\W*$`)
	// notSamples matches the names of what is derived from an impulse response.
	notSamples = pattern.New(`(?i)(?:^|[^a-z])(?:db|etc\b|step|envelope)`)

	// UsualRatesHz are the common sample rates. They decide which of two readings of a number is meant.
	UsualRatesHz = []float64{
		8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000, 64000, 88200, 96000, 176400, 192000,
		352800, 384000,
	}
)

// fewestUnnamedRows is the least that shows an impulse response when no header names a time.
const fewestUnnamedRows = 16

// timedSamples returns nil unless a header names a time, or the first of two columns can only be one.
func (t *table) timedSamples() *timedSamples {
	if t.columns != nil || len(t.headRows) < 2 {
		return nil
	}
	s := &timedSamples{table: t}
	numeric := t.numeric()
	header := s.findHeader()
	if header == "" {
		s.time = numeric[0]
		if len(numeric) != 2 || len(t.headRows) < fewestUnnamedRows || t.unknownHeader() != "" {
			return nil
		}
	}
	for _, i := range numeric {
		if i != s.time && !isRowNumber(t.values(i)) {
			s.channels = append(s.channels, i)
		}
	}
	times := t.values(s.time)
	step := (times[len(times)-1] - times[0]) / float64(len(times)-1)
	if s.channels == nil || !(step > 0) || header == "" && !slices.IsSorted(times) {
		return nil
	}
	if s.unitSeconds == 0 {
		s.unitSeconds = unitGivingUsualRate(step)
	}
	if header != "" {
		t.headers = append(t.headers, header)
		return s
	}
	// Frequencies may be evenly spaced too, but they are not negative, and their levels do not come near 0.
	samples := t.values(s.channels[0])
	nearZero := slices.Min(samples) <= 0.01*slices.Max(samples) && slices.Max(samples) >= 0.01*slices.Min(samples)
	evenly := math.Abs(times[len(times)/2]-times[0]-float64(len(times)/2)*step) < 2*step
	if !evenly || times[0] >= 0 && (s.unitSeconds == 0 || !nearZero) {
		return nil
	}
	return s
}

// findHeader takes the names from the nearest line above the rows that names a time, and returns that line.
func (s *timedSamples) findHeader() string {
	for _, l := range slices.Backward(s.preamble[max(0, len(s.preamble)-3):]) {
		for _, names := range s.waysToSplit(l.text[:min(len(l.text), 4096)]) {
			at := slices.IndexFunc(names, timeName().MatchString)
			if at < 0 && s.width == 2 && len(s.headRows) >= fewestUnnamedRows && isRowNumber(s.values(0)) {
				at = slices.IndexFunc(names[:min(len(names), 1)], indexName().MatchString)
			}
			if len(names) != s.width || !slices.Contains(s.numeric(), at) ||
				slices.ContainsFunc(names, func(name string) bool { return strings.ContainsAny(name, ":=") }) {
				continue
			}
			s.names, s.time = names, at
			if unit, known := findUnit(timeUnitOf(headingOf(names[at]))); known && unit.Name != "samples" {
				s.unitSeconds = unit.scale
			}
			return l.text
		}
	}
	return ""
}

// isRowNumber reports whether a column only numbers the rows.
func isRowNumber(values []float64) bool {
	for i, v := range values {
		if v != values[0]+float64(i) {
			return false
		}
	}
	return true
}

// unitGivingUsualRate returns the unit of time in which a step gives a usual sample rate, or 0.
func unitGivingUsualRate(step float64) float64 {
	for _, unit := range []float64{1, 1e-3, 1e-6} {
		if slices.ContainsFunc(UsualRatesHz, func(hz float64) bool { return math.Abs(step*unit*hz-1) < 0.005 }) {
			return unit
		}
	}
	return 0
}

func (s *timedSamples) traces() [][]int {
	var traces [][]int
	for _, channel := range s.channels {
		traces = append(traces, []int{s.time, channel})
	}
	return traces
}

func (s *timedSamples) read(opts Options) (Result, error) {
	indices, otherTraces, err := s.chooseTrace(s.traces(), opts)
	isNumbered := s.unitSeconds == 0 && opts.RateHz != nil && s.names != nil && isRowNumber(s.values(s.time))
	if err == nil && isNumbered {
		var rateHz float64
		rateHz, err = opts.RateHz()
		s.unitSeconds = 1 / rateHz
	}
	switch {
	case err != nil:
		return Result{}, err
	case s.unitSeconds == 0:
		return Result{}, errors.New("the times could be in s, ms or µs; say which in a header, such as time_ms,sample")
	case s.names != nil && notSamples().MatchString(s.names[indices[1]]):
		return Result{}, fmt.Errorf("the column %.40q does not hold the samples of an impulse response; "+
			"export those, on a linear scale", s.names[indices[1]])
	}
	s.listPreamble()
	var times, samples []float64
	var lineNumbers []int
	err = s.eachRow(indices, func(lineNumber int, v []float64) error {
		if len(samples) == MaxImpulseSamples {
			return ErrLongImpulse
		}
		times, samples = append(times, v[0]*s.unitSeconds), append(samples, v[1])
		lineNumbers = append(lineNumbers, lineNumber)
		return nil
	})
	if err != nil {
		return Result{}, err
	}
	h := Impulse{Samples: samples, RateWasGiven: isNumbered, Stated: statedTiming(remarks(s.source, s.headers...))}
	if h.RateHz, h.StartSeconds, err = rateAndStart(times, lineNumbers); err != nil {
		return Result{}, err
	}
	h.StartSeconds += h.Stated.OffsetSeconds
	result, err := h.Read(opts)
	result.Notes = slices.Concat(result.Notes, otherTraces, s.skippedNotes())
	return result, err
}

// rateAndStart finds the rate and the start from times that were rounded when written.
func rateAndStart(seconds []float64, lineNumbers []int) (rateHz, startSeconds float64, err error) {
	steps := float64(len(seconds) - 1)
	if steps < 1 {
		return 0, 0, errors.New("an impulse response needs two rows or more")
	}
	exactHz := steps / (seconds[len(seconds)-1] - seconds[0])
	if !(exactHz >= 1 && exactHz <= MaxHz) {
		return 0, 0, fmt.Errorf("the times give a sample rate of %.6g Hz; check their unit", exactHz)
	}
	rateHz = exactHz
	for _, hz := range append([]float64{math.Round(exactHz)}, UsualRatesHz...) {
		if math.Abs(hz/exactHz-1) < min(0.005, 0.5/steps) {
			rateHz = hz
		}
	}
	// The start that each row implies, in samples.
	starts := make([]float64, len(seconds))
	for i, s := range seconds {
		starts[i] = s*rateHz - float64(i)
		if i > 0 && math.Abs(starts[i]-starts[i-1]) > 0.6 {
			return 0, 0, fmt.Errorf("line %d: the times are not evenly spaced, as those of samples are", lineNumbers[i])
		}
	}
	if slices.Max(starts)-slices.Min(starts) > 1 {
		return 0, 0, errors.New("the times are not evenly spaced, as those of samples are")
	}
	start := floats.Sum(starts) / float64(len(starts))
	if math.Abs(start-math.Round(start)) < 0.02 {
		start = math.Round(start)
	}
	return rateHz, start / rateHz, nil
}
