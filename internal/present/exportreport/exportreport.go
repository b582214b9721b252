// Package exportreport words the check of an export, for the window and the command line alike.
// It is apart from package report so that figures, which use that one, need not import the exporters.
package exportreport

import (
	"fmt"

	"apzexplorer/model/export"
)

// Errors says how far what the target will run is from the design.
func Errors(r export.Result) string {
	magnitude := ""
	if r.MagnitudeErrorDB > 0 {
		magnitude = fmt.Sprintf("%.2g dB of magnitude, ", r.MagnitudeErrorDB)
	}
	noise := ""
	if r.SignalToNoiseDB != 0 {
		noise = fmt.Sprintf(
			" Run in the target's arithmetic, white noise within ±0.1 has a signal to noise ratio of %.0f dB.",
			r.SignalToNoiseDB)
	}
	return fmt.Sprintf("After rounding, the worst error is %s%.3g° of phase and %.3g samples of delay.%s",
		magnitude, r.PhaseErrorDeg, r.DelayErrorSamples, noise)
}
