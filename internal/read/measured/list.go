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
	if ImpulseSignature().MatchString(head) {
		return true
	}
	if t := newTable(source); t != nil && t.timedSamples() != nil {
		return true
	}
	count := 0
	for range strings.FieldsFuncSeq(source, isListSeparator) {
		if count++; count > model.MaxOrder+1 {
			return !IsTable(source) && !SpiceSignature().MatchString(head) && !TouchstoneSignature().MatchString(head)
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
	for lineNumber, raw := range text.Lines(source) {
		bare := strings.Trim(withoutComment(raw), "\",; \t")
		cells := []string{bare}
		switch _, single := (layout{}).number(bare); {
		case bare == "":
			continue
		case inOneRow:
			return nil, nil, nil
		case single || samples != nil:
		case !text.LooksNumeric(bare):
			unused.Add(lineNumber, raw, "")
			continue
		case strings.ContainsAny(bare, " ;\t"): // a comma within a cell is then a decimal mark
			inOneRow, cells = true, strings.Fields(strings.ReplaceAll(bare, ";", " "))
		default:
			inOneRow, cells = true, strings.FieldsFunc(bare, isListSeparator)
		}
		if len(samples)+len(cells) > MaxImpulseSamples {
			return nil, nil, ErrLongImpulse
		}
		for _, cell := range cells {
			value, ok := layout{}.number(cell)
			if !ok {
				return nil, nil, fmt.Errorf("line %d: %.40q is not a finite number", lineNumber, cell)
			}
			samples = append(samples, value)
		}
	}
	return samples, unused.Notes(), nil
}
