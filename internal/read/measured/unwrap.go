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
	miss := func(i int, slope float64) float64 {
		return math.Remainder(rows[i+1].PhaseDeg-rows[i].PhaseDeg-slope*(rows[i+1].FreqHz-rows[i].FreqHz), 360)
	}
	fit := func(slope float64) (sum float64) {
		for i := 0; i < steps; i += 1 + steps/4096 {
			sum += math.Cos(miss(i, slope) * math.Pi / 180)
		}
		return sum
	}
	// The candidates are the median slopes of parts of the band. One must clearly beat no delay at all.
	const parts = 16
	bulk, best := 0.0, fit(0)+0.01*float64(min(steps, 4096))
	for part := range parts {
		var slopes []float64
		for i := part * steps / parts; i < (part+1)*steps/parts; i += 1 + steps/4096 {
			slopes = append(slopes, miss(i, 0)/(rows[i+1].FreqHz-rows[i].FreqHz))
		}
		if len(slopes) == 0 {
			continue
		}
		slices.Sort(slopes)
		if slope := slopes[len(slopes)/2]; fit(slope) > best {
			bulk, best = slope, fit(slope)
		}
	}
	for i := range steps {
		want := rows[i].PhaseDeg + bulk*(rows[i+1].FreqHz-rows[i].FreqHz)
		rows[i+1].PhaseDeg += 360 * math.Round((want-rows[i+1].PhaseDeg)/360)
	}
}

// thin averages rows over equal steps of log frequency.
func thin(rows []model.Reading) []model.Reading {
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

// SparseFromHz is the frequency from which unwrapped rows cannot be trusted, or 0. That is where their steps of
// phase, less those of the bulk delay, keep coming near half a turn, which could as well have gone the other way.
// One such step alone is a null.
func SparseFromHz(rows []model.Reading) float64 {
	const doubtfulDeg, within = 120, 6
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
	bulk, last := slopes[len(slopes)/2], -within-1
	for i := range len(rows) - 1 {
		if min(math.Abs(slope(i)-bulk), math.Abs(slope(i)))*(rows[i+1].FreqHz-rows[i].FreqHz) < doubtfulDeg {
			continue
		}
		if i-last <= within {
			return max(rows[last].FreqHz, rows[1].FreqHz)
		}
		last = i
	}
	return 0
}
