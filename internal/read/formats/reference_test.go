package formats_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"apzexplorer/internal/read/formats"
	"apzexplorer/model"
)

func reference(text string) (*model.Reference, error) {
	ref, _, err := readReference([]byte(text), "test", formats.Options{})
	return ref, err
}

// measured writes a pure delay as wrapped phase, on a log grid from 20 Hz to 20 kHz.
func measured(rows int, delaySeconds float64, layout string) string {
	var text strings.Builder
	for _, hz := range model.Grid(20, 20000, rows, true, nil) {
		fmt.Fprintf(&text, layout, hz, 80.5, math.Remainder(-360*hz*delaySeconds, 360))
	}
	return text.String()
}

func TestMeasurementsAsToolsWriteThem(t *testing.T) {
	const delay = 0.005 // more than half a turn between the upper rows
	for name, text := range map[string]string{
		"REW": "* Measurement data\n* Freq(Hz) SPL(dB) Phase(degrees)\n" +
			measured(480, delay, "%f\t%.3f\t%.4f\n"),
		"FRD":       "0 0 0\n" + measured(480, delay, "%f  %.3f  %.4f\r\n"),
		"CSV":       "Frequency,Magnitude (dB),Phase\n" + measured(480, delay, "%f, %.3f, %.4f\n"),
		"German":    strings.ReplaceAll(measured(480, delay, "%f;%.3f;%.4f\n"), ".", ","),
		"reordered": "Phase (deg),Frequency (Hz),SPL (dB)\n" + measured(480, delay, "%.4[3]f,%[1]f,%.3[2]f\n"),
		"remarks":   "Frequency,SPL,Phase,Remark\n" + measured(480, delay, "%f,%.3f,%.4f,checked\n"),
		"huge":      measured(40000, delay, "%f %.3f %.4f\n"),
	} {
		ref, err := reference(text)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		for _, hz := range []float64{100, 1000, 15000} {
			p := ref.At(2*math.Pi*hz/48000, 48000)
			near(t, name+" delay", p.DelaySamples, delay*48000, 0.01)
			near(t, name+" level", p.MagnitudeDB(), 80.5, 1e-9)
		}
	}
}

func TestBadMeasurements(t *testing.T) {
	for text, words := range map[string][]string{
		"20 80\n40 81\n80 79\n160 70":                    {"no phase column"},
		"Freq,dB\n20,80.1\n40,81.2\n80,79.3":             {"no phase column"},
		"Hz,dB,THD\n20,80.1,1\n40,81.2,1\n80,79.3,2":     {"no phase column"},
		"Hz,dB,Phase\n#N/A,80.1,1\n40,81.2,1\n80,79.3,2": {"line 2", "#N/A"},
		"20 80 0\n40 81 0\n80 79 0":                      {"no phase"},
		"20 80 1\n40 81 2\n80 79 3\n90 x 3\n99 1 2":      {"line 4", `"x"`},
		"20 80 1\n40 81 2\n80 79 3\n90 70 3\n99.5 12":    {"line 5"},
	} {
		_, err := reference(text)
		mentions(t, err, words...)
	}
}

func FuzzReference(f *testing.F) {
	f.Add([]byte("* Freq(Hz)\n" + measured(6, 0.001, "%.1f\t%.1f\t%.1f\n")))
	f.Add([]byte("Phase;Freq kHz;dB\n1,5;2;3\n4;5;6\n7;8;9"))
	f.Add([]byte("1 4 6 4 1\n1 -0.5 0.25"))
	f.Add([]byte(rewSettings))
	f.Add([]byte(rowsWithUnits))
	f.Add([]byte("# fs = 8000\n" + strings.Repeat("0\n", model.MaxOrder+200) + "1\n0.5"))
	for source := range pulses {
		f.Add([]byte(source))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if ref, err := reference(string(data)); err == nil {
			if p := ref.At(0.3, 48000); math.IsNaN(p.PhaseRad + p.DelaySamples) {
				t.Fatal(p)
			}
		}
	})
}
