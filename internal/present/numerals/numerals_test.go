package numerals

import (
	"math"
	"testing"
)

func TestNumbersReadAsPeopleWriteThem(t *testing.T) {
	for _, c := range [][2]string{
		{Fixed(-1e-15, 2), "0.00"},
		{Fixed(math.Inf(-1), 1), "−∞"},
		{Digits(0.17449, 3), "0.174"},
		{Hertz(16453.1), "16453 Hz"},
		{Radius(0.99987), "0.99987"},
		{Radius(0.9), "0.900"},
		{Kilo(-2500), "−2.5k"},
	} {
		if got, want := c[0], c[1]; got != want {
			t.Errorf("%q, want %q", got, want)
		}
	}
}
