package parse_test

import (
	"testing"

	"apzexplorer/internal/present/numerals"
	. "apzexplorer/model/internal/modeltest"
	"apzexplorer/model/parse"
)

func TestAFrequencyCanBeTypedAsANote(t *testing.T) {
	for typed, want := range map[string]float64{
		"A4": 440, "A2": 110, "a1": 55, "F#1": 46.249, "F♯1": 46.249, "Bb3": 233.082, "B♭3": 233.082, "bb3": 233.082,
		"b3": 246.942, "C4": 261.626, "Cb4": 246.942, "B#3": 261.626, "E3": 164.814, "e3": 164.814, "C−1": 8.176,
		"1e3": 1000, "1E3": 1000,
	} {
		Near(t, typed, Must(parse.Frequency(typed)), want, 0.0005)
	}
	for _, typed := range []string{"A", "F#", "H2", "A11", "A2.5", "A2k", "A2 Hz", "BB3", "A##2", "-A2", "2A"} {
		_, err := parse.Frequency(typed)
		Mentions(t, err, "such as A2")
	}
}

func TestEveryNoteThatIsShownCanBeTyped(t *testing.T) {
	for hz := 16.0; hz < 32000; hz *= 1.03 {
		name, _ := numerals.NearestNote(hz)
		if got := numerals.Note(Must(parse.Frequency(name))); got != name {
			t.Errorf("%s is read as %s", name, got)
		}
		if v, err := parse.Number(name); err == nil {
			t.Errorf("%s is also read as the number %g", name, v)
		}
	}
}
