package numerals

import (
	"math"
	"strconv"
)

// Notes are in equal temperament, and are counted in semitones from C0.
const (
	tuningHz, tuningNote = 440, 57 // A4
	highestNote          = 131     // B10, at 31.6 kHz
)

var noteNames = [...]string{"C", "C♯", "D", "D♯", "E", "F", "F♯", "G", "G♯", "A", "A♯", "B"}

// NearestNote names the note nearest to a frequency, such as F♯1, and says how many cents the frequency is above it.
// The name is empty outside the range of C0 to B10.
func NearestNote(hz float64) (name string, cents float64) {
	semitones := tuningNote + 12*math.Log2(hz/tuningHz)
	nearest := math.Round(semitones)
	if !(nearest >= 0 && nearest <= highestNote) {
		return "", 0
	}
	return noteNames[int(nearest)%12] + strconv.Itoa(int(nearest)/12), 100 * (semitones - nearest)
}

// Note writes a frequency as a note, such as "A2" or "A2 + 14 cents". It is empty where [NearestNote] has no name.
func Note(hz float64) string {
	name, cents := NearestNote(hz)
	sign, unit := " + ", " cents"
	if cents < 0 {
		sign = " − "
	}
	switch math.Round(math.Abs(cents)) {
	case 0:
		return name
	case 1:
		unit = " cent"
	}
	return name + sign + Fixed(math.Round(math.Abs(cents)), 0) + unit
}
