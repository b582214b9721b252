package measured

import (
	"math"
	"slices"

	"apzexplorer/model"
)

// unwrap takes each step of phase as the one nearest to that of the measurement's bulk delay.
// On a log grid, a few milliseconds of flight time turn the phase by over 180° between the upper rows.
func unwrap(rows []model.Reading) {
	steps := len(rows) - 1
	if steps < 1 || slices.ContainsFunc(rows, func(r model.Reading) bool { return math.Abs(r.PhaseDeg) > 360.5 }) {
		return // unwrapped already
	}
	residualDeg := func(i int, slope float64) float64 {
		return math.Remainder(rows[i+1].PhaseDeg-rows[i].PhaseDeg-slope*(rows[i+1].FreqHz-rows[i].FreqHz), 360)
	}
	agreement := func(slope float64) (sum float64) {
		for i := 0; i < steps; i += 1 + steps/4096 {
			sum += math.Cos(residualDeg(i, slope) * math.Pi / 180)
		}
		return sum
	}
	// The candidates are the median slopes of parts of the band. One must clearly beat no delay at all.
	const parts = 16
	bulkSlope, best := 0.0, agreement(0)+0.01*float64(min(steps, 4096))
	for part := range parts {
		var slopes []float64
		for i := part * steps / parts; i < (part+1)*steps/parts; i += 1 + steps/4096 {
			slopes = append(slopes, residualDeg(i, 0)/(rows[i+1].FreqHz-rows[i].FreqHz))
		}
		if len(slopes) == 0 {
			continue
		}
		slices.Sort(slopes)
		if slope := slopes[len(slopes)/2]; agreement(slope) > best {
			bulkSlope, best = slope, agreement(slope)
		}
	}
	for i := range steps {
		want := rows[i].PhaseDeg + bulkSlope*(rows[i+1].FreqHz-rows[i].FreqHz)
		rows[i+1].PhaseDeg += 360 * math.Round((want-rows[i+1].PhaseDeg)/360)
	}
}

// averageDown averages rows over equal steps of log frequency.
func averageDown(rows []model.Reading) []model.Reading {
	ratio := math.Pow(rows[len(rows)-1].FreqHz/rows[1].FreqHz, 1.0/(model.MaxReadings-4))
	out := []model.Reading{rows[0]}
	for rest := rows[1:]; len(rest) > 0; {
		var sum model.Reading
		n := 0
		for ; n < len(rest) && rest[n].FreqHz <= rest[0].FreqHz*ratio; n++ {
			sum.FreqHz += rest[n].FreqHz
			sum.MagnitudeDB += rest[n].MagnitudeDB
			sum.PhaseDeg += rest[n].PhaseDeg
		}
		count := float64(n)
		out = append(out, model.Reading{
			FreqHz: sum.FreqHz / count, MagnitudeDB: sum.MagnitudeDB / count, PhaseDeg: sum.PhaseDeg / count,
		})
		rest = rest[max(n, 1):]
	}
	return out
}

// SparseFromHz is the frequency from which unwrapped rows cannot be trusted, or 0. With the bulk delay removed, a step
// of phase near 180° could have gone either way. One such step is just a null in the response, so it takes two that
// are close together.
func SparseFromHz(rows []model.Reading) float64 {
	const uncertainDeg, withinRows = 120, 6
	slope := func(i int) float64 {
		return (rows[i+1].PhaseDeg - rows[i].PhaseDeg) / (rows[i+1].FreqHz - rows[i].FreqHz)
	}
	var slopes []float64
	for i := 0; i < len(rows)-1; i += 1 + len(rows)/4096 {
		slopes = append(slopes, slope(i))
	}
	if len(slopes) == 0 {
		return 0
	}
	slices.Sort(slopes)
	bulkSlope, last := slopes[len(slopes)/2], -withinRows-1
	for i := range len(rows) - 1 {
		if min(math.Abs(slope(i)-bulkSlope), math.Abs(slope(i)))*(rows[i+1].FreqHz-rows[i].FreqHz) < uncertainDeg {
			continue
		}
		if i-last <= withinRows {
			return max(rows[last].FreqHz, rows[1].FreqHz)
		}
		last = i
	}
	return 0
}
