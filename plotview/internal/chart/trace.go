package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"

	"apzexplorer/internal/present/tint"
	"apzexplorer/plotview/internal/draw"
)

// trace plots a curve.
type trace struct {
	pen   *draw.Pen
	chart *Chart
	Curve
}

func (t trace) Plot(c vgdraw.Canvas, figure *plot.Plot) {
	shared := t.chart
	if t.Stems {
		t.plotStems()
		return
	}
	for shared.Log && len(t.X) > 0 && t.X[0] <= 0 { // a curve from before a drag may be of a linear axis
		t.X, t.Y = t.X[1:], t.Y[1:]
	}
	if !slices.Equal(t.X, shared.lastX) {
		toX, _ := figure.Transforms(&c)
		shared.lastX, shared.lastPlaces = t.X, make([]vg.Length, len(t.X))
		for i, x := range t.X {
			shared.lastPlaces[i] = toX(x)
		}
	}
	points := make([]vg.Point, 0, len(t.Y))
	for i, y := range t.Y {
		if !math.IsNaN(y) {
			up := max(-100, min((y-shared.Y.Low)/shared.Y.Size(), 100)) // keeps an infinity out of the clipping
			points = append(points, vg.Point{X: shared.lastPlaces[i], Y: c.Y(up)})
		}
		if (math.IsNaN(y) || i == len(t.Y)-1) && len(points) > 0 {
			// Half a unit of slack keeps a curve that runs along an edge.
			t.stroke(vgdraw.Crop(c, -0.5, 0.5, -0.5, 0.5), points)
			points = points[:0]
		}
	}
}

func (t trace) plotStems() {
	defer t.pen.ClipTo(t.chart.Area)()
	for i, x := range t.X {
		top := t.chart.Place(x, t.Y[i])
		t.pen.Line(draw.Thin(t.Colour), t.chart.Place(x, 0), top)
		t.pen.Dot(t.Colour, top, 2)
	}
}

// Envelope thins evenly spaced samples to the two extremes of each column, so that no peak is lost.
func Envelope(with draw.Ink, name string, samples []float64, step, columns float64) Curve {
	c := Curve{Ink: with, Name: name}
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
		c.X = append(c.X, step*float64(min(low, high)))
		c.Y = append(c.Y, samples[min(low, high)])
		if low != high {
			c.X = append(c.X, step*float64(max(low, high)))
			c.Y = append(c.Y, samples[max(low, high)])
		}
	}
	return c
}

// column is the points of a curve within a few units of width.
type column struct {
	from, to  int
	low, high vg.Point
	// dense is set when the curve goes both up and down there, by more than a line's width.
	dense bool
}

func columnsOf(points []vg.Point) []column {
	const width, swing = 3, 4
	var columns []column
	var to int
	for from := 0; from < len(points); from = to {
		c := column{from: from, low: points[from], high: points[from]}
		var up, down vg.Length
		for to = from + 1; to < len(points) && points[to].X-points[from].X < width; to++ {
			step := points[to].Y - points[to-1].Y
			up, down = up+max(step, 0), down+max(-step, 0)
			c.low.Y, c.high.Y = min(c.low.Y, points[to].Y), max(c.high.Y, points[to].Y)
		}
		c.to, c.dense = to, min(up, down) > swing && up+down > 1.5*(c.high.Y-c.low.Y)
		columns = append(columns, c)
	}
	return columns
}

// stroke draws a line, and where its peaks run together, the band that they fill.
func (t trace) stroke(c vgdraw.Canvas, points []vg.Point) {
	const leastColumns = 5
	if !t.chart.DrawsEnvelopes {
		t.pen.Stroke(c, t.Ink, points)
		return
	}
	columns, drawn := columnsOf(points), 0
	var to int
	for from := 0; from < len(columns); from = to + 1 {
		for to = from; to < len(columns) && columns[to].dense; {
			to++
		}
		if to-from < leastColumns {
			continue
		}
		t.pen.Stroke(c, t.Ink, points[drawn:columns[from].from+1])
		t.band(c, columns[from:to])
		drawn = columns[to-1].to - 1
	}
	t.pen.Stroke(c, t.Ink, points[drawn:])
}

func (t trace) band(c vgdraw.Canvas, columns []column) {
	var upper, lower []vg.Point
	for _, one := range columns {
		upper = append(upper, one.high)
		lower = append(lower, one.low)
	}
	slices.Reverse(lower)
	if t.Width > 1.3 { // the bands of the thin curves would only muddy it
		c.FillPolygon(tint.Faded(t.Colour, 0.3), c.ClipPolygonXY(slices.Concat(upper, lower)))
	}
	edge := draw.Solid(t.Colour, min(t.Width, 1.5))
	t.pen.Stroke(c, edge, upper)
	t.pen.Stroke(c, edge, lower)
}
