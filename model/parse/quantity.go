package parse

import (
	"fmt"
	"regexp"
	"strings"

	"apzexplorer/internal/text"
)

// Number reads a typed number, with a decimal point or a decimal comma.
func Number(typed string) (float64, error) {
	n, ok := text.ParseNumber(text.Tidy(typed))
	if !ok {
		return 0, fmt.Errorf("%.40q is not a number; write it as 0.9 or 0,9", typed)
	}
	return n.Value, nil
}

var groupedThousands = regexp.MustCompile(`^-?[1-9]\d{0,2},\d{3}$`)

// Frequency reads hertz from forms such as 440, 1k, 1,5 kHz and 48 000 Hz.
// 1,000 alone is refused: it is a thousand to some people and one to others.
func Frequency(typed string) (float64, error) {
	s := strings.TrimSpace(text.Tidy(typed))
	if strings.HasSuffix(strings.ToLower(s), "hz") {
		s = strings.TrimSpace(s[:len(s)-2])
	}
	if groupedThousands.MatchString(s) {
		return 0, fmt.Errorf("%q could be %s or %s Hz; write one of those", typed, strings.ReplaceAll(s, ",", ""),
			strings.ReplaceAll(s, ",", "."))
	}
	v, ok := scaled(s, map[string]string{"k": "e3", "K": "e3", "M": "e6"})
	if !ok {
		return 0, fmt.Errorf("%.40q is not a frequency; write it as 440, 1k or 1.5 kHz", typed)
	}
	return v, nil
}

// Quantity reads a number with an optional SI prefix and one of the given units, such as 10 nF or 1.5ms.
func Quantity(typed string, units ...string) (float64, error) {
	s := strings.TrimSpace(text.Tidy(typed))
	for _, unit := range units {
		s = strings.TrimSpace(strings.TrimSuffix(s, unit))
	}
	v, ok := scaled(s, map[string]string{
		"p": "e-12", "n": "e-9", "u": "e-6", "µ": "e-6", "μ": "e-6", "m": "e-3", "k": "e3", "K": "e3", "M": "e6",
	})
	if !ok {
		return 0, fmt.Errorf("%.40q is not a value; write a number, with p, n, u, m, k or M after it if you like",
			typed)
	}
	return v, nil
}

// scaled turns a prefix into an exponent before parsing, so that 44.1k is exactly 44100.
func scaled(s string, prefixes map[string]string) (float64, bool) {
	for prefix, exponent := range prefixes {
		if number, found := strings.CutSuffix(s, prefix); found {
			s = strings.TrimSpace(number) + exponent
			break
		}
	}
	n, ok := text.ParseNumber(s)
	return n.Value, ok
}

// Text decodes a file in any common encoding, for readers of other formats.
//
// Deprecated: it parses nothing, and is here by accident.
func Text(data []byte) (string, error) { return text.Decode(data) }
