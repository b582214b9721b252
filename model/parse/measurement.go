package parse

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"apzexplorer/internal/text"
	"apzexplorer/model"
)

// ErrMeasurement is what [AllPass] returns for a text that only [Reference] can take.
var ErrMeasurement = errors.New("this is a measurement, not the coefficients of an all-pass")

var errNoPhase = errors.New(
	"the measurement has no phase column; export it again with frequency, dB and phase in degrees")

// looksMeasured reports whether a text opens with a column of steadily rising or falling frequencies.
func looksMeasured(source string) bool {
	head := source
	if len(head) > 64<<10 {
		head = head[:strings.LastIndexByte(head[:64<<10], '\n')+1]
	}
	if _, names, _ := text.Columns(head, frequencyColumn, levelColumn, phaseColumn); names != nil &&
		!hasBrackets(head) && !apoMarks.MatchString(head) {
		return true
	}
	lines, err := text.Table(head)
	if err != nil {
		return false
	}
	titled := false
	var rows [][]text.Number
	for _, line := range lines {
		if len(line.Numbers) >= 2 {
			rows = append(rows, line.Numbers)
		} else if len(rows) == 0 {
			titled = titled || strings.Contains(strings.ToLower(line.Text), "freq")
		}
	}
	if len(rows) < 3 || len(rows[0]) == 6 && rows[0][3].Value == 1 || len(rows[0]) > 4 && len(rows) < 16 {
		return false
	}
	if titled || strings.Contains(head, "Freq(Hz)") {
		return true
	}
	byFrequency := func(a, b []text.Number) int { return cmp.Compare(a[0].Value, b[0].Value) }
	if rows[0][0].Value > rows[len(rows)-1][0].Value {
		slices.Reverse(rows)
	}
	pyfda := len(rows[0]) == 2 && (rows[0][1].Value == 1 || rows[len(rows)-1][1].Value == 1 || len(rows) < 4)
	return !pyfda && slices.IsSortedFunc(rows, byFrequency) && rows[0][0].Value >= 0 &&
		rows[len(rows)-1][0].Value > rows[0][0].Value
}

func mentions(words ...string) func(string) bool {
	return func(name string) bool {
		return len(name) < 40 && slices.ContainsFunc(words, func(word string) bool {
			return strings.Contains(name, word)
		})
	}
}

var frequencyColumn, levelColumn, phaseColumn = mentions("freq", "hz"), mentions("db", "spl", "mag", "level",
	"pegel"), mentions("phase", "deg")

// measuredColumns follows a header that names frequency, level and phase, and gives the hertz and
// degrees in their units. With no header, that is the columns' order.
func measuredColumns(source string) (table string, hertz, degrees float64, err error) {
	hertz, degrees = 1, 1
	table, names, err := text.Columns(source, frequencyColumn, levelColumn, phaseColumn)
	if names == nil {
		return table, hertz, degrees, err
	}
	if strings.Contains(names[0], "khz") {
		hertz = 1000
	}
	if strings.Contains(strings.ReplaceAll(names[2], "grad", ""), "rad") {
		degrees = 180 / math.Pi
	}
	return table, hertz, degrees, err
}

func (l *listing) readMeasurement(source string) ([]model.Reading, error) {
	table, hertz, degrees, err := measuredColumns(source)
	if err != nil {
		return nil, err
	}
	lines, err := text.Table(table)
	if err != nil {
		return nil, err
	}
	isRow := func(line text.Line) bool { return len(line.Numbers) >= 2 }
	first := slices.IndexFunc(lines, isRow)
	if first < 0 {
		return nil, errors.New("the measurement has no rows")
	}
	header, width := "", len(lines[first].Numbers)
	if first > 0 {
		header = lines[first-1].Text
	}
	if mostlyNumbers(header) && len(words(header)) >= width {
		return nil, badRow(lines[first-1])
	}
	for !isRow(lines[len(lines)-1]) && !mostlyNumbers(lines[len(lines)-1].Text) {
		lines = lines[:len(lines)-1] // a footer
	}
	// A header that names other things, such as distortion, shows that a third column is not phase.
	if names := strings.FieldsFunc(strings.ToLower(header), func(r rune) bool {
		return strings.ContainsRune(",;\t", r)
	}); width < 3 ||
		len(names) == width && frequencyColumn(names[0]) && levelColumn(names[1]) &&
			!slices.ContainsFunc(names, phaseColumn) {
		return nil, errNoPhase
	}
	rows := make([]model.Reading, 0, len(lines)-first)
	for _, line := range lines[first:] {
		if line.Numbers == nil {
			return nil, badRow(line)
		}
		if len(line.Numbers) != width {
			return nil, fmt.Errorf("line %d has %d numbers, and the rows before it have %d", line.Place,
				len(line.Numbers), width)
		}
		v := line.Numbers
		row := model.Reading{FreqHz: v[0].Value * hertz, MagnitudeDB: v[1].Value, PhaseDeg: v[2].Value * degrees}
		if row.FreqHz < 0 {
			return nil, fmt.Errorf("line %d: the frequency %g Hz is negative", line.Place, row.FreqHz)
		}
		rows = append(rows, row)
	}
	if !slices.ContainsFunc(rows, func(r model.Reading) bool { return r.PhaseDeg != 0 }) {
		return nil, errors.New("the measurement has no phase: that column is all zeros; export it again with phase")
	}
	slices.SortStableFunc(rows, func(a, b model.Reading) int { return cmp.Compare(a.FreqHz, b.FreqHz) })
	count := len(rows)
	rows = slices.CompactFunc(rows, func(a, b model.Reading) bool { return a.FreqHz == b.FreqHz })
	if len(rows) < count {
		l.note("%d rows repeat a frequency; the first of each was kept.", count-len(rows))
	}
	unwrap(rows)
	count = len(rows)
	if count > model.MaxReadings {
		rows = thin(rows)
		l.note("The %d rows were averaged down to %d, to be saved with the design.", count, len(rows))
	}
	return rows, nil
}
