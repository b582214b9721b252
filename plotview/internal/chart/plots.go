package chart

import (
	"slices"

	"apzexplorer/plotview/internal/draw"
)

// Plot names one part of a figure.
type Plot string

// Plots chooses which parts of a figure are drawn. Its zero value is the usual view.
type Plots struct {
	// Only lists the plots that are wanted. A figure that has none of them draws its usual ones.
	Only []Plot
	// Buttons draws a button for enlarging on each plot.
	Buttons bool

	drawn []drawnPlot
}

// drawnPlot is where a plot was last drawn, with its heading.
type drawnPlot struct {
	plot Plot
	area draw.Box
}

// ChoosePlots returns the plots to draw, in the figure's own order, and forgets where the last ones were.
func ChoosePlots(c *Plots, usual []Plot, others ...Plot) []Plot {
	c.drawn = c.drawn[:0]
	wanted := slices.DeleteFunc(slices.Concat(usual, others), func(p Plot) bool { return !slices.Contains(c.Only, p) })
	if len(wanted) == 0 {
		return usual
	}
	return wanted
}

const buttonWidth = 20

// ButtonRoom is how much of a heading's right end the button takes.
func ButtonRoom(c Plots) float64 {
	if c.Buttons {
		return buttonWidth
	}
	return 0
}

// MarkPlot records a plot, whose heading lies above its area, and draws its button: two corners that point apart.
func MarkPlot(p *draw.Pen, c *Plots, plot Plot, area draw.Box) {
	area.Top -= TitleRoom
	c.drawn = append(c.drawn, drawnPlot{plot, area})
	if !c.Buttons {
		return
	}
	middle, with := complex(area.Right-8, area.Top+TitleRoom-12), draw.Solid(p.Muted, 1.2)
	p.Line(with, middle+1-5i, middle+5-5i, middle+5-1i)
	p.Line(with, middle-1+5i, middle-5+5i, middle-5+1i)
	p.Line(with, middle+5-5i, middle-5+5i)
}

// PlotAt finds the plot at a place, or returns "". It also says whether the place is on that plot's button.
func (c *Plots) PlotAt(at complex128) (plot Plot, onButton bool) {
	for _, s := range c.drawn {
		if s.area.Contains(at) {
			return s.plot, c.Buttons && real(at) > s.area.Right-buttonWidth-4 && imag(at) < s.area.Top+TitleRoom
		}
	}
	return "", false
}
