package measured

import (
	"fmt"
	"strings"

	"apzexplorer/internal/text"
	"apzexplorer/internal/text/note"
	"apzexplorer/model"
)

// IsImpulse reports whether a text is read as an impulse response: REW's, samples beside their times, or a list of
// more taps than a filter may have.
func IsImpulse(source string) bool {
	head := text.Head(source)
	if ImpulseMarks().MatchString(head) {
		return true
	}
	if t := newTable(source); t != nil && t.timedSamples() != nil {
		return true
	}
	count := 0
	for range strings.FieldsFuncSeq(source, isListSeparator) {
		if count++; count > model.MaxOrder+1 {
			return !IsTable(source) && !SpiceMarks().MatchString(head) && !TouchstoneMarks().MatchString(head)
		}
	}
	return false
}

func isListSeparator(r rune) bool { return strings.ContainsRune(", ;\t\r\n", r) }

// ListedSamples reads one column or one row of numbers, and lists the titles above them.
// It returns no samples for a text of any other shape.
func ListedSamples(source string) (samples []float64, notes []note.Note, err error) {
	var unused text.Unused
	inOneRow := false
	for place, raw := range text.Lines(source) {
		bare := strings.Trim(content(raw), "\",; \t")
		value, single := layout{}.number(bare)
		switch {
		case bare == "":
		case inOneRow:
			return nil, nil, nil
		case single:
			samples = append(samples, value)
		case !text.LooksNumeric(bare) && samples == nil:
			unused.Add(place, raw, "")
		case samples != nil:
			return nil, nil, fmt.Errorf("line %d: %.40q is not a finite number", place, bare)
		default:
			inOneRow = true
			// Where something else separates the cells, a comma within one is a decimal mark.
			separators := " ;\t"
			if !strings.ContainsAny(bare, separators) {
				separators = ","
			}
			for cell := range strings.FieldsFuncSeq(bare, func(r rune) bool { return strings.ContainsRune(separators, r) }) {
				value, ok := layout{}.number(cell)
				if !ok {
					return nil, nil, fmt.Errorf("line %d: %.40q is not a finite number", place, cell)
				}
				samples = append(samples, value)
			}
		}
		if len(samples) > MaxImpulseSamples {
			return nil, nil, ErrLongImpulse
		}
	}
	return samples, unused.Notes(), nil
}
