package plotview

import (
	"image/color"

	"apzexplorer/internal/present/numerals"
	"apzexplorer/internal/present/tint"
)

// Fixed writes a number with some decimals and a true minus sign.
//
// Deprecated: it is not part of drawing a figure; use strconv.
func Fixed(v float64, decimals int) string { return numerals.Fixed(v, decimals) }

// Digits writes a number to some significant digits, or to the unit if it is larger.
//
// Deprecated: it is not part of drawing a figure; use strconv.
func Digits(v float64, digits int) string { return numerals.Digits(v, digits) }

// Hertz writes a frequency to four digits, with its unit.
//
// Deprecated: it is not part of drawing a figure; use strconv.
func Hertz(hz float64) string { return numerals.Hertz(hz) }

// Radius writes a radius with enough decimals to show how far it is from 1.
//
// Deprecated: it is not part of drawing a figure; use strconv.
func Radius(r float64) string { return numerals.Radius(r) }

// Faded returns a colour at some opacity, from 0 to 1.
//
// Deprecated: it is not part of drawing a figure; scale the colour's A.
func Faded(c color.NRGBA, opacity float64) color.NRGBA { return tint.Faded(c, opacity) }
