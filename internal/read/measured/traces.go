package measured

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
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
	if t == nil || t.headerErr != nil || t.columns == nil && (!IsTable(source) || t.assumeColumns() != nil) {
		return 1
	}
	traces, _ := t.traces() // a table that cannot be read has none
	return max(1, t.countDifferent(traces))
}

// countDifferent compares traces by the sampled rows.
func (t *table) countDifferent(traces [][]int) (count int) {
	for i, trace := range traces {
		if !slices.ContainsFunc(traces[:i], func(earlier []int) bool {
			return slices.EqualFunc(trace, earlier, func(a, b int) bool {
				return slices.Equal(t.values(a), t.values(b))
			})
		}) {
			count++
		}
	}
	return count
}

// chooseTrace returns the columns of the trace that was asked for, and a note if there is a choice.
func (t *table) chooseTrace(opts Options) (picks []int, note string, err error) {
	traces, err := t.traces()
	switch {
	case err != nil:
		return nil, "", err
	case len(traces) == 1:
		return traces[0], "", nil
	case opts.Channel == "" && t.countDifferent(traces) > 1:
		return traces[0], fmt.Sprintf("The file holds %d measurements side by side, and the first was taken. "+
			"Choose another with --channel.", len(traces)), nil
	}
	index, err := ChannelIndex(opts.Channel, len(traces))
	return traces[index], "", err
}

// traces returns the columns of each measurement: its frequency, and the two parts of its response.
func (t *table) traces() ([][]int, error) {
	frequencies, levels, phases := findAll(t.columns, frequency), findAll(t.columns, level), findAll(t.columns, phase)
	if frequencies == nil {
		return nil, errors.New("no column is the frequency; " + nameColumns)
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
		return nil, errors.New("no column is plainly the level; " + nameColumns)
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
	spare := slices.DeleteFunc(t.numeric(), func(i int) bool { return slices.Contains(taken, i) })
	if len(spare) != 1 || spare[0] >= len(t.columns) || t.columns[spare[0]].role != unused ||
		t.columns[spare[0]].name == "" {
		return nil
	}
	t.columns[spare[0]].role = level
	return spare
}

// looksLikeTrace reports whether two unnamed columns could be a level and a phase in degrees, and not a coherence
// or a delay.
func (t *table) looksLikeTrace(levelColumn, phaseColumn int) bool {
	levels, phases := t.values(levelColumn), t.values(phaseColumn)
	return (slices.Min(levels) < 0 || slices.Max(levels) > 1) && slices.Min(phases) < 0 &&
		slices.Max(phases)-slices.Min(phases) > 45
}
