package measured

import (
	"cmp"
	"errors"
	"fmt"
	"hash/maphash"
	"slices"
	"strconv"
	"strings"

	"apzexplorer/internal/text"
	"apzexplorer/internal/text/note"
)

// ChannelIndex finds a typed channel among those of a sound, or the traces of a table. Empty means the first.
func ChannelIndex(typed string, count int) (int, error) {
	digits := strings.NewReplacer("L", "1", "R", "2").Replace(strings.ToUpper(typed))
	number, err := strconv.Atoi(cmp.Or(digits, "1"))
	if err != nil || number < 1 || number > count || len(typed) > 1 && digits != typed {
		return 0, fmt.Errorf("the channel must be L, R or a number from 1 to %d, not %.20q", count, typed)
	}
	return number - 1, nil
}

// Traces counts the different measurements that stand side by side in a table. It is 1 for any other text.
func Traces(source string) int {
	t := newTable(source)
	if t == nil {
		return 1
	}
	if timed := t.timedSamples(); timed != nil {
		return t.countDifferent(timed.traces())
	}
	if t.headerErr != nil || t.columns == nil && (!IsTable(source) || t.assumeColumns() != nil) {
		return 1
	}
	traces, _ := t.traces() // a table that cannot be read has none
	return max(1, t.countDifferent(traces))
}

// countDifferent compares traces by a hash of all their rows, since they may well start alike.
func (t *table) countDifferent(traces [][]int) int {
	if len(traces) < 2 {
		return len(traces)
	}
	const mostCompared = 16 // each takes a pass over the text
	seed, different := maphash.MakeSeed(), map[uint64]bool{}
	for _, trace := range traces[:min(len(traces), mostCompared)] {
		var hash maphash.Hash
		hash.SetSeed(seed)
		scratch := *t
		scratch.unused = text.Unused{}
		// A damaged row is reported when its trace is read.
		_ = scratch.eachRow(trace, func(_ int, values []float64) error {
			for _, v := range values {
				maphash.WriteComparable(&hash, v)
			}
			return nil
		})
		different[hash.Sum64()] = true
	}
	return len(different) + max(0, len(traces)-mostCompared)
}

// chooseTrace returns the columns of the trace that was asked for, and a note if there was a choice to make.
func (t *table) chooseTrace(traces [][]int, opts Options) (indices []int, notes []note.Note, err error) {
	switch {
	case len(traces) == 1:
		return traces[0], nil, nil
	case opts.Channel == "" && t.countDifferent(traces) > 1:
		return traces[0], []note.Note{note.Noticef("The file holds %d measurements side by side, and the first was "+
			"taken. Choose another with --channel.", len(traces))}, nil
	}
	index, err := ChannelIndex(opts.Channel, len(traces))
	return traces[index], nil, err
}

// traces returns the columns of each measurement: its frequency, and the two parts of its response.
func (t *table) traces() ([][]int, error) {
	frequencies, levels, phases := findAll(t.columns, frequency), findAll(t.columns, level), findAll(t.columns, phase)
	if frequencies == nil {
		return nil, errors.New("no column is the frequency; " + columnsAdvice)
	}
	if levels == nil && phases != nil {
		levels = t.assumeLevel(frequencies[0], phases[0])
	}
	first, second := levels, phases
	if levels == nil || phases == nil {
		first, second = findAll(t.columns, realPart), findAll(t.columns, imaginaryPart)
	}
	switch {
	case first != nil && second != nil:
	case phases != nil:
		return nil, errors.New("no column is plainly the level; " + columnsAdvice)
	default:
		return nil, errNoPhase
	}
	var traces [][]int
	for n, at := range second {
		trace := []int{frequencies[0], first[0], at}
		switch {
		case len(first) == len(second):
			trace[1] = first[n]
		case slices.Contains(first, at-1):
			trace[1] = at - 1
		case n > 0:
			continue // the same phase again, as when it is unwrapped
		}
		if len(frequencies) == len(second) {
			trace[0] = frequencies[n]
		}
		traces = append(traces, trace)
	}
	return traces, nil
}

// assumeLevel takes the only other column for the level, since it is often named after what was measured.
func (t *table) assumeLevel(taken ...int) []int {
	others := slices.DeleteFunc(t.numeric(), func(i int) bool { return slices.Contains(taken, i) })
	if len(others) != 1 || others[0] >= len(t.columns) || t.columns[others[0]].role != unused ||
		t.columns[others[0]].name == "" {
		return nil
	}
	t.columns[others[0]].role = level
	return others
}

// looksLikeTrace reports whether two unnamed columns could be a level and a phase in degrees, and not a coherence
// or a delay.
func (t *table) looksLikeTrace(levelColumn, phaseColumn int) bool {
	levels, phases := t.values(levelColumn), t.values(phaseColumn)
	return (slices.Min(levels) < 0 || slices.Max(levels) > 1) && slices.Min(phases) < 0 &&
		slices.Max(phases)-slices.Min(phases) > 45
}
