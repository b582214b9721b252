package chart

import (
	"math"

	"gonum.org/v1/plot"
	vgdraw "gonum.org/v1/plot/vg/draw"

	"apzexplorer/internal/present/numerals"
	"apzexplorer/internal/present/tint"
	"apzexplorer/plotview/internal/draw"
)

// backdrop plots the band, the grid and the labels of the ticks.
type backdrop struct {
	*draw.Pen
	chart *Chart
}

func (b backdrop) Plot(vgdraw.Canvas, *plot.Plot) {
	c, grid := b.chart, draw.Solid(b.Grid, 1)
	b.Fill(b.Panel, c.Area)
	if c.Picture != nil {
		b.Image(c.Picture, c.Area)
		grid.Colour = tint.Faded(grid.Colour, 0.4)
	}
	if low, high := max(c.Band.Low, c.X.Low), min(c.Band.High, c.X.High); low < high {
		band := c.Area
		band.Left, band.Right = real(c.Place(low, 0)), real(c.Place(high, 0))
		b.Fill(tint.Faded(b.Accent, 0.1), band)
	}
	unit, taken := c.XUnit, c.Area.Left-LeftRoom-1
	for _, tick := range c.XTicks.Ticks(c.X.Low, c.X.High) {
		x := real(c.Place(tick.Value, 0))
		b.Line(grid, complex(x, c.Area.Top), complex(x, c.Area.Bottom))
		if tick.IsMinor() || c.XUnit == "" {
			continue
		}
		label := b.TextBox(complex(x, c.Area.Bottom+12), draw.AlignCentre, tick.Label+unit)
		if over := max(0, label.Right-min(c.Area.Right+8, b.Clip.Right)); label.Left-over > taken {
			b.Write(b.Muted, label.Middle()-complex(over, 0), draw.AlignCentre, tick.Label+unit)
			unit, taken = "", label.Right+6
		}
	}
	above := math.Inf(1) // the last label
	for _, tick := range c.YTicks.Ticks(c.Y.Low, c.Y.High) {
		y := imag(c.Place(c.X.Low, tick.Value))
		b.Line(grid, complex(c.Area.Left, y), complex(c.Area.Right, y))
		if b.Measure(tick.Label) > LeftRoom-6 {
			tick.Label = numerals.Kilo(tick.Value)
		}
		if b.Measure(tick.Label) > LeftRoom-6 && math.Abs(tick.Value) >= 1e6 {
			tick.Label = numerals.Short(tick.Value/1e6, 2) + "M"
		}
		y = min(y, c.Area.Bottom-3)
		if y < above-LineHeight {
			b.Write(b.Muted, complex(c.Area.Left-6, y), draw.AlignRight, b.Shorten(tick.Label, LeftRoom-6))
			above = y
		}
	}
	b.Frame(c.Area)
}
