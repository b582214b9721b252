package text

import (
	"bytes"
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding/charmap"

	"apzexplorer/internal/text/note"
)

// Borrow is [Decode] for a file too large to hold twice. The result may be the data itself, untidied:
// read it through [Lines], and keep no part of it.
func Borrow(data []byte) (string, error) {
	if bytes.IndexByte(data, 0) >= 0 || bytes.Contains(data, []byte("\u2028")) {
		return Decode(data)
	}
	return unfenced(unsafe.String(unsafe.SliceData(data), len(data))), nil
}

// Lines yields each line, tidied, with its number. It allocates only for a line that is not ASCII.
func Lines(source string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for lineNumber, rest := 1, source; rest != ""; lineNumber++ {
			end, plain := 0, true
			for ; end < len(rest) && rest[end] != '\n' && rest[end] != '\r'; end++ {
				plain = plain && rest[end] < utf8.RuneSelf && rest[end] != endOfFile
			}
			line := rest[:end]
			rest = afterLineEnd(rest[end:])
			if !plain {
				line = tidyLine(line)
			}
			if !yield(lineNumber, line) {
				return
			}
		}
	}
}

const endOfFile = 0x1a // as DOS marked it

func afterLineEnd(s string) string {
	for _, end := range [...]string{"\n", "\r\n", "\r\r\n", "\r"} {
		if rest, found := strings.CutPrefix(s, end); found {
			return rest
		}
	}
	return s
}

func tidyLine(line string) string {
	if !utf8.ValidString(line) {
		line, _ = charmap.Windows1252.NewDecoder().String(line) // every byte has a meaning there
	}
	return Tidy(line)
}

// Head returns the whole lines of a text's first 64 KiB, tidied. That is enough to recognise its format.
func Head(source string) string {
	const size = 64 << 10
	if len(source) > size {
		end := strings.LastIndexAny(source[:size], "\r\n")
		if end < size/2 {
			end = size
		}
		source = source[:end]
	}
	var head strings.Builder
	for _, line := range Lines(source) {
		head.WriteString(line + "\n")
	}
	return head.String()
}

// Unused collects the lines that a reader passed over, so that the user is told of each.
type Unused struct {
	quoted note.List
	runs   [][2]int // the first and last number of each run of further lines
}

// Add lists a line. why may be empty.
func (u *Unused) Add(lineNumber int, line, why string) {
	const mostQuoted = 24
	if len(u.quoted) >= mostQuoted {
		u.AddNumberOnly(lineNumber)
		return
	}
	if why != "" {
		why = " (" + why + ")"
	}
	line = strings.Join(strings.Fields(line[:min(len(line), 400)]), " ")
	u.quoted.Add("Not taken, line %d: %.120s%s", lineNumber, line, why)
}

// AddNumberOnly lists a line by its number alone, as suits the code around a table.
func (u *Unused) AddNumberOnly(lineNumber int) {
	const gap = 3 // a run may include blank lines and comments
	if n := len(u.runs); n > 0 && lineNumber-u.runs[n-1][1] <= gap {
		u.runs[n-1][1] = lineNumber
		return
	}
	u.runs = append(u.runs, [2]int{lineNumber, lineNumber})
}

// Notes returns a note for each quoted line, and one for all the others.
func (u *Unused) Notes() []note.Note {
	const mostRuns = 40
	var runs []string
	for _, run := range u.runs[:min(len(u.runs), mostRuns)] {
		if run[0] == run[1] {
			runs = append(runs, fmt.Sprint(run[0]))
		} else {
			runs = append(runs, fmt.Sprintf("%d to %d", run[0], run[1]))
		}
	}
	if len(u.runs) > mostRuns {
		runs = append(runs, fmt.Sprintf("and more up to %d", u.runs[len(u.runs)-1][1]))
	}
	if runs == nil {
		return u.quoted
	}
	return append(slices.Clip(u.quoted), note.Noticef("Not taken, lines %s.", strings.Join(runs, ", ")))
}
