// Package exportreport words the check of an export, for the window and the command line alike.
// It imports only model/export. It is apart from package report, so that figures need not import the exporters.
package exportreport

import (
	"fmt"

	"apzexplorer/model/export"
)

// Errors says how far what the target will run is from the design.
func Errors(r export.Result) string {
	magnitude, noise := "", ""
	if r.MagnitudeErrorDB > 0 {
		magnitude = fmt.Sprintf("%.2g dB of magnitude, ", r.MagnitudeErrorDB)
	}
	if r.SignalToNoiseDB != 0 {
		noise = fmt.Sprintf(" With a test signal that peaks at −20 dBFS, the target's own arithmetic gives a "+
			"signal to noise ratio of %.0f dB.", r.SignalToNoiseDB)
	}
	return fmt.Sprintf("After rounding, the worst error is %s%.3g° of phase and %.3g samples of delay.%s",
		magnitude, r.PhaseErrorDeg, r.DelayErrorSamples, noise)
}
