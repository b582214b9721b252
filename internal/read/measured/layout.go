package measured

import (
	"slices"
	"strconv"
	"strings"

	"apzexplorer/internal/text"
	"apzexplorer/internal/text/pattern"
)

// layout is how a table's rows are written. Its methods allocate nothing for an ordinary row.
type layout struct {
	separator string // or whitespace, or spiceSeparators
	decimal   byte   // 0 when no cell shows it
	// width and numbers count the cells of a usual row, and those of them that are numbers.
	width, numbers int
}

const (
	whitespace      = " \t"
	spiceSeparators = " \t,()" // around the two parts of a complex value
)

// findLayout takes the separator that makes most lines into rows of numbers. A comma comes last, since
// with any other separator it is a decimal mark.
func findLayout(lines []string, separators ...string) layout {
	if separators == nil {
		separators = []string{";", "\t", "|", ", ", whitespace, ","}
	}
	best := layout{separator: whitespace}
	most := 0
	for _, separator := range separators {
		l, tally := layout{separator: separator}, map[[2]int]int{}
		for _, line := range lines {
			cells := l.split(nil, line)
			if numbers := l.count(cells); numbers >= 2 && !slices.ContainsFunc(cells, holdsSeveralNumbers) {
				tally[[2]int{len(cells), numbers}]++
			}
		}
		rows, usual := 0, 0
		for shape, count := range tally {
			rows += count
			if count > usual || count == usual && slices.Compare(shape[:], []int{l.width, l.numbers}) > 0 {
				usual, l.width, l.numbers = count, shape[0], shape[1]
			}
		}
		if rows > most {
			best, most = l, rows
		}
	}
	best.findDecimal(lines)
	return best
}

var severalNumbers = pattern.New(`^"?[-+.,\deE]*\d\.?"?[,; \t]+"?[-+.]?\d`)

// holdsSeveralNumbers shows that a line was split at the wrong marks.
func holdsSeveralNumbers(cell string) bool {
	_, one := text.ParseNumber(cell)
	return !one && severalNumbers().MatchString(cell)
}

func (l *layout) findDecimal(lines []string) {
	var points, commas int
	for _, line := range lines {
		cells := l.split(nil, line)
		if len(cells) != l.width {
			continue
		}
		for _, cell := range cells {
			at := strings.LastIndexAny(cell, ".,")
			if _, ok := text.ParseNumber(cell); !ok || at < 0 || text.MayBeThousands().MatchString(cell) {
				continue
			}
			if cell[at] == '.' {
				points++
			} else {
				commas++
			}
		}
	}
	switch {
	case points > 0 && commas == 0:
		l.decimal = '.'
	case commas > 0 && points == 0:
		l.decimal = ','
	}
}

// split appends a line's cells to dst. Empty ones at the end are dropped.
func (l layout) split(dst []string, line string) []string {
	if l.separator == whitespace || l.separator == spiceSeparators {
		for line != "" {
			end := strings.IndexAny(line, l.separator)
			if end < 0 {
				end = len(line)
			}
			if end > 0 {
				dst = append(dst, strings.Trim(line[:end], `"`))
			}
			line = line[min(end+1, len(line)):]
		}
	} else {
		dst = text.Split(dst, line, l.separator)
	}
	for len(dst) > 0 && dst[len(dst)-1] == "" {
		dst = dst[:len(dst)-1]
	}
	return dst
}

func (l layout) count(cells []string) (numbers int) {
	for _, cell := range cells {
		if _, ok := l.number(cell); ok {
			numbers++
		}
	}
	return numbers
}

func (l layout) number(cell string) (float64, bool) {
	if l.separator == spiceSeparators {
		cell = strings.TrimSuffix(strings.TrimSuffix(cell, "dB"), "°")
	}
	cell = strings.TrimRight(cell, ",;") // of a row that ends in its separator
	var buffer [40]byte
	plain, marks := buffer[:0], 0
	for _, c := range []byte(cell) {
		switch {
		case c == '.' || c == ',':
			marks++
			if l.decimal != 0 && c != l.decimal && text.MayBeThousands().MatchString(cell) {
				continue
			}
			c = '.'
		case (c < '0' || c > '9') && c != '-' && c != '+' && c != 'e' && c != 'E':
			marks = 2
		}
		plain = append(plain, c)
	}
	if marks > 1 {
		n, ok := text.ParseNumber(cell)
		return n.Value, ok
	}
	value, err := strconv.ParseFloat(string(plain), 64)
	return value, err == nil
}
