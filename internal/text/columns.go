package text

import (
	"fmt"
	"slices"
	"strings"
)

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
		header := cellsOf(strings.ToLower(strings.TrimLeft(line, "#*% ")), separator)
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

func cellsOf(line, separator string) []string {
	if separator == " " {
		return splitAtSpaces(line)
	}
	return Split(nil, line, separator)
}

func keepColumns(above, rows string, lineNumber int, separator string, indices []int, names []string) (string, error) {
	var out strings.Builder
	out.WriteString(above + "\n")
	for line := range strings.SplitSeq(rows, "\n") {
		lineNumber++
		line = Uncomment(line)
		cells := cellsOf(line, separator)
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
