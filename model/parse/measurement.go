package parse

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"apzexplorer/model"
	"apzexplorer/model/internal/text"
)

// ErrMeasurement is what [AllPass] returns for a text that only [Reference] can take.
var ErrMeasurement = errors.New("this is a measurement, not the coefficients of an all-pass")

var errNoPhase = errors.New("the measurement has no phase column; export it again with frequency, dB and phase in degrees")

// looksMeasured reports whether a text opens with a column of steadily rising or falling frequencies.
func looksMeasured(source string) bool {
	head := source
	if len(head) > 64<<10 {
		head = head[:strings.LastIndexByte(head[:64<<10], '\n')+1]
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
	if len(rows) < 3 || len(rows[0]) == 6 && rows[0][3].Value == 1 {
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
	return !pyfda && slices.IsSortedFunc(rows, byFrequency) && rows[0][0].Value >= 0 && rows[len(rows)-1][0].Value > rows[0][0].Value
}

// columns says where a measurement keeps its values, and in which units.
type columns struct {
	freq, level, phase int
	hertz, degrees     float64
}

// headerColumns follows a header row that names all three. Otherwise the order is frequency, dB, phase.
func headerColumns(header string, width int) columns {
	usual := columns{0, 1, 2, 1, 1}
	cells := strings.FieldsFunc(strings.ToLower(header), func(r rune) bool { return strings.ContainsRune(",;\t|", r) })
	find := func(words ...string) int {
		return slices.IndexFunc(cells, func(cell string) bool {
			return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(cell, word) })
		})
	}
	named := columns{find("freq", "hz"), find("db", "spl", "mag", "level"), find("phase", "deg"), 1, 1}
	if len(cells) != width || min(named.freq, named.level) < 0 || named.freq == named.level {
		return usual
	}
	if strings.Contains(cells[named.freq], "khz") {
		named.hertz = 1000
	}
	if named.phase < 0 {
		named.phase = width // the header names other things, such as distortion
	} else if strings.Contains(strings.ReplaceAll(cells[named.phase], "grad", ""), "rad") {
		named.degrees = 180 / math.Pi
	}
	return named
}

func (l *listing) readMeasurement(source string) ([]model.Reading, error) {
	lines, err := text.Table(source)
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
	at := headerColumns(header, width)
	if at.phase >= width {
		return nil, errNoPhase
	}
	rows := make([]model.Reading, 0, len(lines)-first)
	for _, line := range lines[first:] {
		if line.Numbers == nil {
			return nil, badRow(line)
		}
		if len(line.Numbers) != width {
			return nil, fmt.Errorf("line %d has %d numbers, and the rows before it have %d", line.Place, len(line.Numbers), width)
		}
		v := line.Numbers
		row := model.Reading{FreqHz: v[at.freq].Value * at.hertz, MagnitudeDB: v[at.level].Value, PhaseDeg: v[at.phase].Value * at.degrees}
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
	if rows = slices.CompactFunc(rows, func(a, b model.Reading) bool { return a.FreqHz == b.FreqHz }); len(rows) < count {
		l.note("%d rows repeat a frequency; the first of each was kept.", count-len(rows))
	}
	unwrap(rows)
	if count = len(rows); count > model.MaxReadings {
		rows = thin(rows)
		l.note("The %d rows were averaged down to %d, to be saved with the design.", count, len(rows))
	}
	return rows, nil
}
