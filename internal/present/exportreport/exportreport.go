// Package exportreport words the check of an export, for the window and the command line alike.
// It also groups the formats. It is apart from package report, so that figures need not import the exporters.
package exportreport

import (
	"fmt"
	"regexp"
	"strings"

	"apzexplorer/internal/text/note"
	"apzexplorer/model/export"
)

// Errors says what rounding does to the output, and how far what the target will run is from the design.
func Errors(r export.Result) string {
	magnitude, noise := "", ""
	if r.MagnitudeErrorDB > 0 {
		magnitude = fmt.Sprintf("%.2g dB of magnitude, ", r.MagnitudeErrorDB)
	}
	if r.SignalToNoiseDB != 0 {
		noise = fmt.Sprintf(" With a test signal that peaks at −20 dBFS, the target's own arithmetic gives a "+
			"signal to noise ratio of %.0f dB.", r.SignalToNoiseDB)
	}
	lead := "After rounding, the"
	if r.RoundingEffect != "" {
		lead = r.RoundingEffect + " The"
	}
	return fmt.Sprintf("%s worst error is %s%.3g° of phase and %.3g samples of delay.%s",
		lead, magnitude, r.PhaseErrorDeg, r.DelayErrorSamples, noise)
}

// SortNotes divides the notes that follow those of [export.Result.ByHand].
func SortNotes(r export.Result) (warnings, notices []string) {
	for _, line := range r.Notes[len(r.ByHand):] {
		if strings.HasPrefix(line, note.Warningf("").String()) {
			warnings = append(warnings, line)
		} else {
			notices = append(notices, line)
		}
	}
	return warnings, notices
}

// An export's messages name formats and paths as flags do. These find the places where they do.
var (
	formatMention = regexp.MustCompile(`(round(?:ing|ed) for |arithmetic of |although |; |^)([a-z][a-z0-9-]*)`)
	pathMention   = regexp.MustCompile(`\b[Pp]ath [a-h]\b`)
)

// ForWindow gives the formats and paths in a message the names that they have in the window.
func ForWindow(message string) string {
	message = formatMention.ReplaceAllStringFunc(message, func(mention string) string {
		parts := formatMention.FindStringSubmatch(mention)
		if format, err := export.Lookup(parts[2]); err == nil {
			return parts[1] + "“" + format.Title + "”"
		}
		return mention
	})
	return pathMention.ReplaceAllStringFunc(message, func(mention string) string {
		return mention[:len("path ")] + strings.ToUpper(mention[len("path "):])
	})
}
