// Package report words the results that the window and the command line both give.
package report

import (
	"fmt"

	"apzexplorer/model"
	"apzexplorer/model/export"
)

// ExportErrors says how far what the target will run is from the design.
func ExportErrors(r export.Result) string {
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

// Hilbert describes a 90° pair.
func Hilbert(d model.Design, lowHz, errorDeg float64) string {
	return fmt.Sprintf("Total order %d: path A lags path B by 90° ± %.3g° from %g to %g Hz.",
		d.Heard().Order(), errorDeg, lowHz, d.SampleRate/2-lowHz)
}
