// Package report puts into words the results that the window and the command line both give.
//
// It may import model, model/solve and internal/analysis, but no exporter. Start reading at summary.go.
package report

import (
	"fmt"

	"apzexplorer/model"
)

// Hilbert describes a 90° pair.
func Hilbert(d model.Design, lowHz, errorDeg float64) string {
	return fmt.Sprintf("Total order %d: path A lags path B by 90° ± %.3g° from %g to %g Hz.",
		d.Heard().Order(), errorDeg, lowHz, d.SampleRate/2-lowHz)
}
