package measured

import (
	"errors"
	"fmt"
	"strings"

	"apzexplorer/internal/text"
	"apzexplorer/internal/text/pattern"
	"apzexplorer/model"
)

// TouchstoneSignature matches an option line that gives the kind of parameter or the reference resistance.
var TouchstoneSignature = pattern.New(
	`(?im)^\s*#(?:[ \t]*(?:[kmg]?hz|db|ma|ri)\b)*[ \t]*(?:[syzhg]|r[ \t]+[\d.]+)\b` +
		`(?:[ \t]+(?:[kmg]?hz|db|ma|ri|r|[\d.e+]+)\b)*[ \t]*(?:!.*)?$`)

// touchstone is the state of a file that follows the IBIS Open Forum's specification, version 1 or 2.
type touchstone struct {
	unit, form, parameter string
	hasOptions, inNoise   bool
	// transposed is set when a two-port's rows run 11, 12, 21, 22, where they are 11, 21, 12, 22 by default.
	transposed bool
	width      int
	rows       []model.Reading
}

// ReadTouchstone takes the transmission from port 1 to port 2, or a one-port's only parameter.
func ReadTouchstone(source string, _ Options) (result Result, err error) {
	t := touchstone{unit: "ghz", form: "ma", parameter: "S"}
	var unused text.Unused
	for lineNumber, raw := range text.Lines(source) {
		bare, _, _ := strings.Cut(raw, "!")
		fields := strings.Fields(strings.ToLower(bare))
		taken := true
		switch {
		case len(fields) == 0:
		case fields[0][0] == '#':
			taken = t.takeOptions(strings.Fields(strings.ToLower(strings.Replace(bare, "#", "", 1))))
		case fields[0][0] == '[':
			t.transposed = t.transposed || fields[len(fields)-1] == "12_21"
			t.inNoise = t.inNoise || strings.HasPrefix(strings.Join(fields, " "), "[noise data]")
		default:
			taken, err = t.takeRow(fields)
		}
		if err != nil {
			return result, fmt.Errorf("line %d: %w", lineNumber, err)
		}
		if !taken {
			unused.Add(lineNumber, raw, "")
		}
	}
	if len(t.rows) == 0 {
		return result, errors.New("the Touchstone file has no rows")
	}
	columns, _ := columnsOf(t.unit + map[string]string{"db": ",db,deg", "ma": ",gain,deg", "ri": ",re,im"}[t.form])
	if err := convertUnits(t.rows, [3]column(columns)); err != nil {
		return result, err
	}
	ports := "21"
	if t.width == onePort {
		ports = "11"
	}
	result.Description = fmt.Sprintf("Touchstone: %d rows of %s%s", len(t.rows), t.parameter, ports)
	provenance := statedTiming(remarks(source))
	if t.parameter == "Z" && t.width == onePort {
		provenance.Content = model.ContentImpedance
	}
	result.setProvenance(provenance)
	result.setRows(t.rows)
	result.Notes = append(result.Notes, unused.Notes()...)
	return result, nil
}

// takeOptions obeys only the first option line, as the specification says.
func (t *touchstone) takeOptions(words []string) bool {
	if t.hasOptions {
		return false
	}
	t.hasOptions = true
	for _, word := range words {
		switch word {
		case "hz", "khz", "mhz", "ghz":
			t.unit = word
		case "db", "ma", "ri":
			t.form = word
		case "s", "y", "z", "h", "g":
			t.parameter = strings.ToUpper(word)
		}
	}
	return true
}

// The numbers in a row.
const (
	onePort     = 3
	noiseRow    = 5
	halfTwoPort = 7
	twoPort     = 9
)

func (t *touchstone) takeRow(fields []string) (taken bool, err error) {
	if t.inNoise || t.width == twoPort && len(fields) == noiseRow || t.width == 0 && len(fields) < onePort {
		return false, nil
	}
	if t.width == 0 {
		t.width = len(fields)
	}
	if len(fields) != t.width || t.width != onePort && t.width != halfTwoPort && t.width != twoPort {
		return false, fmt.Errorf("the row has %d numbers; files of one port (3) or two ports (9) are read", len(fields))
	}
	at := 3
	switch {
	case t.width == onePort:
		at = 1
	case t.width == twoPort && t.transposed:
		at = 5
	}
	var values [3]float64
	for n, i := range [3]int{0, at, at + 1} {
		number, ok := text.ParseNumber(fields[i])
		if !ok {
			return false, fmt.Errorf("%.40q is not a finite number", fields[i])
		}
		values[n] = number.Value
	}
	t.rows = append(t.rows, model.Reading{FreqHz: values[0], MagnitudeDB: values[1], PhaseDeg: values[2]})
	return true, nil
}
