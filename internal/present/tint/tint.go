// Package tint derives colours that figures and the window share. It imports nothing of ours.
package tint

import "image/color"

// Faded returns a colour at some opacity, from 0 to 1.
func Faded(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(float64(c.A) * opacity)
	return c
}
