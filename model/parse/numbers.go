package parse

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"apzexplorer/internal/text"
	"apzexplorer/model"
)

// matrix is a block of numbers, with the name that the text gave it, if any.
type matrix struct {
	name  string
	place int
	rows  [][]text.Number
}

// maxNumbers is more than the largest filter has, even padded.
const maxNumbers = 16 * model.MaxOrder

var (
	errMissingValues = errors.New(
		`"..." means that values were left out; print them all, ` +
			`in NumPy with np.set_printoptions(threshold=sys.maxsize)`)

	// The names under which people keep each part.
	roles = map[string]string{
		"sos": "sos", "b": "b", "num": "b", "numerator": "b", "a": "a", "den": "a", "denominator": "a",
		"g": "g", "k": "g", "gain": "g", "fs": "fs",
	}
	sosHeader = regexp.MustCompile(`(?i)b0\W+b1\W+b2\W+a0\W+a1\W+a2`)
)

// readNumbers reads tables, and what NumPy and MATLAB print, and tells the filter's form by name or shape.
func readNumbers(l *listing, source string) error {
	if tooManyNumbers(source) {
		return errOrder
	}
	if strings.Contains(source, "Two rows: b, then a") && l.Format == "" {
		l.Format = "ba"
	} else if sosHeader.MatchString(source[:min(len(source), 4096)]) && l.Format == "" {
		l.Format = "sos"
	}
	blocks, err := l.scan(source)
	if err != nil {
		return err
	}
	named := map[string]matrix{}
	var unnamed []matrix
	for _, m := range blocks {
		role := roles[strings.ToLower(m.name)]
		if _, twice := named[role]; twice {
			return fmt.Errorf("line %d: %q is given twice; keep one filter in the text", m.place, m.name)
		}
		if role == "" {
			unnamed = append(unnamed, m)
		} else {
			named[role] = m
		}
	}
	if fs := named["fs"].flat(); len(fs) == 1 {
		l.statedHz = fs[0].Value
	}
	l.takeGains(named["g"].flat())
	if named["sos"].rows == nil && named["b"].rows == nil && named["a"].rows == nil {
		return l.takeUnnamed(unnamed)
	}
	for _, m := range unnamed {
		l.note("Not taken: the numbers at line %d.", m.place)
	}
	return l.takeNamed(named)
}

func (l *listing) scan(source string) ([]matrix, error) {
	if hasBrackets(source) {
		return scanBrackets(source)
	}
	for _, header := range []struct{ format, names string }{{"sos", "b0 b1 b2 a0 a1 a2"}, {"pyfda", "b a"}} {
		var wanted []func(string) bool
		for name := range strings.FieldsSeq(header.names) {
			wanted = append(wanted, func(cell string) bool {
				return cell == name || strings.HasSuffix(cell, ": "+name)
			})
		}
		table, names, err := text.Columns(source, wanted...)
		if err != nil {
			return nil, err
		}
		if names != nil {
			l.Format = cmp.Or(l.Format, header.format)
			return scanDisplay(table)
		}
	}
	return scanDisplay(source)
}

// tooManyNumbers counts runs of digits outside comments, to refuse a huge table before parsing it.
func tooManyNumbers(source string) bool {
	count := 0
	for line := range strings.SplitSeq(source, "\n") {
		inside := false
		for _, c := range []byte(text.Uncomment(line)) {
			digit := c >= '0' && c <= '9'
			if digit && !inside {
				count++
			}
			inside = digit
		}
	}
	return count > 3*maxNumbers // a number has up to three runs
}

func (m matrix) flat() []text.Number { return slices.Concat(m.rows...) }

func (l *listing) takeGains(gains []text.Number) {
	if len(gains) == 1 {
		l.gain = gains[0]
		return
	}
	for _, g := range gains { // MATLAB's scale values, one for each section
		l.stages = append(l.stages, stage{b: []text.Number{g}, a: numbers(1)})
	}
}

func (l *listing) takeNamed(named map[string]matrix) error {
	b, a := named["b"].flat(), named["a"].flat()
	switch {
	case named["sos"].rows != nil:
		m := named["sos"]
		if len(m.rows) == 1 && len(m.rows[0])%6 == 0 {
			m.rows = slices.Collect(slices.Chunk(m.rows[0], 6))
		}
		return l.takeSOS(m)
	case b == nil:
		l.takeDenominator(a)
	case a == nil:
		l.stages = append(l.stages, stage{b: b, a: numbers(1)})
	default:
		l.stages = append(l.stages, stage{b: b, a: a})
	}
	return nil
}

func (l *listing) takeUnnamed(blocks []matrix) error {
	if len(blocks) == 0 {
		return errors.New("no coefficients were found; give rows of b0,b1,b2,a0,a1,a2, or b and a, or a denominator")
	}
	if last := blocks[len(blocks)-1]; len(blocks) == 2 && len(last.flat()) == 1 && len(blocks[0].rows[0]) == 6 &&
		len(blocks[0].rows) > 1 {
		l.gain, blocks = last.flat()[0], blocks[:1]
	}
	m := matrix{place: blocks[0].place}
	for _, block := range blocks {
		m.rows = append(m.rows, block.rows...)
	}
	format := l.Format
	if format == "" {
		format = shapeOf(m.rows)
	}
	width, even := len(m.rows[0]), evenRows(m.rows)
	switch {
	case format == "sos":
		return l.takeSOS(m)
	case format == "ba" && len(m.rows) == 2:
		l.stages = append(l.stages, stage{b: m.rows[0], a: m.rows[1]})
	case format == "pyfda" && width == 2 && even:
		var s stage
		for _, row := range m.rows {
			s.b = append(s.b, row[0])
			s.a = append(s.a, row[1])
		}
		l.stages = append(l.stages, s)
	case format == "denominator" && (len(m.rows) == 1 || width == 1 && even):
		l.takeDenominator(m.flat())
	case format == "" && width == 5 && even:
		return errors.New("rows of five numbers do not show the sign of a1 and a2; give rows of six, b0,b1,b2,a0,a1,a2")
	default:
		return fmt.Errorf("line %d: %d rows that start with %d numbers are not a filter that can be read%s; "+
			"give rows of six (sos), two rows (b and a), two columns (pyfda) or one row (a denominator)",
			m.place, len(m.rows), width, strings.TrimSuffix(" as "+format, " as "))
	}
	return nil
}

func evenRows(rows [][]text.Number) bool {
	return !slices.ContainsFunc(rows, func(row []text.Number) bool { return len(row) != len(rows[0]) })
}

// shapeOf guesses the form of bare numbers. Rows of six are sections when their a0 column says so.
func shapeOf(rows [][]text.Number) string {
	width, even := len(rows[0]), evenRows(rows)
	unitA0 := width == 6 && even && !slices.ContainsFunc(rows, func(row []text.Number) bool {
		return row[3].Value != 1
	})
	switch {
	case unitA0, width == 6 && len(rows) > 2:
		return "sos"
	case width == 6 && even && rows[len(rows)-1][0].Value != 1 && rows[0][2].Value == rows[0][3].Value:
		return "sos" // a0 is not 1, but b2 equals it, as in an all-pass
	case len(rows) == 1, width == 1 && even:
		return "denominator"
	case width == 2 && even && (len(rows) > 2 || rows[0][1].Value == 1 && rows[1][0].Value != 1):
		return "pyfda"
	case len(rows) == 2:
		return "ba"
	}
	return ""
}

func (l *listing) takeSOS(m matrix) error {
	for i, row := range m.rows {
		if len(row) != 6 {
			return fmt.Errorf(
				"row %d of the table at line %d has %d numbers, and a section has six: b0,b1,b2,a0,a1,a2", i+1,
				m.place, len(row))
		}
		l.stages = append(l.stages, stage{b: row[:3], a: row[3:]})
	}
	return nil
}

func (l *listing) takeDenominator(a []text.Number) {
	b := slices.Clone(a)
	slices.Reverse(b)
	l.stages = append(l.stages, stage{b: b, a: a})
	l.note("One list of numbers was read as a denominator, and made into its all-pass.")
}
