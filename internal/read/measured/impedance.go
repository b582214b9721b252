package measured

import (
	"math"
	"path"
	"strings"

	"apzexplorer/internal/text/pattern"
	"apzexplorer/model"
)

// ohms matches the lower-case name of a column of impedance. The sign Ω becomes ω in lower case.
var ohms = pattern.New(`ohm|imped|[(\[] *ω *[)\]]|^\W*z(?:mag|\W*$| *[(\[_])`)

func isImpedanceFile(name string) bool { return strings.EqualFold(path.Ext(name), ".zma") }

// looksLikeImpedance judges rows whose level has no stated unit. A passive impedance is positive, its phase stays
// within ±90°, and that phase is the minimum phase of its magnitude.
func looksLikeImpedance(rows []model.Reading) bool {
	const mostRows, leastRatio = 400, 1.04 // the work grows as the square of the rows
	var spaced []model.Reading
	lowest := math.Inf(1)
	for _, row := range rows {
		if row.MagnitudeDB <= 0 || math.Abs(row.PhaseDeg) > 90 {
			return false
		}
		lowest = min(lowest, row.MagnitudeDB)
		if n := len(spaced); row.FreqHz > 0 && n < mostRows &&
			(n == 0 || max(row.FreqHz/spaced[n-1].FreqHz, spaced[n-1].FreqHz/row.FreqHz) > leastRatio) {
			spaced = append(spaced, row)
		}
	}
	asOhms := minimumPhaseError(spaced, math.Log)
	asDecibels := minimumPhaseError(spaced, func(dB float64) float64 { return dB * math.Ln10 / 20 })
	asFlat := minimumPhaseError(spaced, func(float64) float64 { return 0 })
	const quietestDB, loudestDB = 20, 150 // of a measured sound
	if lowest < quietestDB || lowest > loudestDB {
		return asOhms < min(asFlat, 2*asDecibels)
	}
	return asOhms < min(asFlat, asDecibels)/2
}

// minimumPhaseError sums the squared differences between the rows' phase and the minimum phase of their level,
// which is by Bode's relation φ(f₀) = 1/π ∫ ln coth |ln(f/f₀) / 2| d ln |H|.
func minimumPhaseError(rows []model.Reading, inNepers func(level float64) float64) (sum float64) {
	for _, row := range rows {
		rad := 0.0
		for i := 1; i < len(rows); i++ {
			from, to := rows[i-1], rows[i]
			rise := (inNepers(to.MagnitudeDB) - inNepers(from.MagnitudeDB)) * math.Copysign(1, to.FreqHz-from.FreqHz)
			distance := math.Abs(math.Log(math.Sqrt(from.FreqHz*to.FreqHz) / row.FreqHz))
			rad -= rise * math.Log(math.Tanh(distance/2)) / math.Pi
		}
		errorDeg := rad*180/math.Pi - row.PhaseDeg
		sum += errorDeg * errorDeg
	}
	return sum
}
