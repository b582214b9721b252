// Package note is a sentence for the user, with a kind that says whether it is a doubt. It imports nothing of ours.
package note

import "fmt"

// Kind says how much a note matters.
type Kind int

// The kinds of note.
const (
	Notice  Kind = iota // what was done or found
	Warning             // a reason to doubt the result
)

// Note is one or more whole sentences.
type Note struct {
	Kind Kind
	Text string
}

// Noticef makes a notice, as fmt.Sprintf does.
func Noticef(format string, args ...any) Note { return Note{Notice, fmt.Sprintf(format, args...)} }

// Warningf makes a warning, as fmt.Sprintf does.
func Warningf(format string, args ...any) Note { return Note{Warning, fmt.Sprintf(format, args...)} }

// String starts a warning with "Warning:", which scripts look for on standard error.
func (n Note) String() string {
	if n.Kind == Warning {
		return "Warning: " + n.Text
	}
	return n.Text
}

// Lines writes each note as [Note.String] does.
func Lines(notes []Note) []string {
	var lines []string
	for _, n := range notes {
		lines = append(lines, n.String())
	}
	return lines
}

// List collects notes in their order.
type List []Note

// Add appends a notice, as [Noticef] makes it.
func (l *List) Add(format string, args ...any) { *l = append(*l, Noticef(format, args...)) }

// Warn appends a warning, as [Warningf] makes it.
func (l *List) Warn(format string, args ...any) { *l = append(*l, Warningf(format, args...)) }
