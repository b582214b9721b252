// Package prompt lets the program's logic ask and tell the user things without knowing any widgets, and words counts,
// rates and errors for that. It imports nothing of ours.
package prompt

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"apzexplorer/internal/text/note"
)

// User is asked one thing at a time. No method waits: the answer comes later, or never if the user dismisses
// the question.
type User interface {
	// Ask shows a message with some answers, of which the last is the default.
	Ask(title, message string, answers ...Answer)
	// Pick asks for the path of a file.
	Pick(request File, chosen func(path string))
	// Wait runs a task behind a progress bar, with Cancel.
	Wait(title string, task Task)
	// Say shows a passing remark, and Note a result that stays until it is closed.
	Say(message string)
	Note(lines ...string)
	// Report is Note for notes of which some may be warnings.
	Report(notes ...note.Note)
}

// Answer is a button of a question. Its action, if any, runs after the question has closed.
type Answer struct {
	Text   string
	Action func()
}

// Cancel is the answer that does nothing.
var Cancel = Answer{Text: "Cancel"}

// Task is long work, off the window's goroutine. What it returns runs on that goroutine, unless it failed or
// was cancelled.
type Task func(ctx context.Context, progress func(float64)) (then func(), err error)

// Tell shows an error that needs no decision.
func Tell(u User, title string, err error) { u.Ask(title, Sentence(err), Answer{Text: "OK"}) }

// Sentence writes an error as a sentence. One that starts with a file's or a format's name keeps its case.
func Sentence(err error) string {
	text := err.Error()
	first, _, _ := strings.Cut(text, " ")
	if first != "" && first != text && strings.Trim(first, "abcdefghijklmnopqrstuvwxyz") == "" {
		text = strings.ToUpper(text[:1]) + text[1:]
	}
	return text + "."
}

// Count writes a number with its noun, as in 1 section or 2 sections.
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Rate groups the thousands of a sample rate, as in 48 000 Hz.
func Rate(hz float64) string {
	whole, fraction, _ := strings.Cut(strconv.FormatFloat(hz, 'g', 10, 64), ".")
	for at := len(whole) - 3; at > 0; at -= 3 {
		whole = whole[:at] + " " + whole[at:]
	}
	return strings.TrimSuffix(whole+"."+fraction, ".") + " Hz"
}

// Hertz writes a frequency as it is offered for editing.
func Hertz(hz float64) string { return strconv.FormatFloat(hz, 'g', 7, 64) + " Hz" }

// Either chooses between two wordings.
func Either(condition bool, then, otherwise string) string {
	if condition {
		return then
	}
	return otherwise
}
