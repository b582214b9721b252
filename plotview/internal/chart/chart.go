// Package chart draws curves over two axes, with a title, a legend and ticks, and lets a figure offer a choice of
// plots. It knows nothing of filters.
//
// Of this folder it may import draw. Start at [Chart] in chart.go.
package chart

import (
	"image"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	vgdraw "gonum.org/v1/plot/vg/draw"

	"apzexplorer/internal/present/numerals"
	"apzexplorer/internal/present/tint"
	"apzexplorer/plotview/internal/draw"
)

// Room around a chart's data for its title and labels.
const (
	TitleRoom  = 26
	LeftRoom   = 52
	BottomRoom = 20
	LineHeight = 14
)

// Curve is one line of a chart. A NaN breaks it.
type Curve struct {
	draw.Ink
	Name  string // for the legend; most have none
	X, Y  []float64
	Stems bool // a stalk and a dot for each sample, in place of the line
}

// Chart is one gonum plot. Its data area is given rather than derived from its labels, so that
// stacked charts line up and nothing shifts when a label changes.
type Chart struct {
	// Area is that of the data. A heading of more than one row takes the top of it: see [Chart.FitHeading].
	Area draw.Box
	// Subtitle follows the title, and says what has been done to the data. Readout goes at the right.
	Title, Subtitle, Readout string
	X, Y                     Span
	Log                      bool
	XTicks, YTicks           plot.Ticker
	// XUnit follows the first label of the x axis. With none, that axis has no labels.
	XUnit  string
	Band   Span // shaded, if it has a size
	Curves []Curve
	// StillCount is how many of the first curves stay as they are through a drag.
	StillCount int
	// MainIndex is the curve that the chart is about, which the cursor reads.
	MainIndex int
	// DrawsEnvelopes allows a curve with more peaks than units of width to be drawn as a band.
	DrawsEnvelopes bool
	// SharesLegend leaves out the curves' names, since a chart above gives them.
	SharesLegend bool
	// Keys follow the curves' names in the legend.
	Keys []Key
	// Note is a remark that ends the heading, in wordings from long to short.
	Note       []string
	ButtonRoom float64     // room kept for a button
	Picture    image.Image // fills the area, under the grid

	heading heading
	// The curves mostly share their x values, whose places are worked out once.
	lastX      []float64
	lastPlaces []vg.Length
}

// At reads a curve between its points.
func (c Curve) At(x float64) float64 {
	if len(c.X) < 2 {
		return math.NaN()
	}
	after, _ := slices.BinarySearch(c.X, x)
	after = max(1, min(after, len(c.X)-1))
	share := (x - c.X[after-1]) / (c.X[after] - c.X[after-1])
	return c.Y[after-1] + share*(c.Y[after]-c.Y[after-1])
}

// AddStill adds a curve that a drag leaves alone, below those that it moves.
func (c *Chart) AddStill(line Curve) {
	c.Curves = slices.Insert(c.Curves, c.StillCount, line)
	c.StillCount++
	c.MainIndex = min(c.MainIndex+1, len(c.Curves)-1)
}

// AddMain puts a curve on top of the others.
func (c *Chart) AddMain(line Curve) {
	c.MainIndex = len(c.Curves)
	c.Curves = append(c.Curves, line)
}

// ExtentInBand is a curve's range within the band, or over the whole axis if no band is in view.
func (c *Chart) ExtentInBand(line Curve) Span {
	extent, banded := EmptySpan, c.Band.Within(c.X).Size() > 0
	for i, y := range line.Y {
		if !banded || line.X[i] >= c.Band.Low && line.X[i] <= c.Band.High {
			extent = extent.Including(y)
		}
	}
	return extent
}

// Place returns where a value lies on the figure.
func (c *Chart) Place(x, y float64) complex128 {
	along := (x - c.X.Low) / c.X.Size()
	if c.Log {
		along = math.Log(x/c.X.Low) / math.Log(c.X.High/c.X.Low)
	}
	return complex(c.Area.Left+along*c.Area.Width(), c.Area.Bottom-(y-c.Y.Low)/c.Y.Size()*c.Area.Height())
}

// ValueAt is the inverse of Place, with x held within the axis.
func (c *Chart) ValueAt(at complex128) (x, y float64) {
	along := max(0, min((real(at)-c.Area.Left)/c.Area.Width(), 1))
	x = c.X.Low + along*c.X.Size()
	if c.Log {
		x = c.X.Low * math.Pow(c.X.High/c.X.Low, along)
	}
	return x, c.Y.Low + (c.Area.Bottom-imag(at))/c.Area.Height()*c.Y.Size()
}

// Draw draws the whole chart, and keeps nothing.
func (c *Chart) Draw(p *draw.Pen) {
	c.FitHeading(p)
	c.drawStill(p)
	c.DrawMoving(p)
}

func (c *Chart) drawStill(p *draw.Pen) { c.plotCurves(p, c.Curves[:c.StillCount], backdrop{p, c}) }

// DrawStillLayer draws the grids and the still curves of some charts, as the pen's kept layer.
// Their headings must have been fitted. [Chart.DrawMoving] then completes each.
func DrawStillLayer(p *draw.Pen, charts []Chart) {
	var layer stillCharts
	for _, c := range charts {
		if c.hasRoom() {
			c.Curves, c.MainIndex, c.Readout, c.Note = c.Curves[:c.StillCount], 0, "", nil
			c.Keys, c.heading = nil, heading{}
			c.XTicks = plot.ConstantTicks(c.XTicks.Ticks(c.X.Low, c.X.High))
			c.YTicks = plot.ConstantTicks(c.YTicks.Ticks(c.Y.Low, c.Y.High))
			layer = append(layer, c)
		}
	}
	p.Layer(layer)
}

type stillCharts []Chart

func (charts stillCharts) Draw(p *draw.Pen, _ draw.Box) {
	for _, c := range charts {
		c.drawStill(p)
	}
}

func (c *Chart) hasRoom() bool { return c.Area.Width() >= 20 && c.Area.Height() >= 10 }

// DrawMoving draws the curves that a drag moves, and the heading.
func (c *Chart) DrawMoving(p *draw.Pen) {
	c.plotCurves(p, c.Curves[c.StillCount:])
	c.DrawHeading(p)
}

func (c *Chart) plotCurves(p *draw.Pen, curves []Curve, behind ...plot.Plotter) {
	if !c.hasRoom() {
		return
	}
	figure := plot.New()
	figure.BackgroundColor = nil
	figure.HideAxes()
	figure.Add(behind...)
	for _, line := range curves {
		figure.Add(trace{p, c, line})
	}
	figure.X.Padding, figure.Y.Padding = 0, 0
	figure.X.Min, figure.X.Max, figure.Y.Min, figure.Y.Max = c.X.Low, c.X.High, c.Y.Low, c.Y.High
	if c.Log {
		figure.X.Scale = plot.LogScale{}
	}
	figure.Draw(p.Region(c.Area))
}

// Stack divides an area among charts by their shares of the height. Each keeps room for its title.
func Stack(area draw.Box, gap float64, shares ...float64) []draw.Box {
	total, boxes, top := 0.0, []draw.Box{}, area.Top
	for _, share := range shares {
		total += share
	}
	free := area.Height() - float64(len(shares))*TitleRoom - float64(len(shares)-1)*gap - BottomRoom
	for _, share := range shares {
		place := area.Inset(LeftRoom, 0, 1, 0)
		place.Top, place.Bottom = top+TitleRoom, math.Round(top+TitleRoom+free*share/total)
		boxes, top = append(boxes, place), place.Bottom+gap
	}
	return boxes
}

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
	if shown := c.Band.Within(c.X); shown.Size() > 0 {
		band := c.Area
		band.Left, band.Right = real(c.Place(shown.Low, 0)), real(c.Place(shown.High, 0))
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
