// Package numerals writes numbers for people to read, in figures and in the window. It imports nothing of ours.
package numerals

import (
	"math"
	"strconv"
	"strings"
)

// Fixed writes a number with some decimals and a true minus sign. It never writes −0.
func Fixed(v float64, decimals int) string {
	switch {
	case math.IsNaN(v):
		return "–"
	case math.IsInf(v, 0):
		return strings.TrimSuffix(Fixed(math.Copysign(1, v), 0), "1") + "∞"
	case math.Abs(v) >= 1e7 || decimals > 9 && v != 0:
		return strings.ReplaceAll(strconv.FormatFloat(v, 'g', 3, 64), "-", "−")
	}
	text := strconv.FormatFloat(math.Abs(v), 'f', min(decimals, 9), 64)
	if v < 0 && strings.Trim(text, "0.") != "" {
		return "−" + text
	}
	return text
}

// Digits writes a number to some significant digits, or to the unit if it is larger.
func Digits(v float64, digits int) string {
	if math.Abs(v) < 1e-12 {
		return "0"
	}
	return Fixed(v, max(0, digits-1-int(math.Floor(math.Log10(math.Abs(v))+1e-9))))
}

// Short is Digits without trailing zeros.
func Short(v float64, digits int) string {
	text := Digits(v, digits)
	if strings.Contains(text, ".") && !strings.Contains(text, "e") {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	return text
}

// Hertz writes a frequency to four digits, with its unit.
func Hertz(hz float64) string { return Short(hz, 4) + " Hz" }

// Radius writes a radius with enough decimals to show how far it is from 1.
func Radius(r float64) string {
	decimals := 3
	if gap := math.Abs(1 - r); gap > 1e-12 {
		decimals = max(3, min(1-int(math.Floor(math.Log10(gap)+1e-9)), 9))
	}
	return Fixed(r, decimals)
}

// Kilo writes an axis label such as 500, 2k or 1.5M.
func Kilo(v float64) string {
	switch size := math.Abs(v); {
	case size >= 1e6:
		return Short(v/1e6, 7) + "M"
	case size >= 1e3:
		return Short(v/1e3, 7) + "k"
	}
	return Short(v, 7)
}
