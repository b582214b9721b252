package text

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strings"

	"apzexplorer/internal/text/pattern"
)

// Line is one line of a table: numbers, or words such as a title or a header.
type Line struct {
	LineNumber int // counted from 1
	Text       string
	Numbers    []Number // nil unless every cell is a number
}

// spreadsheetError matches #N/A, #DIV/0! and their like in any language, and a cell too narrow to show.
var spreadsheetError = pattern.New(`^#(?:[A-ZÄÖÜ¡¿/0.]+[!?]|N/[AD]|NV|##+["]?[,;\t])`)

// Uncomment removes what follows #, %, // or a leading *, and the spaces around the rest.
// A spreadsheet's error is no comment: taking it for one would drop a row without telling the user.
func Uncomment(line string) string {
	line = strings.TrimSpace(line)
	if strings.HasPrefix(strings.TrimPrefix(line, `"`), "*") {
		return ""
	}
	if i := strings.IndexAny(line, "#%"); i >= 0 && !spreadsheetError().MatchString(line[i:]) {
		line = line[:i]
	}
	line, _, _ = strings.Cut(line, "//")
	return strings.TrimSpace(line)
}

// Table splits a text into lines of numbers. Comments and empty rows are left out.
// The separator and the decimal mark are decided once, from all the rows.
func Table(source string) ([]Line, error) {
	var lines []Line
	var commas commaEvidence
	for lineNumber, raw := range Lines(source) {
		if line := Uncomment(raw); strings.Trim(line, ",;| \t\"") != "" {
			lines = append(lines, Line{LineNumber: lineNumber, Text: line})
			if LooksNumeric(line) {
				commas.observe(lines[len(lines)-1])
			}
		}
	}
	commaSeparates, err := commas.commaSeparates()
	if err != nil {
		return nil, err
	}
	for i := range lines {
		if !LooksNumeric(lines[i].Text) {
			continue
		}
		for _, cell := range cells(lines[i].Text, commaSeparates) {
			n, ok := ParseNumber(cell)
			if !ok {
				lines[i].Numbers = nil
				break
			}
			lines[i].Numbers = append(lines[i].Numbers, n)
		}
	}
	return lines, nil
}

// LooksNumeric reports whether a line holds digits and otherwise only what stands between numbers.
func LooksNumeric(line string) bool {
	return strings.ContainsAny(line, "0123456789") && strings.Trim(line, "0123456789+-.,;|eEdD \t\"'’") == ""
}

// commaEvidence gathers the evidence on what a comma means.
type commaEvidence struct {
	isSeparator, isDecimalMark  bool
	sawWholeNumber, sawOneComma bool // rows that are one whole number, and rows such as 12,5
	ambiguous                   Line
}

var (
	quoted         = pattern.New(`"[^"]*"`)
	surelyFraction = pattern.New(`^-0,\d|,0\d`)
	twoDigits      = pattern.New(`\d\d`)
)

func (e *commaEvidence) observe(line Line) {
	row := line.Text
	if strings.Contains(row, `"`) {
		row = quoted().ReplaceAllString(row, "0.0")
	}
	if !strings.Contains(row, ",") {
		e.sawWholeNumber = true
		return
	}
	fields := cells(row, false)
	for _, field := range fields {
		_, ok := ParseNumber(field)
		if !ok || field[0] == ',' || field[len(field)-1] == ',' {
			e.isSeparator = true
			return
		}
	}
	switch {
	case len(fields) > 1 || strings.Contains(row, ";"):
		e.isDecimalMark = true
	case strings.Contains(row, ".") || strings.Count(row, ",") > 1:
		e.isSeparator = true
	case surelyFraction().MatchString(row):
		e.isDecimalMark = true
	default:
		e.sawOneComma = true
		if e.ambiguous.LineNumber == 0 && twoDigits().MatchString(row) {
			e.ambiguous = line
		}
	}
}

func (e *commaEvidence) commaSeparates() (bool, error) {
	switch {
	case e.isSeparator:
		return true, nil
	case e.isDecimalMark || e.sawOneComma && e.sawWholeNumber:
		return false, nil
	case e.ambiguous.LineNumber > 0:
		return false,
			fmt.Errorf("line %d: %.40q could be one number with a decimal comma or two numbers; "+
				"write decimal points, or separate with semicolons",
				e.ambiguous.LineNumber, e.ambiguous.Text)
	}
	return true, nil
}

// cells splits a row. Empty cells at either end are dropped; one in the middle stays, as a gap.
func cells(row string, commaSeparates bool) []string {
	separator := " "
	switch {
	case commaSeparates && strings.Contains(row, ",") &&
		(!strings.Contains(row, `"`) || strings.Contains(quoted().ReplaceAllString(row, ""), ",")):
		separator, row = ",", strings.TrimRight(row, "; ")
	case strings.Contains(row, ";"):
		separator = ";"
	case strings.Contains(row, "|"):
		separator = "|"
	case strings.Contains(row, "\t"):
		separator = "\t"
	}
	row = strings.Trim(row, separator+" \t")
	if separator == "\t" && strings.Contains(row, "\t\t") {
		separator = " "
	}
	return Split(nil, row, separator)
}

// Split appends a line's cells to dst, without the spaces or quotes round each. A separator in quotes is text.
// If the separator is a space, any run of white space separates.
func Split(dst []string, line, separator string) []string {
	if separator == " " {
		line = strings.Join(strings.Fields(line), " ")
	}
	if !strings.Contains(line, `"`) {
		for cell := range strings.SplitSeq(line, separator) {
			dst = append(dst, strings.TrimSpace(cell))
		}
		return dst
	}
	reader := csv.NewReader(strings.NewReader(line))
	reader.Comma, reader.LazyQuotes, reader.TrimLeadingSpace = rune(separator[0]), true, separator != "\t"
	cells, _ := reader.Read() // with lazy quotes, only an empty line fails
	for _, cell := range cells {
		dst = append(dst, strings.TrimSpace(cell))
	}
	return dst
}

// headerLines is how far down a header is looked for.
const headerLines = 64

// Columns rewrites a table whose header names its columns, so that it has just the wanted ones, in
// their order. A spreadsheet may have moved them, or added an index or remarks. Each wanted column
// is a test on a lower-case name. Lines keep their numbers, and a text with no such header stays as it is.
func Columns(source string, wanted ...func(name string) bool) (rewritten string, names []string, err error) {
	rest := source
	for lineNumber := 1; lineNumber <= headerLines && rest != ""; lineNumber++ {
		var line string
		start := len(source) - len(rest)
		line, rest, _ = strings.Cut(rest, "\n")
		at := strings.IndexAny(line, ";\t,")
		if len(line) > 4096 {
			continue
		}
		separator := " "
		if at >= 0 {
			separator = line[at : at+1]
		}
		header := Split(nil, strings.ToLower(strings.TrimLeft(line, "#*% ")), separator)
		var indices []int
		names = nil
		for _, is := range wanted {
			if i := slices.IndexFunc(header, is); i >= 0 && !slices.Contains(indices, i) {
				indices = append(indices, i)
				names = append(names, header[i])
			}
		}
		if len(indices) == len(wanted) {
			if strings.ContainsAny(line[:1], "#*%") && len(header) == len(indices) && slices.IsSorted(indices) {
				return source, names, nil // a comment may not share the rows' separator, and there is nothing to move
			}
			rewritten, err = keepColumns(source[:start], rest, lineNumber, separator, indices, names)
			return rewritten, names, err
		}
	}
	return source, nil, nil
}

func keepColumns(above, rows string, lineNumber int, separator string, indices []int, names []string) (string, error) {
	var out strings.Builder
	out.WriteString(above + "\n")
	for line := range strings.SplitSeq(rows, "\n") {
		lineNumber++
		line = Uncomment(line)
		cells := Split(nil, line, separator)
		// A line of one cell is empty, or a footer, or has another separator. It stays as it is.
		if !slices.ContainsFunc(cells[1:], func(cell string) bool { return cell != "" }) {
			out.WriteString(line + "\n")
			continue
		}
		for n, i := range indices {
			if i >= len(cells) || cells[i] == "" {
				return "", fmt.Errorf("line %d has no value under %.30q", lineNumber, names[n])
			}
			if _, ok := ParseNumber(cells[i]); !ok {
				return "", fmt.Errorf("line %d: %.40q is not a finite number", lineNumber, cells[i])
			}
			out.WriteString(cells[i] + ";")
		}
		out.WriteByte('\n')
	}
	return out.String(), nil
}
