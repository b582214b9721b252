package numerals

import (
	"math"
	"testing"
)

func TestFrequenciesAreNamedAsNotes(t *testing.T) {
	for hz, want := range map[float64]string{
		440: "A4", 55: "A1", 261.626: "C4", 246.942: "B3", 46.249: "F♯1", 16.352: "C0", 4186.009: "C8",
		1000: "B5 + 21 cents", 60: "B1 − 49 cents", 440.25: "A4 + 1 cent",
		15: "", 0: "", -440: "", 40000: "", math.Inf(1): "", math.NaN(): "",
	} {
		if got := Note(hz); got != want {
			t.Errorf("%g Hz is %q, want %q", hz, got, want)
		}
	}
}
