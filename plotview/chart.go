package plotview

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"apzexplorer/internal/numerals"
	"apzexplorer/internal/tint"
)

// Room around a chart's data for its title and labels.
const (
	titleRoom  = 26
	leftRoom   = 52
	bottomRoom = 20
)

// curve is one line of a chart. A NaN breaks it.
type curve struct {
	ink
	name  string // for the legend; most have none
	x, y  []float64
	stems bool // a stalk and a dot for each sample, in place of the line
}

// chart is one gonum plot. Its data area is given rather than derived from its labels, so that
// stacked charts line up and nothing shifts when a label changes.
type chart struct {
	area           box
	title, readout string
	x, y           span
	log            bool
	xTicks, yTicks plot.Ticker
	// xUnit follows the first label of the x axis. With none, that axis has no labels.
	xUnit  string
	band   span // shaded, if it has a size
	curves []curve
	// The first still curves stay as they are through a drag.
	still int

	// The curves mostly share their x values, whose places are worked out once.
	lastX  []float64
	across []vg.Length
}

func (c *chart) place(x, y float64) complex128 {
	along := (x - c.x.low) / c.x.size()
	if c.log {
		along = math.Log(x/c.x.low) / math.Log(c.x.high/c.x.low)
	}
	return complex(c.area.left+along*c.area.width(), c.area.bottom-(y-c.y.low)/c.y.size()*c.area.height())
}

// valueAt is the inverse of place, with x held within the axis.
func (c *chart) valueAt(at complex128) (x, y float64) {
	along := max(0, min((real(at)-c.area.left)/c.area.width(), 1))
	x = c.x.low + along*c.x.size()
	if c.log {
		x = c.x.low * math.Pow(c.x.high/c.x.low, along)
	}
	return x, c.y.low + (c.area.bottom-imag(at))/c.area.height()*c.y.size()
}

func (c *chart) draw(p *pen) {
	c.drawStill(p)
	c.drawMoving(p)
}

func (c *chart) drawStill(p *pen) { c.plot(p, c.curves[:c.still], backdrop{p, c}) }

func (c *chart) drawMoving(p *pen) {
	c.plot(p, c.curves[c.still:])
	c.drawHeading(p)
}

func (c *chart) plot(p *pen, curves []curve, behind ...plot.Plotter) {
	if c.area.width() < 20 || c.area.height() < 10 {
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
	figure.X.Min, figure.X.Max, figure.Y.Min, figure.Y.Max = c.x.low, c.x.high, c.y.low, c.y.high
	if c.log {
		figure.X.Scale = plot.LogScale{}
	}
	figure.Draw(p.region(c.area))
}

// drawHeading writes the title, then as much of the legend as fits before the readout.
func (c *chart) drawHeading(p *pen) {
	y := c.area.top - 12
	x := c.area.left + p.title(complex(c.area.left, y), c.title) + 16
	end := c.area.right - p.text(p.Muted, complex(c.area.right, y), alignRight, p.fitted(c.readout, c.area.right-x)) - 8
	for _, line := range slices.Backward(c.curves) { // the topmost curve matters most
		if line.name != "" && x+22+p.width(0, line.name) < end {
			p.line(line.ink, complex(x, y), complex(x+16, y))
			x += 22 + p.text(p.Muted, complex(x+22, y), alignLeft, line.name) + 14
		}
	}
}

// backdrop plots the band, the grid and the labels of the ticks.
type backdrop struct {
	*pen
	chart *chart
}

func (b backdrop) Plot(draw.Canvas, *plot.Plot) {
	c, grid := b.chart, ink{colour: b.Grid, width: 1}
	b.fill(b.Panel, c.area)
	if low, high := max(c.band.low, c.x.low), min(c.band.high, c.x.high); low < high {
		b.fill(tint.Faded(b.Accent, 0.1), box{real(c.place(low, 0)), c.area.top, real(c.place(high, 0)), c.area.bottom})
	}
	unit, taken := c.xUnit, math.Inf(-1)
	for _, tick := range c.xTicks.Ticks(c.x.low, c.x.high) {
		x := real(c.place(tick.Value, 0))
		b.line(grid, complex(x, c.area.top), complex(x, c.area.bottom))
		if tick.IsMinor() || c.xUnit == "" {
			continue
		}
		label := b.textBox(complex(x, c.area.bottom+12), alignCentre, tick.Label+unit)
		if over := max(0, label.right-min(c.area.right+8, b.clip.right)); label.left-over > taken {
			b.text(b.Muted, label.middle()-complex(over, 0), alignCentre, tick.Label+unit)
			unit, taken = "", label.right+6
		}
	}
	for _, tick := range c.yTicks.Ticks(c.y.low, c.y.high) {
		y := imag(c.place(c.x.low, tick.Value))
		b.line(grid, complex(c.area.left, y), complex(c.area.right, y))
		if b.width(0, tick.Label) > leftRoom-6 {
			tick.Label = numerals.Kilo(tick.Value)
		}
		b.text(b.Muted, complex(c.area.left-6, min(y, c.area.bottom-3)), alignRight, tick.Label)
	}
	b.frame(c.area)
}

// trace plots a curve.
type trace struct {
	pen   *pen
	chart *chart
	curve
}

func (t trace) Plot(c draw.Canvas, figure *plot.Plot) {
	shared := t.chart
	if t.stems {
		t.plotStems()
		return
	}
	if !slices.Equal(t.x, shared.lastX) {
		toX, _ := figure.Transforms(&c)
		shared.lastX, shared.across = t.x, make([]vg.Length, len(t.x))
		for i, x := range t.x {
			shared.across[i] = toX(x)
		}
	}
	points := make([]vg.Point, 0, len(t.y))
	for i, y := range t.y {
		if !math.IsNaN(y) {
			up := max(-100, min((y-shared.y.low)/shared.y.size(), 100)) // keeps an infinity out of the clipping
			points = append(points, vg.Point{X: shared.across[i], Y: c.Y(up)})
		}
		if (math.IsNaN(y) || i == len(t.y)-1) && len(points) > 0 {
			// Half a unit of slack keeps a curve that runs along an edge.
			t.pen.stroke(draw.Crop(c, -0.5, 0.5, -0.5, 0.5), t.ink, points)
			points = points[:0]
		}
	}
}

func (t trace) plotStems() {
	defer t.pen.within(t.chart.area)()
	for i, x := range t.x {
		top := t.chart.place(x, t.y[i])
		t.pen.line(thin(t.colour), t.chart.place(x, 0), top)
		t.pen.dot(t.colour, top, 2)
	}
}

// envelope thins evenly spaced samples to the two extremes of each column, so that no peak is lost.
func envelope(with ink, name string, samples []float64, step, columns float64) curve {
	c := curve{ink: with, name: name}
	per := max(1, int(float64(len(samples))/max(columns, 1)))
	for from := 0; from < len(samples); from += per {
		low, high := from, from
		for i := from; i < min(from+per, len(samples)); i++ {
			if samples[i] < samples[low] {
				low = i
			} else if samples[i] > samples[high] {
				high = i
			}
		}
		c.x = append(c.x, step*float64(min(low, high)))
		c.y = append(c.y, samples[min(low, high)])
		if low != high {
			c.x = append(c.x, step*float64(max(low, high)))
			c.y = append(c.y, samples[max(low, high)])
		}
	}
	return c
}

// stack divides an area among charts by their shares of the height. Each keeps room for its title.
func stack(area box, gap float64, shares ...float64) []box {
	total, boxes, top := 0.0, []box{}, area.top
	for _, share := range shares {
		total += share
	}
	free := area.height() - float64(len(shares))*titleRoom - float64(len(shares)-1)*gap - bottomRoom
	for _, share := range shares {
		bottom := math.Round(top + titleRoom + free*share/total)
		boxes = append(boxes, box{area.left + leftRoom, top + titleRoom, area.right - 1, bottom})
		top = bottom + gap
	}
	return boxes
}

func heavy(colour color.NRGBA) ink { return ink{colour: colour, width: 2.6} }
func thin(colour color.NRGBA) ink  { return ink{colour: colour, width: 1.3} }
