package parse

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"apzexplorer/internal/text"
)

var (
	displayName    = regexp.MustCompile(`(?m)^[ \t>]*([A-Za-z_]\w*)[ \t]*[=:][ \t]*((?:\d+[ \t]*[×x][ \t]*\d+.*)?)`)
	displayLabel   = regexp.MustCompile(`(?mi)^"?(b|a|num|den)"?[,;\t ]+("?[\d.+-])`)
	displayFactor  = regexp.MustCompile(`^(\S+)\s*\*$`)
	displayColumns = regexp.MustCompile(`(?i)^Columns? +(\d+)`)
	displaySize    = regexp.MustCompile(`^\d+\s*[×x]\s*\d+`)
)

// nameMark starts a line that names the numbers after it.
const nameMark = "\x01"

// scanDisplay reads plain tables, and matrices as MATLAB and Octave display them.
func scanDisplay(source string) ([]matrix, error) {
	// A name is set on a line of its own, which adds a line that the places below leave out again.
	source = displayName.ReplaceAllString(source, nameMark+"$1\n")
	source = displayLabel.ReplaceAllString(source, nameMark+"$1\n$2")
	lines, err := text.Table(source)
	if err != nil {
		return nil, err
	}
	var blocks []matrix
	var current matrix
	factor, row, added := 1.0, 0, 0
	var stray *text.Line
	finish := func() {
		if current.rows != nil {
			blocks = append(blocks, current)
		}
	}
	for _, line := range lines {
		line.Place -= added
		name, isName := strings.CutPrefix(line.Text, nameMark)
		switch {
		case isName:
			finish()
			current, factor, row, stray = matrix{name: name}, 1, 0, nil
			added++
		case line.Numbers != nil:
			if stray != nil {
				return nil, fmt.Errorf("line %d: %.60q stands among the numbers but is not a row of them",
					stray.Place, stray.Text)
			}
			current.add(row, line, factor)
			row++
		case displayColumns.MatchString(line.Text):
			row = 0
		case displaySize.MatchString(line.Text):
		case displayFactor.MatchString(line.Text):
			factor, err = Number(displayFactor.FindStringSubmatch(line.Text)[1])
			if err != nil {
				return nil, fmt.Errorf("line %d: %w", line.Place, err)
			}
		case strings.Contains(line.Text, "...") &&
			!strings.ContainsAny(strings.ToLower(line.Text), "abcdfghijklmnopqrstuvwxyz"):
			return nil, fmt.Errorf("line %d: %w", line.Place, errMissingValues)
		case mostlyNumbers(line.Text):
			return nil, badRow(line)
		case current.rows != nil:
			stray = &line
		}
	}
	finish()
	return blocks, nil
}

// add puts a line's numbers on a row, or after that row's earlier columns.
func (m *matrix) add(row int, line text.Line, factor float64) {
	if m.rows == nil {
		m.place = line.Place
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
	all, count, figures := words(line), 0, 0
	for _, word := range all {
		if _, ok := text.ParseNumber(strings.TrimRight(word, "ij")); ok ||
			slices.Contains([]string{"nan", "inf", "-inf"}, strings.ToLower(word)) {
			count++
		}
	}
	for _, word := range all {
		if strings.ContainsFunc(word, unicode.IsDigit) && !strings.ContainsFunc(word, unicode.IsLetter) {
			figures++
		}
	}
	return count*2 > len(all) || figures*2 >= len(all) && strings.ContainsAny(line, ",;\t")
}

func badRow(line text.Line) error {
	for _, word := range words(line.Text) {
		if _, ok := text.ParseNumber(word); !ok {
			return fmt.Errorf("line %d: %w", line.Place, notANumber(word))
		}
	}
	return fmt.Errorf("line %d: %.60q has an empty cell, or its separators differ from the other rows'",
		line.Place, line.Text)
}

func notANumber(word string) error {
	if _, ok := text.ParseNumber(strings.TrimRight(word, "ij")); ok || strings.HasSuffix(word, "j") {
		return fmt.Errorf("%.40q is complex; complex coefficients are read only from the json export", word)
	}
	return fmt.Errorf("%.40q is not a finite number", word)
}
