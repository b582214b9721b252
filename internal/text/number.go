package text

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"apzexplorer/internal/text/pattern"
)

// Number is a value and how finely it was written.
type Number struct {
	Value    float64
	Digits   int // significant digits
	Decimals int // places after the point, once the exponent is applied
}

// ParseNumber reads a finite decimal number with a point or a comma, and with or without
// thousands marks. A single point or comma is always the decimal mark.
func ParseNumber(cell string) (Number, bool) {
	mantissa, exponent := strings.TrimSpace(cell), ""
	if i := strings.IndexAny(mantissa, "eEdD"); i >= 0 {
		mantissa, exponent = mantissa[:i], "e"+mantissa[i+1:]
	}
	if strings.ContainsAny(mantissa, ",' ’") || strings.Count(mantissa, ".") > 1 {
		var ok bool
		mantissa, ok = ungroup(mantissa)
		if !ok {
			return Number{}, false
		}
	}
	var n Number
	afterPoint := false
	for _, c := range []byte(mantissa) {
		switch {
		case c == '.':
			afterPoint = true
		case c >= '0' && c <= '9':
			if c != '0' || n.Digits > 0 {
				n.Digits++
			}
			if afterPoint {
				n.Decimals++
			}
		case c != '-' && c != '+':
			return Number{}, false
		}
	}
	var err error
	n.Value, err = strconv.ParseFloat(mantissa+exponent, 64)
	if err != nil || math.IsInf(n.Value, 0) {
		return Number{}, false
	}
	if exponent != "" {
		power, _ := strconv.ParseInt(exponent[1:], 10, 16) // out of range gives the nearest, which serves
		n.Decimals -= int(power)
	}
	return n, true
}

// ungroup removes thousands marks and makes the decimal mark a point.
func ungroup(s string) (string, bool) {
	whole, fraction := s, ""
	if i := strings.LastIndexAny(s, ".,"); i >= 0 && strings.Count(s, s[i:i+1]) == 1 {
		whole, fraction = s[:i], "."+s[i+1:]
	}
	groups := strings.Split(strings.NewReplacer(",", " ", ".", " ", "'", " ", "’", " ").Replace(whole), " ")
	if lead := strings.TrimLeft(groups[0], "+-"); len(groups) > 1 && (lead == "" || len(lead) > 3 || lead[0] == '0') {
		return "", false
	}
	for _, group := range groups[1:] {
		if len(group) != 3 {
			return "", false
		}
	}
	return strings.Join(groups, "") + fraction, true
}

// ParseDecimal is [ParseNumber] for a caller that needs only the value, or an error to show.
func ParseDecimal(written string) (float64, error) {
	n, ok := ParseNumber(Tidy(written))
	if !ok {
		return 0, fmt.Errorf("%.40q is not a number; write it as 0.9 or 0,9", written)
	}
	return n.Value, nil
}

// ParseScaled reads a number that may end in a prefix such as k, which exponents maps to e3.
// The exponent is put in before parsing, so that 44.1k is exactly 44100.
func ParseScaled(written string, exponents map[string]string) (float64, bool) {
	for prefix, exponent := range exponents {
		if number, found := strings.CutSuffix(written, prefix); found {
			written = strings.TrimSpace(number) + exponent
			break
		}
	}
	n, ok := ParseNumber(written)
	return n.Value, ok
}

// MayBeThousands matches a number whose one mark may set off either a fraction or thousands, such as 1,000.
var MayBeThousands = pattern.New(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)
