package formats

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"apzexplorer/internal/text"
	"apzexplorer/internal/text/pattern"
)

var (
	displayName = pattern.New(
		`^[ \t>]*([A-Za-z_]\w*(?: [A-Za-z]+)?)[ \t]*[=:][ \t]*(?:\d+[ \t]*[×x][ \t]*\d+.*)?(.*)`)
	displayLabel   = pattern.New(`(?i)^"?(b|a|num|den)"?[,;\t ]+("?[\d.+-].*)`)
	displayFactor  = pattern.New(`^(\S+)\s*\*$`)
	displayColumns = pattern.New(`(?i)^Columns? +(\d+)`)
	displaySize    = pattern.New(`^\d+\s*[×x]\s*\d+`)
)

// nameMark starts a line that names the numbers after it.
const nameMark = "\x01"

// setNamesApart puts each name on a line of its own. A word with one number after it is a remark, unless it is known.
func setNamesApart(source string) string {
	lines := strings.Split(source, "\n")
	for i, line := range lines {
		if text.LooksNumeric(line) {
			continue
		}
		m := displayName().FindStringSubmatch(line)
		if m == nil {
			m = displayLabel().FindStringSubmatch(line)
		}
		known := false
		if m != nil {
			_, known = roles[strings.ToLower(m[1])]
		}
		switch {
		case known && (roleOf(m[1]) != "fs" || m[2] == ""):
		case statesRate(line):
			lines[i] = ""
			continue
		case m == nil:
			continue
		case text.Uncomment(m[2]) != "" && (len(words(m[2])) < 2 || !text.LooksNumeric(text.Uncomment(m[2]))):
			continue
		}
		lines[i] = nameMark + m[1] + "\n" + m[2]
	}
	return strings.Join(lines, "\n")
}

// scanDisplay reads plain tables, and matrices as MATLAB and Octave display them.
func scanDisplay(source string, unused *text.Unused) ([]matrix, error) {
	lines, err := text.Table(setNamesApart(source))
	if err != nil {
		return nil, err
	}
	var blocks []matrix
	var current matrix
	factor, row, added := 1.0, 0, 0
	var textAmongRows *text.Line
	finish := func() {
		if current.rows != nil {
			blocks = append(blocks, current)
		}
	}
	for _, line := range lines {
		line.LineNumber -= added
		name, isName := strings.CutPrefix(line.Text, nameMark)
		switch {
		case isName:
			finish()
			current, factor, row, textAmongRows = matrix{name: name}, 1, 0, nil
			added++ // a line that the text does not have
		case line.Numbers != nil:
			if textAmongRows != nil {
				return nil, fmt.Errorf("line %d: %.60q stands among the numbers but is not a row of them",
					textAmongRows.LineNumber, textAmongRows.Text)
			}
			current.add(row, line, factor)
			row++
		case displayColumns().MatchString(line.Text):
			row = 0
		case displaySize().MatchString(line.Text):
		case displayFactor().MatchString(line.Text):
			factor, err = text.ParseDecimal(displayFactor().FindStringSubmatch(line.Text)[1])
			if err != nil {
				return nil, fmt.Errorf("line %d: %w", line.LineNumber, err)
			}
		case strings.Contains(line.Text, "...") &&
			!strings.ContainsAny(strings.ToLower(line.Text), "abcdfghijklmnopqrstuvwxyz"):
			return nil, fmt.Errorf("line %d: %w", line.LineNumber, errMissingValues)
		case mostlyNumbers(line.Text):
			return nil, badRow(line)
		default:
			if current.rows == nil {
				current.header = line.Text
			} else {
				textAmongRows = &line
			}
			if !isBoilerplate(line.Text) && !sosHeader().MatchString(line.Text) {
				unused.Add(line.LineNumber, line.Text, "")
			}
		}
	}
	finish()
	return blocks, nil
}

// add puts a line's numbers on a row, or after that row's earlier columns.
func (m *matrix) add(row int, line text.Line, factor float64) {
	if m.rows == nil {
		m.lineNumber = line.LineNumber
	}
	if row == len(m.rows) {
		m.rows = append(m.rows, nil)
	}
	for _, n := range line.Numbers {
		if factor != 1 {
			n.Value *= factor
			n.Decimals -= int(math.Round(math.Log10(math.Abs(factor))))
		}
		m.rows[row] = append(m.rows[row], n)
	}
}

func words(line string) []string {
	return strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(" \t,;|\"", r) })
}

// mostlyNumbers tells a damaged row, which must be reported, from a title, which may be passed over.
func mostlyNumbers(line string) bool {
	all, count, digitWords := words(line), 0, 0
	for _, word := range all {
		if _, ok := text.ParseNumber(strings.TrimRight(word, "ij")); ok ||
			slices.Contains([]string{"nan", "inf", "-inf"}, strings.ToLower(word)) {
			count++
		}
		if strings.ContainsFunc(word, unicode.IsDigit) && !strings.ContainsFunc(word, unicode.IsLetter) {
			digitWords++
		}
	}
	return count*2 > len(all) || digitWords*2 >= len(all) && strings.ContainsAny(line, ",;\t")
}

func badRow(line text.Line) error {
	for _, word := range words(line.Text) {
		if _, ok := text.ParseNumber(word); !ok {
			return fmt.Errorf("line %d: %w", line.LineNumber, notANumber(word))
		}
	}
	return fmt.Errorf("line %d: %.60q has an empty cell, or its separators differ from the other rows'",
		line.LineNumber, line.Text)
}

func notANumber(word string) error {
	if _, ok := text.ParseNumber(strings.TrimRight(word, "ij")); ok || strings.HasSuffix(word, "j") {
		return fmt.Errorf("%.40q is complex; complex coefficients are read only from our own exports", word)
	}
	return fmt.Errorf("%.40q is not a finite number", word)
}
