package formats

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"apzexplorer/internal/text"
	"apzexplorer/internal/text/pattern"
)

var (
	openingBracket = pattern.New(`(?:^|[^\w\]])[\[{]\s*(?:[-+.\d\[]|np\.|array|$)|^\(\s*(?:[-+.\d][^)]*,|np\.)`)
	bracketNoise   = pattern.New(
		`(?:\w+\.)?(?:float(?:32|64)|array|asarray)\(|,?\s*dtype\s*=\s*[\w.'"]+` +
			`|,\s*shape=\([\d, ]*\)|^(?:>>>?|Out ?\[\d+\]:|In ?\[\d+\]:)`)
	dictionary   = pattern.New(`^\s*\{\s*["']`)
	bracketToken = pattern.New(`[\[\]{};=]|\.\.\.|[^\s\[\]{};=,()'"]+`)
)

func hasBrackets(source string) bool {
	for line := range strings.SplitSeq(source, "\n") {
		line = text.Uncomment(line)
		if strings.ContainsAny(line, "[{(") && openingBracket().MatchString(line[:min(len(line), 256)]) {
			return true
		}
	}
	return false
}

// bracketScanner reads NumPy's arrays and Python's lists, wrapped or not, and MATLAB's literals.
type bracketScanner struct {
	blocks            []matrix
	current           matrix
	row               []text.Number
	breaks            []int // where lines ended within the row
	depth, lineNumber int
	word, nextName    string
}

func scanBrackets(source string, unused *text.Unused) ([]matrix, error) {
	var s bracketScanner
	if dictionary().MatchString(source) {
		source = strings.TrimSuffix(strings.TrimSpace(strings.Replace(source, "{", "", 1)), "}")
	} else if !strings.ContainsAny(source, "[{") { // a tuple
		source = "[" + source + "\n]"
	}
	isMATLAB := strings.Contains(source, "];")
	for line := range strings.SplitSeq(source, "\n") {
		s.lineNumber++
		line = text.Uncomment(line)
		if line == "" {
			continue
		}
		if len(line) > 1<<18 {
			return nil, errOrder
		}
		tokens := bracketToken().FindAllString(bracketNoise().ReplaceAllString(line, " "), -1)
		// In MATLAB, dots at the end of a line continue it. NumPy ends no literal with a semicolon.
		continued := len(tokens) > 1 && tokens[len(tokens)-1] == "..." && s.depth < 2 && isMATLAB
		if continued {
			tokens = tokens[:len(tokens)-1]
		}
		used := s.depth > 0 || slices.Contains(tokens, "[") || slices.Contains(tokens, "{")
		blocks := len(s.blocks)
		for _, token := range tokens {
			if err := s.take(token); err != nil {
				return nil, fmt.Errorf("line %d: %w", s.lineNumber, err)
			}
		}
		if !used && len(s.blocks) == blocks && s.nextName == "" && !isBoilerplate(line) {
			unused.Add(s.lineNumber, line, "")
		}
		if !continued && len(s.row) > 0 {
			s.breaks = append(s.breaks, len(s.row))
		}
	}
	if s.depth > 0 {
		return nil, fmt.Errorf("line %d: the bracket opened here is never closed; the text may be cut short",
			s.current.lineNumber)
	}
	return s.blocks, nil
}

func (s *bracketScanner) take(token string) error {
	switch token {
	case "[", "{":
		s.depth++
		if s.depth == 1 {
			s.current, s.nextName = matrix{name: s.nextName, lineNumber: s.lineNumber}, ""
		}
	case "]", "}":
		if s.depth == 0 {
			return errors.New("a bracket closes that was never opened")
		}
		s.endRow()
		s.depth--
		if s.depth == 0 && s.current.rows != nil {
			s.blocks = append(s.blocks, s.current)
		}
	case ";":
		s.endRow()
	case "=", ":":
		s.nextName = s.word
	case "...":
		if s.depth > 0 {
			return errMissingValues
		}
	default:
		return s.takeWord(token)
	}
	return nil
}

func (s *bracketScanner) takeWord(word string) error {
	n, isNumber := text.ParseNumber(word)
	switch {
	case s.depth > 0 && isNumber && len(s.row) >= maxNumbers:
		return errOrder
	case s.depth > 0 && isNumber:
		s.row = append(s.row, n)
	case s.depth > 0 && len(s.row)+len(s.current.rows) == 0 && roles[strings.ToLower(word)] != "":
		// The left side of [b, a] = …
	case s.depth > 0:
		return notANumber(word)
	case isNumber && roles[strings.ToLower(s.nextName)] != "":
		s.blocks = append(s.blocks, matrix{name: s.nextName, lineNumber: s.lineNumber, rows: [][]text.Number{{n}}})
		s.nextName = ""
	case strings.HasSuffix(word, ":"):
		s.nextName = strings.TrimSuffix(word, ":")
	default:
		s.word, s.nextName = word, ""
	}
	return nil
}

// endRow closes a row. Line ends split it only where they make sections, as in a MATLAB literal
// with no semicolons; otherwise they are NumPy's wrapping.
func (s *bracketScanner) endRow() {
	rows := [][]text.Number{s.row}
	if six := sosRows(s.row); s.depth == 1 && len(s.breaks) > 0 && s.breaks[0] == 6 && len(six) > 1 {
		rows = six
	}
	if len(s.row) > 0 {
		s.current.rows = append(s.current.rows, rows...)
	}
	s.row, s.breaks = nil, nil
}
