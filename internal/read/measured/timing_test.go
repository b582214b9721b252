package measured_test

import (
	"math"
	"testing"

	"apzexplorer/internal/read/measured"
)

// checkDelay compares the phase of every row with that of a pure delay.
func checkDelay(t *testing.T, result measured.Result, err error, wantSeconds float64) {
	t.Helper()
	if err != nil || len(result.Rows) == 0 {
		t.Fatalf("%d rows, %v", len(result.Rows), err)
	}
	for _, row := range result.Rows {
		if want := -360 * row.FreqHz * wantSeconds; math.Abs(row.PhaseDeg-want) > 1e-4 {
			t.Fatalf("at %g Hz the phase is %g°, want %g°", row.FreqHz, row.PhaseDeg, want)
		}
	}
}

func TestAStatedOffsetIsAddedToTheDelay(t *testing.T) {
	result, err := measured.ReadTable("* Timing offset: 5 ms\nHz,dB,deg\n100,80,-36\n200,80,-72\n300,80,-108",
		measured.Options{})
	checkDelay(t, result, err, 0.001+0.005)
}

func TestALateArrivalStaysInThePhase(t *testing.T) {
	h := measured.Impulse{Samples: make([]float64, 8000), RateHz: 8000, StartSeconds: -0.01}
	h.Samples[5432] = 0.5
	result, err := h.Read(measured.Options{})
	checkDelay(t, result, err, 5432.0/8000-0.01)
}

func TestTouchstoneGivesS21InEitherOrder(t *testing.T) {
	for _, source := range []string{
		"# kHz S DB R 50\n0.1 -20 1 0 -36 -40 2 -20 3\n0.2 -20 1 0 -72 -40 2 -20 3",
		"[Version] 2.0\n# kHz S DB R 50\n[Two-Port Data Order] 12_21\n" +
			"0.1 -20 1 -40 2 0 -36 -20 3\n0.2 -20 1 -40 2 0 -72 -20 3",
	} {
		result, err := measured.ReadTouchstone(source, measured.Options{})
		checkDelay(t, result, err, 0.001)
	}
}
