// Package plotview draws the figures, with gonum/plot, for the screen and for files. It knows no window.
//
// A figure is laid out in units of about a pixel, from its top left corner. A place on it is a complex number, x + iy
// with y downwards. It remembers its last layout, so that a pointer's place can be turned back into a frequency or a
// pole.
//
// Each figure is a package under internal, where its fields and methods are described. This package only gives them
// their public names, in figures.go. It may import model, its solvers and its circuits, but no exporter and no Fyne.
package plotview

import (
	"apzexplorer/model"
	"apzexplorer/plotview/internal/chart"
	"apzexplorer/plotview/internal/draw"
	"apzexplorer/plotview/internal/scene"
)

type (
	// Figure is something that this package can draw.
	Figure = draw.Figure
	// Painter draws figures into an image that it reuses, with its method Paint. Its zero value is ready.
	Painter = draw.Painter
	// Style is the look of a figure: dark or light, and bold or not.
	Style = draw.Style
	// Palette holds the colours that figures and the window share.
	Palette = draw.Palette

	// Scene is a design and what is pointed at in it.
	Scene = scene.Scene
	// LooseZero puts a section's zero somewhere other than 1/conj(pole).
	LooseZero = scene.LooseZero
	// Axes chooses the units and the extras of the frequency plots. Its zero value is the default view.
	Axes = scene.Axes

	// Hold says how a figure's axes follow its data.
	Hold = chart.Hold
	// Plot names one part of a figure.
	Plot = chart.Plot
	// Plots chooses which parts of a figure are drawn. Its zero value is the usual view.
	Plots = chart.Plots
)

// The ways in which axes follow their data.
const (
	Free     = chart.Free     // they fit it
	Frozen   = chart.Frozen   // they stand still, for a drag
	Growing  = chart.Growing  // they may only grow, for a sweep
	Changing = chart.Changing // they fit, but more edits are about to follow, so a costly number may be estimated
)

// NewScene shows a design with nothing selected and no cursor.
func NewScene(d model.Design) Scene { return scene.New(d) }

// File draws a figure as PNG, SVG or PDF, by the ending of a file's name. A PNG has two pixels to the unit.
func File(name string, f Figure, style Style, width, height float64) ([]byte, error) {
	return draw.File(name, f, style, width, height)
}
