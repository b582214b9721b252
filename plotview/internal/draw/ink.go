package draw

import (
	"image/color"

	"gonum.org/v1/plot/vg"
)

// Ink is how a line is drawn.
type Ink struct {
	Colour color.NRGBA
	Width  float64
	dashes []vg.Length
}

// Solid is an unbroken line.
func Solid(colour color.NRGBA, width float64) Ink { return Ink{colour, width, nil} }

// Dashed is a line of dashes.
func Dashed(colour color.NRGBA, width float64) Ink { return Ink{colour, width, []vg.Length{5, 5}} }

// Dotted is a line of dots.
func Dotted(colour color.NRGBA, width float64) Ink { return Ink{colour, width, []vg.Length{1, 3}} }

// Heavy is for the curve that a chart is about.
func Heavy(colour color.NRGBA) Ink { return Solid(colour, 2.6) }

// Thin is for lesser curves, and for diagrams.
func Thin(colour color.NRGBA) Ink { return Solid(colour, 1.3) }
