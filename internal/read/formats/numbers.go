package formats

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"apzexplorer/internal/text"
	"apzexplorer/internal/text/pattern"
	"apzexplorer/model"
)

// matrix is a block of numbers, with the name that the text gave it, if any.
type matrix struct {
	name       string
	lineNumber int
	rows       [][]text.Number
	// header is the line of words just above the rows, or empty.
	header string
}

func (m matrix) flat() []text.Number { return slices.Concat(m.rows...) }

// maxNumbers is more than the largest filter has, even padded.
const maxNumbers = 16 * model.MaxOrder

var (
	errMissingValues = errors.New(`"..." means that values were left out; print them all, ` +
		`in NumPy with np.set_printoptions(threshold=sys.maxsize)`)

	sosHeader = pattern.New(`(?i)b0\W+b1\W+b2\W+a0\W+a1\W+a2`)
	// exportedFunction starts the code that follows the numbers in our Python export.
	exportedFunction = pattern.New(`(?s)\ndef allpass\(x\):.*?\n    return y\n`)
	complexLiteral   = pattern.New(`(?s)(?:sos|sections) = (?:np\.array\()?\[[^a-df-z]*\d[ij]\b`)
)

// readNumbers reads tables, and what NumPy and MATLAB print, and tells the filter's form by name or shape.
func readNumbers(l *stageList, source string) error {
	if strings.Contains(source, "Two rows: b, then a") && l.Format == "" {
		l.Format = "ba"
	} else if sosHeader().MatchString(source[:min(len(source), 4096)]) && l.Format == "" {
		l.Format = "sos"
	}
	source = exportedFunction().ReplaceAllStringFunc(source, lineEndsOnly)
	if complexLiteral().MatchString(source) {
		return l.takeComplexSOS(source)
	}
	blocks, err := l.scan(source)
	if err != nil {
		return err
	}
	named, others, err := byRole(blocks)
	if err != nil {
		return err
	}
	if err := l.takeDelays(named); err != nil {
		return err
	}
	return l.takeBlocks(named, others)
}

func (l *stageList) scan(source string) ([]matrix, error) {
	if hasBrackets(source) {
		return scanBrackets(source, &l.unused)
	}
	for _, header := range []struct{ format, names string }{
		{"sos", "b0 b1 b2 a0 a1 a2"}, {"fives", "b0 b1 b2 a1 a2"}, {"pyfda", "b a"},
	} {
		var wanted []func(string) bool
		for name := range strings.FieldsSeq(header.names) {
			wanted = append(wanted, func(cell string) bool {
				return cell == name || strings.HasSuffix(cell, ": "+name) || len(name) == 1 && roles[cell] == name
			})
		}
		table, names, err := text.Columns(source, wanted...)
		if err != nil {
			return nil, err
		}
		if names != nil {
			l.Format = cmp.Or(l.Format, header.format)
			return scanDisplay(table, &l.unused)
		}
	}
	return scanDisplay(source, &l.unused)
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

func (l *stageList) takeComplexSOS(source string) error {
	lists, err := l.complexLists(source, map[string]string{"sos": "sos", "sections": "sos", "delays": "delays"})
	if err != nil {
		return err
	}
	if len(lists["sos"])%6 != 0 || len(lists["delays"])%2 != 0 {
		return errors.New("each row of sos must have six numbers")
	}
	l.description = "sections with complex coefficients"
	for delay := range slices.Chunk(lists["delays"], 2) {
		if err := l.addDelay(real(delay[0].value), real(delay[1].value)); err != nil {
			return err
		}
	}
	for row := range slices.Chunk(lists["sos"], 6) {
		var c [6]complex128
		for i, r := range row {
			c[i] = r.value
		}
		if err := l.addComplex(c[:3], c[3:]); err != nil {
			return err
		}
	}
	return nil
}
