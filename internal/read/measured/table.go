package measured

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"apzexplorer/internal/text"
	"apzexplorer/internal/text/note"
)

type line struct {
	lineNumber int
	text       string
}

// table is rows of numbers under a preamble, which may hold a header.
type table struct {
	layout
	source   string
	preamble []line
	first    int        // the number of the line where the rows begin
	headRows [][]string // the rows of the usual shape in the text's head
	columns  []column   // nil when no header names them
	headers  []string   // as written, since a paged listing repeats them
	// headerErr says that the line which names the columns does not fit the rows.
	headerErr error
	unused    text.Unused
	blankRows int
	// byPosition is set when the columns were assumed, and spice when a simulator wrote them, whose phase is
	// in radians.
	byPosition, spice bool
}

// withoutComment is a line without its comment. A rule of dashes, or a row of empty cells, has none.
func withoutComment(line string) string {
	bare := text.Uncomment(line)
	if strings.HasPrefix(bare, "!") || strings.Trim(bare, "-=_,;| \t\"\f") == "" {
		return ""
	}
	if remark, found := strings.CutPrefix(bare, ";"); found && !text.LooksNumeric(remark) &&
		!strings.Contains(remark, ";") {
		return ""
	}
	if line[0] == '\t' { // an empty first cell
		start := strings.Index(line, bare)
		return line[:start+len(bare)]
	}
	return bare
}

// newTable finds where the rows begin, and what names them. It returns nil for a text with no rows.
func newTable(source string, separators ...string) *table {
	const mostLines = 400
	var lines []line
	var contents, partial []string
	for lineNumber, raw := range text.Lines(text.Head(source)) {
		if len(contents) < mostLines && strings.TrimSpace(raw) != "" {
			lines = append(lines, line{lineNumber, raw})
			switch bare := withoutComment(raw); {
			case bare == "" || len(bare) >= 4096:
			case strings.Contains(bare, unknownCell): // there may be more such rows than whole ones
				partial = append(partial, bare)
			default:
				contents = append(contents, bare)
			}
		}
	}
	t := &table{source: source, layout: findLayout(contents, separators...)}
	if t.width == 0 {
		t.layout = findLayout(partial, separators...)
	}
	for _, l := range lines {
		cells := t.split(nil, withoutComment(l.text))
		switch {
		case t.first == 0 && t.isRow(cells):
			t.first = l.lineNumber
		case t.first == 0:
			t.preamble = append(t.preamble, l)
		}
		if t.first > 0 && len(cells) == t.width && t.count(cells) == t.numbers {
			t.headRows = append(t.headRows, cells)
		}
	}
	if t.width == 0 || len(t.headRows) == 0 {
		return nil
	}
	// Tabs that only line the columns up leave empty cells in every row.
	if t.separator == "\t" && separators == nil && strings.Contains(strings.Join(t.headRows[0], "\t"), "\t\t") &&
		t.numbers == len(strings.Fields(strings.Join(t.headRows[0], " "))) {
		if err := t.readHeader(t.preamble); err != nil || t.columns == nil {
			return newTable(source, whitespace)
		}
	}
	t.headerErr = t.readHeader(t.preamble)
	return t
}

// isRow reports whether cells are a row, even a damaged or blank one, rather than a title.
func (t *table) isRow(cells []string) bool {
	numbers := t.count(cells)
	if len(cells) > t.width+1 && t.count(cells[:1]) == 0 && cells[0] != "" {
		return false // a sentence may hold as many numbers as a row
	}
	return numbers == t.numbers && len(cells) >= t.width || numbers >= 2 && numbers == len(cells) ||
		numbers > 0 && len(cells) == t.width && (2*numbers >= t.width || slices.ContainsFunc(cells, isBlank))
}

// unknownCell is what REW writes for a level that it did not measure. It still writes a phase of 0 beside it.
const unknownCell = "?"

// isBlank reports whether a cell stands for no reading, as analysers write where coherence is low.
func isBlank(cell string) bool {
	return cell == "*" || cell == unknownCell || cell == "" || strings.EqualFold(cell, "nan")
}

// listPreamble lists what stands above the rows, and is neither a comment nor the header.
func (t *table) listPreamble() {
	for _, l := range t.preamble {
		if withoutComment(l.text) != "" && !slices.Contains(t.headers, l.text) {
			t.unused.Add(l.lineNumber, l.text, "")
		}
	}
}

// eachRow gives the values in some columns of every row. The first column is the frequency.
func (t *table) eachRow(indices []int, take func(lineNumber int, values []float64) error) error {
	var cells []string
	var footer []line
	values := make([]float64, len(indices))
	for lineNumber, raw := range text.Lines(t.source) {
		bare := ""
		if lineNumber >= t.first && !slices.Contains(t.headers, raw) {
			bare = withoutComment(raw)
		}
		if bare == "" {
			continue
		}
		cells = t.split(cells[:0], bare)
		err := t.readCells(cells, indices, values)
		switch {
		case errors.Is(err, errBlankRow):
			t.blankRows++
		case err != nil && t.isText(cells):
			footer = append(footer, line{lineNumber, raw})
		case err != nil:
			return fmt.Errorf("line %d%w", lineNumber, err)
		case footer != nil:
			return fmt.Errorf("line %d: %.60q stands among the rows but is not one; keep one measurement in the file",
				footer[0].lineNumber, footer[0].text)
		default:
			if err := take(lineNumber, values); err != nil {
				return err
			}
		}
	}
	for _, l := range footer {
		t.unused.Add(l.lineNumber, l.text, "")
	}
	return nil
}

// isText tells a footer from a damaged row.
func (t *table) isText(cells []string) bool {
	if len(cells) == 0 {
		return true
	}
	startsAsNumber := cells[0] != "" && strings.ContainsAny(cells[0][:1], "0123456789+-.#")
	return !startsAsNumber && !t.isRow(cells)
}

var errBlankRow = errors.New("the row is blank")

// readCells puts the numbers of some columns into values. Its error is worded to follow "line 12".
func (t *table) readCells(cells []string, indices []int, values []float64) error {
	blankCells, unknown := 0, false
	for _, i := range indices[1:] {
		if i >= len(cells) && t.separator != whitespace || i < len(cells) && isBlank(cells[i]) {
			blankCells++
			unknown = unknown || i < len(cells) && cells[i] == unknownCell
		}
	}
	if indices[0] < len(cells) && (unknown || blankCells == len(indices)-1) && len(cells) > 1 {
		if _, ok := t.number(cells[indices[0]]); ok {
			return errBlankRow
		}
	}
	// An extra or a missing cell shifts the columns, so it is an error unless the header has a name for each cell.
	if len(cells) != t.width {
		accounted := t.separator != whitespace && len(cells) > slices.Max(indices) && len(cells) <= len(t.columns)
		if numbers := t.count(cells); numbers != t.numbers && !accounted || len(cells) <= slices.Max(indices) {
			return fmt.Errorf(" has %d numbers, and the other rows have %d", numbers, t.numbers)
		}
	}
	for n, i := range indices {
		if i >= len(cells) {
			return fmt.Errorf(" has nothing in column %d, which the header names", i+1)
		}
		var ok bool
		values[n], ok = t.number(cells[i])
		if !ok {
			return fmt.Errorf(": %.40q is not a finite number", cells[i])
		}
	}
	if next := indices[0] + 1; t.byPosition && next < len(cells) && strings.EqualFold(cells[next], "kHz") {
		values[0] *= 1000
	}
	return nil
}

// numeric lists the columns in which the first row has numbers.
func (t *table) numeric() []int {
	var indices []int
	for i, cell := range t.headRows[0] {
		if _, ok := t.number(cell); ok {
			indices = append(indices, i)
		}
	}
	return indices
}

// values returns a column of the rows in the text's head.
func (t *table) values(column int) []float64 {
	values := make([]float64, len(t.headRows))
	for i, cells := range t.headRows {
		if column < len(cells) {
			values[i], _ = t.number(cells[column])
		}
	}
	return values
}

// skippedNotes counts the blank rows, and lists the lines that were not used.
func (t *table) skippedNotes() []note.Note {
	var notes note.List
	if t.blankRows > 0 {
		notes.Add("Blank rows skipped: %d.", t.blankRows)
	}
	return append(notes, t.unused.Notes()...)
}
