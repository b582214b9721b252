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
	place int
	text  string
}

// table is rows of numbers under a preamble, which may hold a header.
type table struct {
	layout
	source   string
	preamble []line
	first    int        // the number of the line where the rows begin
	sample   [][]string // the rows of the usual shape in the text's head
	columns  []column   // nil when no header names them
	headers  []string   // as written, since a paged listing repeats them
	// headerErr says that the line which names the columns does not fit the rows.
	headerErr error
	unused    text.Unused
	blanked   int
	// positional is set when the columns were assumed, and spice when a simulator wrote them, whose phase is
	// in radians.
	positional, spice bool
}

// content is a line without its comment. A rule of dashes, or a row of empty cells, has none.
func content(line string) string {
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
	const sampled = 400
	var lines []line
	var contents, partial []string
	for place, raw := range text.Lines(text.Head(source)) {
		if len(contents) < sampled && strings.TrimSpace(raw) != "" {
			lines = append(lines, line{place, raw})
			switch bare := content(raw); {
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
		cells := t.split(nil, content(l.text))
		switch {
		case t.first == 0 && t.isRow(cells):
			t.first = l.place
		case t.first == 0:
			t.preamble = append(t.preamble, l)
		}
		if t.first > 0 && len(cells) == t.width && t.count(cells) == t.numbers {
			t.sample = append(t.sample, cells)
		}
	}
	if t.width == 0 || len(t.sample) == 0 {
		return nil
	}
	// Tabs that only line the columns up leave empty cells in every row.
	if t.separator == "\t" && separators == nil && strings.Contains(strings.Join(t.sample[0], "\t"), "\t\t") &&
		t.numbers == len(strings.Fields(strings.Join(t.sample[0], " "))) {
		if err := t.readHeader(t.preamble); err != nil || t.columns == nil {
			return newTable(source, blanks)
		}
	}
	t.headerErr = t.readHeader(t.preamble)
	return t
}

// isRow reports whether cells are a row, even a damaged or blanked one, rather than a title.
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
		if content(l.text) != "" && !slices.Contains(t.headers, l.text) {
			t.unused.Add(l.place, l.text, "")
		}
	}
}

// each gives the values in some columns of every row. The first column is the frequency.
func (t *table) each(picks []int, take func(place int, values []float64) error) error {
	var cells []string
	var footer []line
	values := make([]float64, len(picks))
	for place, raw := range text.Lines(t.source) {
		bare := ""
		if place >= t.first && !slices.Contains(t.headers, raw) {
			bare = content(raw)
		}
		if bare == "" {
			continue
		}
		cells = t.split(cells[:0], bare)
		err := t.pick(cells, picks, values)
		switch {
		case errors.Is(err, errBlanked):
			t.blanked++
		case err != nil && t.isWords(cells):
			footer = append(footer, line{place, raw})
		case err != nil:
			return fmt.Errorf("line %d%w", place, err)
		case footer != nil:
			return fmt.Errorf("line %d: %.60q stands among the rows but is not one; keep one measurement in the file",
				footer[0].place, footer[0].text)
		default:
			if err := take(place, values); err != nil {
				return err
			}
		}
	}
	for _, l := range footer {
		t.unused.Add(l.place, l.text, "")
	}
	return nil
}

// isWords tells a footer from a damaged row.
func (t *table) isWords(cells []string) bool {
	if len(cells) == 0 {
		return true
	}
	startsAsNumber := cells[0] != "" && strings.ContainsAny(cells[0][:1], "0123456789+-.#")
	return !startsAsNumber && !t.isRow(cells)
}

var errBlanked = errors.New("the row is blanked")

// pick returns an error that follows a line's number.
func (t *table) pick(cells []string, picks []int, values []float64) error {
	blankCells, unknown := 0, false
	for _, i := range picks[1:] {
		if i >= len(cells) && t.separator != blanks || i < len(cells) && isBlank(cells[i]) {
			blankCells++
			unknown = unknown || i < len(cells) && cells[i] == unknownCell
		}
	}
	if picks[0] < len(cells) && (unknown || blankCells == len(picks)-1) && len(cells) > 1 {
		if _, ok := t.number(cells[picks[0]]); ok {
			return errBlanked
		}
	}
	// A cell too many or too few moves the others, unless a header accounts for it.
	if len(cells) != t.width {
		accounted := t.separator != blanks && len(cells) > slices.Max(picks) && len(cells) <= len(t.columns)
		if numbers := t.count(cells); numbers != t.numbers && !accounted || len(cells) <= slices.Max(picks) {
			return fmt.Errorf(" has %d numbers, and the other rows have %d", numbers, t.numbers)
		}
	}
	for n, i := range picks {
		if i >= len(cells) {
			return fmt.Errorf(" has nothing in column %d, which the header names", i+1)
		}
		var ok bool
		values[n], ok = t.number(cells[i])
		if !ok {
			return fmt.Errorf(": %.40q is not a finite number", cells[i])
		}
	}
	if next := picks[0] + 1; t.positional && next < len(cells) && strings.EqualFold(cells[next], "kHz") {
		values[0] *= 1000
	}
	return nil
}

// numeric lists the columns in which the first row has numbers.
func (t *table) numeric() []int {
	var indices []int
	for i, cell := range t.sample[0] {
		if _, ok := t.number(cell); ok {
			indices = append(indices, i)
		}
	}
	return indices
}

// values returns a column of the sampled rows.
func (t *table) values(column int) []float64 {
	values := make([]float64, len(t.sample))
	for i, cells := range t.sample {
		if column < len(cells) {
			values[i], _ = t.number(cells[column])
		}
	}
	return values
}

// skippedNotes counts the blank rows, and lists the lines that were not used.
func (t *table) skippedNotes() []note.Note {
	var notes note.List
	if t.blanked > 0 {
		notes.Add("Blanked rows skipped: %d.", t.blanked)
	}
	return append(notes, t.unused.Notes()...)
}
