package measured

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"apzexplorer/internal/text"
)

// ReadCurve reads rows of frequency and delay. With no header they are hertz and milliseconds.
// The first note says how the file was read.
func ReadCurve(data []byte, opts Options) (freqHz, delaySeconds []float64, notes []string, err error) {
	source, err := text.Borrow(data)
	if err != nil {
		return nil, nil, nil, err
	}
	t := newTable(source)
	if t == nil {
		return nil, nil, nil, errors.New("no rows were found; give a frequency in Hz and a delay in ms on each line")
	}
	picks, err := t.curveColumns(opts)
	if err != nil {
		return nil, nil, nil, err
	}
	t.listPreamble()
	chosen := []column{t.columns[picks[0]], t.columns[picks[1]]}
	var points [][2]float64
	err = t.each(picks, func(_ int, v []float64) error {
		points = append(points, [2]float64{v[0] * chosen[0].scale(), v[1] * chosen[1].scale()})
		return nil
	})
	slices.SortStableFunc(points, func(a, b [2]float64) int { return cmp.Compare(a[0], b[0]) })
	for _, point := range slices.Compact(points) {
		freqHz = append(freqHz, point[0])
		delaySeconds = append(delaySeconds, point[1])
	}
	notes = []string{fmt.Sprintf("Read as %d rows of %s.", len(points), t.describe(chosen, picks))}
	if t.blanked > 0 {
		notes = append(notes, fmt.Sprintf("Blanked rows skipped: %d.", t.blanked))
	}
	return freqHz, delaySeconds, append(notes, t.unused.Notes()...), err
}

func (t *table) curveColumns(opts Options) ([]int, error) {
	const remedy = "say what the columns hold, as with --columns hz,ms"
	switch {
	case opts.Columns != "":
		if err := t.overrule(opts.Columns); err != nil {
			return nil, err
		}
	case t.headerErr != nil:
		return nil, fmt.Errorf("%w; %s", t.headerErr, remedy)
	case t.columns == nil && t.numbers == 2 && t.strangeHeader() == "":
		t.columns = make([]column, t.width)
		t.columns[t.numeric()[0]] = column{role: frequency, unit: "hz"}
		t.columns[t.numeric()[1]] = column{role: delay, unit: "ms"}
	}
	picks := []int{find(t.columns, frequency), find(t.columns, delay)}
	if slices.Min(picks) < 0 || t.columns[picks[0]].unit == unreadable || t.columns[picks[1]].unit == unreadable {
		return nil, fmt.Errorf("line %d: the columns are not plainly a frequency and a delay in a known unit; %s",
			t.first, remedy)
	}
	return picks, nil
}
