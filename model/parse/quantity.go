package parse

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"apzexplorer/internal/text"
	"apzexplorer/internal/text/pattern"
)

// Number reads a typed number, with a decimal point or a decimal comma.
// 1,000 is refused, here and in every typed value: it is a thousand to some people and one to others.
func Number(typed string) (float64, error) {
	if err := checkGrouping(typed); err != nil {
		return 0, err
	}
	return text.ParseDecimal(typed)
}

var groupedThousands = pattern.New(`^\s*([-+]?[1-9]\d{0,2}),(\d{3})(?:[^\d.,].*)?$`)

func checkGrouping(typed string) error {
	m := groupedThousands().FindStringSubmatch(text.Tidy(typed))
	if m == nil {
		return nil
	}
	return fmt.Errorf("%.40q could be %s%s or %[2]s.%[3]s; write one of those", typed, m[1], m[2])
}

// Frequency reads hertz from forms such as 440, 1k, 1,5 kHz and 48 000 Hz,
// or from the name of a note, such as A2, F#1 or Bb3, in equal temperament with A4 at 440 Hz.
func Frequency(typed string) (float64, error) {
	s := strings.TrimSpace(text.Tidy(typed))
	if hz, ok := noteHz(s); ok {
		return hz, nil
	}
	if strings.HasSuffix(strings.ToLower(s), "hz") {
		s = strings.TrimSpace(s[:len(s)-2])
	}
	if err := checkGrouping(typed); err != nil {
		return 0, err
	}
	v, ok := text.ParseScaled(s, map[string]string{"k": "e3", "K": "e3", "M": "e6"})
	if !ok {
		return 0, fmt.Errorf("%.40q is not a frequency; write it as 440, 1k or 1.5 kHz, or as a note such as A2 or F#1",
			typed)
	}
	return v, nil
}

var noteName = pattern.New(`^([A-Ga-g])([#♯b♭]?) ?(-1|\d|10)$`)

// noteHz reads a note's letter, any sharp or flat, and its octave. Each octave starts at C, and middle C is C4.
func noteHz(name string) (hz float64, ok bool) {
	m := noteName().FindStringSubmatch(name)
	if m == nil {
		return 0, false
	}
	const scale = "C.D.EF.G.A.B" // a character for each semitone
	semitones := strings.Index(scale, strings.ToUpper(m[1])) - strings.Index(scale, "A")
	semitones += map[string]int{"#": 1, "♯": 1, "b": -1, "♭": -1}[m[2]]
	octave, _ := strconv.Atoi(m[3]) // the pattern has checked it
	return math.Ldexp(440*math.Exp2(float64(semitones)/12), octave-4), true
}

// Quantity reads a number with an optional SI prefix and one of the given units, such as 10 nF or 1.5ms.
func Quantity(typed string, units ...string) (float64, error) {
	s := strings.TrimSpace(text.Tidy(typed))
	if err := checkGrouping(typed); err != nil {
		return 0, err
	}
	for _, unit := range units {
		s = strings.TrimSpace(strings.TrimSuffix(s, unit))
	}
	v, ok := text.ParseScaled(s, map[string]string{
		"p": "e-12", "n": "e-9", "u": "e-6", "µ": "e-6", "μ": "e-6", "m": "e-3", "k": "e3", "K": "e3", "M": "e6",
	})
	if !ok {
		return 0, fmt.Errorf("%.40q is not a value; write a number, with p, n, u, m, k or M after it if you like",
			typed)
	}
	return v, nil
}

// Text decodes a file in any common encoding, for readers of other formats.
//
// Deprecated: it parses nothing, and is here by accident.
func Text(data []byte) (string, error) { return text.Decode(data) }
