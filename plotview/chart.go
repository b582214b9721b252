package plotview

import (
	"image"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"apzexplorer/internal/present/numerals"
	"apzexplorer/internal/present/tint"
)

// Room around a chart's data for its title and labels.
const (
	titleRoom  = 26
	leftRoom   = 52
	bottomRoom = 20
	lineRoom   = 14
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
	// main is the curve that the chart is about, which the cursor reads.
	main int
	// envelopes allows a curve with more peaks than units of width to be drawn as a band.
	envelopes bool
	// note is a remark for a free corner, in wordings from long to short.
	note       []string
	headingEnd float64     // room kept for a button
	picture    image.Image // fills the area, under the grid

	// The curves mostly share their x values, whose places are worked out once.
	lastX  []float64
	across []vg.Length
}

// at reads a curve between its points.
func (c curve) at(x float64) float64 {
	if len(c.x) < 2 {
		return math.NaN()
	}
	after, _ := slices.BinarySearch(c.x, x)
	after = max(1, min(after, len(c.x)-1))
	share := (x - c.x[after-1]) / (c.x[after] - c.x[after-1])
	return c.y[after-1] + share*(c.y[after]-c.y[after-1])
}

func (c *chart) addStill(line curve) {
	c.curves = slices.Insert(c.curves, c.still, line)
	c.still++
	c.main = min(c.main+1, len(c.curves)-1)
}

// addMain puts a curve on top of the others.
func (c *chart) addMain(line curve) {
	c.main = len(c.curves)
	c.curves = append(c.curves, line)
}

// extentInBand is a curve's range within the band, or over the whole axis if no band is in view.
func (c *chart) extentInBand(line curve) span {
	extent, banded := noSpan, c.band.size() > 0 && c.band.low < c.x.high && c.band.high > c.x.low
	for i, y := range line.y {
		if !banded || line.x[i] >= c.band.low && line.x[i] <= c.band.high {
			extent = extent.with(y)
		}
	}
	return extent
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

// drawStillLayer draws the grids and the still curves of some charts, as the pen's kept layer.
// [chart.drawMoving] then completes each.
func drawStillLayer(p *pen, charts []chart) {
	var layer stillCharts
	for _, c := range charts {
		if c.hasRoom() {
			c.curves, c.main, c.readout, c.note = c.curves[:c.still], 0, "", nil
			c.xTicks = plot.ConstantTicks(c.xTicks.Ticks(c.x.low, c.x.high))
			c.yTicks = plot.ConstantTicks(c.yTicks.Ticks(c.y.low, c.y.high))
			layer = append(layer, c)
		}
	}
	p.layer(layer)
}

type stillCharts []chart

func (charts stillCharts) draw(p *pen, _ box) {
	for _, c := range charts {
		c.drawStill(p)
	}
}

func (c *chart) hasRoom() bool { return c.area.width() >= 20 && c.area.height() >= 10 }

func (c *chart) drawMoving(p *pen) {
	c.plot(p, c.curves[c.still:])
	c.drawHeading(p)
}

func (c *chart) plot(p *pen, curves []curve, behind ...plot.Plotter) {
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
	figure.X.Min, figure.X.Max, figure.Y.Min, figure.Y.Max = c.x.low, c.x.high, c.y.low, c.y.high
	if c.log {
		figure.X.Scale = plot.LogScale{}
	}
	figure.Draw(p.region(c.area))
}

// drawHeading writes the title, the readout and the legend. What the legend has no room for goes inside the chart.
func (c *chart) drawHeading(p *pen) {
	const swatch, gap = 22, 14
	if !c.hasRoom() {
		return
	}
	y, right := c.area.top-12, c.area.right-c.headingEnd
	x := c.area.left + p.title(complex(c.area.left, y), p.fitted(c.title, (right-c.area.left)/boldWidth)) + 16
	end, rows := right-8, 0
	if p.width(0, c.readout) <= right-x {
		end -= p.text(p.Muted, complex(right, y), alignRight, c.readout)
	}
	for _, line := range slices.Backward(c.curves) { // the topmost curve matters most
		width := swatch + p.width(0, line.name)
		if line.name == "" {
			continue
		}
		if x+width > end {
			x, y, end = c.area.left+8, c.legendRow(rows), c.area.right-4
			rows++
		}
		if rows > 0 {
			room := box{x - 3, y - 8, x + width + 3, y + 8}
			if float64(rows)*(lineRoom+3) > c.area.height()/3 || room.right > c.area.right {
				return
			}
			p.fill(tint.Faded(p.Panel, 0.85), room)
			p.taken = append(p.taken, room)
		}
		p.line(line.ink, complex(x, y), complex(x+16, y))
		p.text(p.Muted, complex(x+swatch, y), alignLeft, line.name)
		x += width + gap
	}
}

// legendRow is the height of a row of the legend inside the chart: from the top, unless that hides much more.
func (c *chart) legendRow(row int) float64 {
	const strip = 2 * (lineRoom + 3)
	left, offset := c.area.inset(0, 0, c.area.width()/3, 0), 11+float64(row)*(lineRoom+3)
	top := left.inset(0, 0, 0, left.height()-strip)
	bottom := left.inset(0, left.height()-strip, 0, 0)
	if c.crossings(top) > 2*c.crossings(bottom) {
		return c.area.bottom - offset
	}
	return c.area.top + offset
}

// crossings counts how much of the chart's curves lies within a box.
func (c *chart) crossings(b box) (count int) {
	const step = 10
	for x := b.left; x <= b.right; x += step {
		from, _ := c.valueAt(complex(x, 0))
		to, _ := c.valueAt(complex(x+step, 0))
		for _, line := range c.curves {
			one, other := imag(c.place(from, line.at(from))), imag(c.place(to, line.at(to)))
			if min(one, other) <= b.bottom && max(one, other) >= b.top {
				count += int(line.width * line.width)
			}
		}
	}
	return count
}

// drawNote writes the note over a backing, in the place along the top or bottom that hides least.
func (c *chart) drawNote(p *pen) {
	if len(c.note) == 0 || c.area.height() < 2*lineRoom {
		return
	}
	text := p.fitting(c.area.width()-16, c.note...)
	left, right := c.area.left+8, c.area.right-8-p.width(0, text)
	var best box
	least := math.MaxInt
	for _, y := range []float64{c.area.top + 12, c.area.bottom - 12, c.area.top + 30, c.area.bottom - 30} {
		for _, x := range []float64{left, right, (left + right) / 2} {
			place := p.textBox(complex(x, y), alignLeft, text)
			if least == 0 || !c.area.contains(place) ||
				slices.ContainsFunc(p.taken, place.inset(-3, -1, -3, -1).overlaps) {
				continue
			}
			if hidden := c.crossings(place.inset(0, -3, 0, -3)); hidden < least {
				best, least = place, hidden
			}
		}
	}
	if least < math.MaxInt {
		p.backed(p.Text, complex(best.left, imag(best.middle())), alignLeft, text)
		p.taken = append(p.taken, best)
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
	if c.picture != nil {
		b.image(c.picture, c.area)
		grid.colour = tint.Faded(grid.colour, 0.4)
	}
	if low, high := max(c.band.low, c.x.low), min(c.band.high, c.x.high); low < high {
		b.fill(tint.Faded(b.Accent, 0.1), box{real(c.place(low, 0)), c.area.top, real(c.place(high, 0)), c.area.bottom})
	}
	unit, taken := c.xUnit, c.area.left-leftRoom-1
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
	above := math.Inf(1) // the last label
	for _, tick := range c.yTicks.Ticks(c.y.low, c.y.high) {
		y := imag(c.place(c.x.low, tick.Value))
		b.line(grid, complex(c.area.left, y), complex(c.area.right, y))
		if b.width(0, tick.Label) > leftRoom-6 {
			tick.Label = numerals.Kilo(tick.Value)
		}
		if b.width(0, tick.Label) > leftRoom-6 && math.Abs(tick.Value) >= 1e6 {
			tick.Label = numerals.Short(tick.Value/1e6, 2) + "M"
		}
		y = min(y, c.area.bottom-3)
		if y < above-lineRoom {
			b.text(b.Muted, complex(c.area.left-6, y), alignRight, b.fitted(tick.Label, leftRoom-6))
			above = y
		}
	}
	b.frame(c.area)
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

// label writes beside a place, clear of the curves if it can be.
func (c *chart) label(p *pen, colour color.NRGBA, at complex128, texts ...string) {
	defer p.within(c.area)()
	p.avoid, p.backLabels = func(b box) bool { return c.crossings(b) > 0 }, true
	p.label(colour, at, []complex128{-10 + 14i, 12 - 12i, 12, 12 + 14i, -10 - 14i, -12, 12 - 28i, -10 + 30i}, texts...)
	p.avoid, p.backLabels = nil, false
}
