package measured

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"apzexplorer/internal/text"
	"apzexplorer/internal/text/note"
	"apzexplorer/internal/text/pattern"
)

// Curve is a delay over frequency.
type Curve struct {
	FreqHz, DelaySeconds []float64
	// RateHz is the sample rate that the file shows, or 0.
	RateHz float64
	// Notes start with how the file was read.
	Notes note.List
}

// ReadCurve reads rows of frequency and delay. With no header and no units they are hertz and milliseconds.
// A delay in samples is taken at rateHz, unless the file shows its own rate.
func ReadCurve(data []byte, opts Options, rateHz float64) (Curve, error) {
	source, err := text.Borrow(data)
	if err != nil {
		return Curve{}, err
	}
	source, units := takeCellUnits(source)
	t := newTable(source)
	if t == nil {
		return Curve{}, errors.New("no rows were found; give a frequency in Hz and a delay in ms on each line")
	}
	indices, err := t.curveColumns(opts, units[t.first])
	if err != nil {
		return Curve{}, err
	}
	t.listPreamble()
	curve := Curve{RateHz: t.rateOfPhaseDelay()}
	rateHz = cmp.Or(curve.RateHz, rateHz)
	chosen := []column{t.columns[indices[0]], t.columns[indices[1]]}
	var points [][2]float64
	inSamples := false
	err = t.eachRow(indices, func(lineNumber int, v []float64) error {
		if slices.Contains(units[lineNumber], column{unit: unreadable}) {
			return fmt.Errorf("line %d: this is not one frequency and one delay in known units, as in 1 kHz, 2.5 ms",
				lineNumber)
		}
		for i, c := range chosen {
			if at := find(units[lineNumber], c.role); at >= 0 {
				c = units[lineNumber][at]
			}
			v[i] *= c.scale()
			if c.unit == "samples" {
				v[i], inSamples = v[i]/rateHz, true
			}
		}
		points = append(points, [2]float64(v))
		return nil
	})
	slices.SortStableFunc(points, func(a, b [2]float64) int { return cmp.Compare(a[0], b[0]) })
	for _, point := range slices.Compact(points) {
		curve.FreqHz = append(curve.FreqHz, point[0])
		curve.DelaySeconds = append(curve.DelaySeconds, point[1])
	}
	description := t.describe(chosen, indices)
	if len(units[t.first]) > 0 {
		description = "frequency and delay, in the units that the cells give"
	}
	rateSource := ""
	switch {
	case curve.RateHz != 0:
		rateSource = fmt.Sprintf(" Its phase delay shows that its rate is %.10g Hz.", rateHz)
	case inSamples:
		rateSource = fmt.Sprintf(" The samples are taken at %.10g Hz; give --rate if that is wrong.", rateHz)
	}
	curve.Notes.Add("Read as %d rows of %s.%s", len(points), description, rateSource)
	curve.Notes = append(curve.Notes, t.skippedNotes()...)
	return curve, err
}

var (
	cellUnit         = pattern.New(`([\d.]) ?((?i:k?hz|k|[muµμ]?s(?:ecs?)?|samples?))\b`)
	startsWithNumber = pattern.New(`^\W*\d`)
	// cellJoiner matches what people write between a frequency and its delay, other than a table's separators.
	cellJoiner = pattern.New(`\s*(?:[-=]>|[:=@→]|\bat\b)\s*`)
)

// takeCellUnits removes the units from rows such as "1 kHz, 2 ms", and returns them by the number of their line.
func takeCellUnits(source string) (bare string, units map[int][]column) {
	var out strings.Builder
	units = map[int][]column{}
	for lineNumber, line := range text.Lines(source) {
		row := withoutComment(line)
		found := unitsIn(row)
		numbers := cellJoiner().ReplaceAllString(cellUnit().ReplaceAllString(row, "$1"), " ")
		isOneOfEach := len(found) == 2 && found[0].role != found[1].role && startsWithNumber().MatchString(row)
		switch {
		case found == nil:
		case isOneOfEach, len(found) == 1 && text.LooksNumeric(numbers):
			units[lineNumber], line = found, numbers
		default: // this is a title, or else a row that must be refused
			units[lineNumber] = []column{{unit: unreadable}}
			if text.LooksNumeric(numbers) {
				line = numbers
			}
		}
		out.WriteString(line + "\n")
	}
	return out.String(), units
}

func unitsIn(row string) (units []column) {
	for _, match := range cellUnit().FindAllStringSubmatch(row, -1) {
		switch name := strings.ToLower(match[2]); {
		case name[0] == 'k':
			units = append(units, column{role: frequency, unit: "khz"})
		case name == "hz":
			units = append(units, column{role: frequency, unit: "hz"})
		default:
			units = append(units, column{role: delay, unit: timeUnitOf(headingOf(name))})
		}
	}
	return units
}

// rateOfPhaseDelay finds the sample rate of our own response CSV, or 0. The file does not state it, but its phase
// delay in samples is −phase / 360° × rate / frequency.
func (t *table) rateOfPhaseDelay() float64 {
	hz, degrees := find(t.columns, frequency), find(t.columns, phase)
	samples := slices.IndexFunc(t.columns, func(c column) bool { return c.derived && c.unit == "samples" })
	if min(hz, degrees, samples) < 0 {
		return 0
	}
	frequencies, delays := t.values(hz), t.values(samples)
	var rates []float64
	for i, phaseDeg := range t.values(degrees) {
		if phaseDeg != 0 && frequencies[i] != 0 {
			rates = append(rates, -360*frequencies[i]*delays[i]/phaseDeg)
		}
	}
	if rates == nil || !(slices.Min(rates) >= 1 && slices.Max(rates) < min(MaxHz+1, 1.001*slices.Min(rates))) {
		return 0
	}
	slices.Sort(rates)
	return math.Round(rates[len(rates)/2])
}

// curveColumns returns the columns of frequency and delay. firstUnits are those in the cells of the first row.
func (t *table) curveColumns(opts Options, firstUnits []column) ([]int, error) {
	const remedy = "say what the columns hold, as with --columns hz,ms"
	switch {
	case opts.Columns != "":
		if err := t.setColumns(opts.Columns); err != nil {
			return nil, err
		}
	case t.headerErr != nil:
		return nil, fmt.Errorf("%w; %s", t.headerErr, remedy)
	case t.columns == nil && t.numbers == 2 && (t.unknownHeader() == "" || len(firstUnits) == 2):
		at := t.numeric()
		if len(firstUnits) == 2 && firstUnits[0].role == delay {
			slices.Reverse(at)
		}
		t.columns = make([]column, t.width)
		t.columns[at[0]] = column{role: frequency, unit: "hz"}
		t.columns[at[1]] = column{role: delay, unit: "ms"}
	}
	indices := []int{find(t.columns, frequency), find(t.columns, delay)}
	if slices.Min(indices) < 0 || t.columns[indices[0]].unit == unreadable || t.columns[indices[1]].unit == unreadable {
		return nil, fmt.Errorf("line %d: the columns are not plainly a frequency and a delay in a known unit; %s",
			t.first, remedy)
	}
	return indices, nil
}
