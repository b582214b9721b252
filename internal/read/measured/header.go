package measured

import (
	"fmt"
	"slices"
	"strings"

	"apzexplorer/internal/text/pattern"
)

var (
	headerPrefix = pattern.New(`(?i)^[#*%!;/]+ *(?:(?:columns?|format|data|fields) *: *)?`)
	wideGap      = pattern.New(`\s{2,}`)
	headerWord   = pattern.New(`"[^"]*"|[^\s(\[]*(?:\s*[(\[][^)\]]*[)\]]+)+|\S+`)
)

// waysToSplit lists the ways in which a line may divide into names, the likeliest first. A header that is a
// comment need not share the rows' separator.
func (t *table) waysToSplit(line string) [][]string {
	if !strings.HasPrefix(line, t.separator) {
		line = headerPrefix().ReplaceAllString(strings.TrimSpace(line), "")
	}
	var all [][]string
	for _, separator := range []string{t.separator, ";", "\t", ",", "|"} {
		if separator != whitespace && separator != spiceSeparators && separator != "" &&
			strings.Contains(line, separator) {
			all = append(all, layout{separator: separator}.split(nil, line))
		}
	}
	words := headerWord().FindAllString(line, -1)
	return append(all, wideGap().Split(strings.TrimSpace(line), -1), words, joinedByRole(words))
}

// joinedByRole makes names of several words, as in: frequency Hz level dB phase deg.
func joinedByRole(words []string) []string {
	var names []string
	last := unused
	for _, word := range words {
		this := columnNamed(word).role
		if len(names) > 0 && (this == unused || this == last) {
			names[len(names)-1] += " " + word
			continue
		}
		names = append(names, word)
		last = this
	}
	return names
}

// namesFrequency tells a header from a remark such as "Note: crossover at 2.5 kHz".
func namesFrequency(columns []column) bool {
	i := find(columns, frequency)
	return i >= 0 && !strings.ContainsAny(columns[i].name, "0123456789:=") && len(strings.Fields(columns[i].name)) <= 4
}

// readHeader looks upwards from the rows for the line that names the columns, with any row of units under it.
func (t *table) readHeader(preamble []line) error {
	for i, candidate := range slices.Backward(preamble) {
		if i > 0 && t.takeHeader(preamble[i-1].text, candidate.text) {
			t.headers = []string{preamble[i-1].text, candidate.text}
			return nil
		}
		if t.takeHeader(candidate.text, "") {
			t.headers = []string{candidate.text}
			return nil
		}
		for _, names := range t.waysToSplit(candidate.text) {
			columns := columnsNamed(names)
			if namesFrequency(columns) && max(find(columns, phase), find(columns, realPart)) >= 0 &&
				!slices.ContainsFunc(names, startsANumber().MatchString) {
				return fmt.Errorf("line %d names %d columns, and the rows have %d", candidate.lineNumber,
					len(names), t.width)
			}
		}
	}
	return nil
}

var (
	startsANumber = pattern.New(`(?:^|\s)[-+]?\d`)
	unitCell      = pattern.New(`(?i)^[(\["]*(?:[kmg]?hz|rad/s|db ?\w*|deg\w*|°|rad\w*|v/v|v|ms|s|%|-|)[)\]"]*$`)
)

func columnsNamed(names []string) []column {
	columns := make([]column, len(names))
	for i, name := range names {
		columns[i] = columnNamed(name)
	}
	return columns
}

func (t *table) takeHeader(line, unitsLine string) bool {
	if len(line) > 4096 {
		return false
	}
	var units []string
	if unitsLine != "" {
		ways := t.waysToSplit(unitsLine)
		i := slices.IndexFunc(ways, func(cells []string) bool {
			return len(cells) >= 2 && !slices.ContainsFunc(cells, func(c string) bool {
				return !unitCell().MatchString(c)
			})
		})
		if i < 0 {
			return false
		}
		units = ways[i]
	}
	for way, names := range t.waysToSplit(line) {
		// Only a header with the rows' own separator can name cells that they leave empty.
		separated := way == 0 && t.separator != whitespace && strings.Contains(line, t.separator)
		if len(names) < t.width || len(names) > t.width && !separated || len(units) > len(names) {
			continue
		}
		for i, unit := range units {
			names[i] += " " + unit
		}
		columns := columnsNamed(names)
		// Words with only spaces between may be a title, unless a second of them is known too.
		known := len(slices.DeleteFunc(slices.Clone(columns), func(c column) bool { return c.role == unused }))
		if namesFrequency(columns) &&
			(known > 1 || separated || withoutComment(line) == "" && strings.ContainsAny(line, ",;\t(")) {
			t.columns = columns
			return true
		}
	}
	return false
}

// unknownHeader returns the line above the rows if it has a cell for each column, though it was not understood.
func (t *table) unknownHeader() string {
	if len(t.preamble) == 0 || t.separator == whitespace {
		return ""
	}
	last := t.preamble[len(t.preamble)-1].text
	if withoutComment(last) == "" || len(t.split(nil, last)) != t.width {
		return ""
	}
	return last
}
