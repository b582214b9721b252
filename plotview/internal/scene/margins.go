package scene

import (
	"math"

	"apzexplorer/internal/present/numerals"
	"apzexplorer/model"
	"apzexplorer/model/solve"
)

// LoopMargins returns those of a design's control loop, without the all-pass and with it.
func LoopMargins(d model.Design) [2]solve.Margins {
	return [2]solve.Margins{solve.LoopMargins(d, nil), solve.LoopMargins(d, d.Cascade(model.PathA))}
}

// GainMarginNote words both gain margins, from long to short.
func GainMarginNote(both [2]solve.Margins) []string {
	return marginNote("Gain margin", " dB", both, func(m solve.Margins) (float64, float64) {
		return m.GainDB, m.GainAtHz
	})
}

// PhaseMarginNote words both phase margins, from long to short.
func PhaseMarginNote(both [2]solve.Margins) []string {
	return marginNote("Phase margin", "°", both, func(m solve.Margins) (float64, float64) {
		return m.PhaseDeg, m.PhaseAtHz
	})
}

func marginNote(name, unit string, both [2]solve.Margins, pick func(solve.Margins) (value, hz float64)) []string {
	full, brief := [2]string{"no crossing", "no crossing"}, [2]string{"none", "none"}
	for i, m := range both {
		if value, hz := pick(m); !math.IsInf(value, 0) {
			brief[i] = numerals.Fixed(value, 1) + unit
			full[i] = brief[i] + " at " + numerals.Hertz(hz)
		}
	}
	word := func(values [2]string) string {
		return name + ": " + values[0] + " without the all-pass, " + values[1] + " with it"
	}
	return []string{word(full), word(brief), name + " " + brief[1]}
}
