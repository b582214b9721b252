// Package report words the results that the window and the command line both give.
package report

import (
	"fmt"

	"apzexplorer/model/export"
)

// ExportErrors says how far what the target will run is from the design.
func ExportErrors(r export.Result) string {
	magnitude := ""
	if r.MagnitudeErrorDB > 0 {
		magnitude = fmt.Sprintf("%.2g dB of magnitude, ", r.MagnitudeErrorDB)
	}
	return fmt.Sprintf("After rounding, the worst error is %s%.3g° of phase and %.3g samples of delay.",
		magnitude, r.PhaseErrorDeg, r.DelayErrorSamples)
}
