package draw

import (
	"image"
	"image/color"
	"math"
	"math/cmplx"
	"slices"

	"golang.org/x/image/font/sfnt"
	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"
)

// Text is placed by its left end, its middle or its right end.
const (
	AlignLeft   = 0
	AlignCentre = 0.5
	AlignRight  = 1
)

// Pen draws on a gonum canvas, clipped to a box.
type Pen struct {
	Palette
	canvas     vg.Canvas
	pageHeight float64 // for turning y upwards
	LineScale  float64 // above 1 in the bold style
	TextScale  float64
	Clip       Box
	// Occupied holds the boxes that labels keep clear of.
	Occupied []Box
	// AvoidForLabels marks further places that no label may take.
	AvoidForLabels func(Box) bool
	BackedLabels   bool // gives each label a backing, for a shaded ground
	// painter keeps pixels from frame to frame. It is nil for an SVG or a PDF.
	painter *Painter
	buffer  sfnt.Buffer
	// DrawnLines are straight lines that no label may lie on.
	DrawnLines [][2]complex128
	// OnText, if set, is told where each text goes.
	OnText func(text string, place Box)
}

// NewPen draws on a canvas of some units.
func NewPen(canvas vg.Canvas, style Style, width, height float64) *Pen {
	p := &Pen{
		Palette: style.Palette(), canvas: canvas, pageHeight: height, LineScale: 1, TextScale: 1,
		Clip: Box{0, 0, width, height}, AvoidForLabels: func(Box) bool { return false },
	}
	if style.Bold {
		p.LineScale = 1.5
	}
	return p
}

// Outline draws the edges of a box.
func (p *Pen) Outline(with Ink, b Box) { p.Line(with, append(b.Corners(), b.Corners()[0])...) }

// ClipTo clips to a box until the returned function is called.
func (p *Pen) ClipTo(area Box) (restore func()) {
	outer := p.Clip
	p.Clip = area
	return func() { p.Clip = outer }
}

func (p *Pen) point(at complex128) vg.Point {
	return vg.Point{X: vg.Length(real(at)), Y: vg.Length(p.pageHeight - imag(at))}
}

func (p *Pen) points(places []complex128) []vg.Point {
	out := make([]vg.Point, len(places))
	for i, at := range places {
		out[i] = p.point(at)
	}
	return out
}

// Region is a box as a gonum canvas, whose y runs upwards.
func (p *Pen) Region(b Box) vgdraw.Canvas {
	return vgdraw.Canvas{
		Canvas: p.canvas, Rectangle: vg.Rectangle{
			Min: p.point(complex(b.Left, b.Bottom)), Max: p.point(complex(b.Right, b.Top)),
		},
	}
}

// Stroke draws a line that is in gonum's coordinates, clipped to a region.
func (p *Pen) Stroke(c vgdraw.Canvas, with Ink, points []vg.Point) {
	style := vgdraw.LineStyle{Color: with.Colour, Width: vg.Length(with.Width), Dashes: with.dashes}
	if with.Colour != p.Grid {
		style.Width *= vg.Length(p.LineScale)
	}
	if slices.ContainsFunc(points, func(at vg.Point) bool { return !c.Contains(at) }) {
		c.StrokeLines(style, c.ClipLinesXY(points)...)
	} else {
		c.StrokeLines(style, points)
	}
}

// Line joins some places.
func (p *Pen) Line(with Ink, places ...complex128) {
	p.Stroke(p.Region(p.Clip), with, p.points(places))
}

// Polygon fills the shape with some corners.
func (p *Pen) Polygon(colour color.NRGBA, places ...complex128) {
	c := p.Region(p.Clip)
	c.FillPolygon(colour, c.ClipPolygonXY(p.points(places)))
}

// Fill paints a box, without clipping it.
func (p *Pen) Fill(colour color.NRGBA, b Box) {
	c := p.Region(b)
	c.FillPolygon(colour, p.points(b.Corners()))
}

// Frame draws the grid's line round a box.
func (p *Pen) Frame(b Box) {
	corners, c := p.points(b.Corners()), p.Region(b.Inset(-1, -1, -1, -1))
	for i := range corners {
		p.Stroke(c, Solid(p.Grid, 1), []vg.Point{corners[i], corners[(i+1)%4]})
	}
}

// Dot fills a circle.
func (p *Pen) Dot(colour color.NRGBA, at complex128, radius float64) {
	if p.Clip.Inset(-1, -1, -1, -1).Contains(at) {
		c := p.Region(p.Clip)
		c.FillPolygon(colour, p.points(Arc(at, radius, 0, 2*math.Pi)))
	}
}

// Ring draws a circle.
func (p *Pen) Ring(with Ink, at complex128, radius float64) {
	p.Line(with, Arc(at, radius, 0, 2*math.Pi)...)
}

// Cross draws an ×.
func (p *Pen) Cross(with Ink, at complex128, reach float64) {
	p.Line(with, at-complex(reach, reach), at+complex(reach, reach))
	p.Line(with, at-complex(reach, -reach), at+complex(reach, -reach))
}

// Arrow draws a line with a head at its end.
func (p *Pen) Arrow(with Ink, from, to complex128) {
	length := cmplx.Abs(to - from)
	if length < 1 {
		return
	}
	direction, head := (to-from)/complex(length, 0), min(5+2*with.Width, length)
	p.Line(with, from, to-direction*complex(head/2, 0))
	p.Polygon(with.Colour, Arrowhead(to, direction, head)...)
}

// Image stretches a picture over a box.
func (p *Pen) Image(picture image.Image, b Box) { p.canvas.DrawImage(p.Region(b).Rectangle, picture) }

// ScaleText scales text until the returned function is called.
func (p *Pen) ScaleText(size float64) (restore func()) {
	before := p.TextScale
	p.TextScale = math.Floor(size*8) / 8 // few sizes keep few glyphs
	return func() { p.TextScale = before }
}

// Segments draws many short lines that are known to lie within the clip.
func (p *Pen) Segments(with Ink, all [][2]complex128) {
	p.canvas.SetColor(with.Colour)
	p.canvas.SetLineWidth(vg.Length(with.Width * p.LineScale))
	p.canvas.SetLineDash(nil, 0)
	path := make(vg.Path, 2)
	for _, ends := range all {
		path[0] = vg.PathComp{Type: vg.MoveComp, Pos: p.point(ends[0])}
		path[1] = vg.PathComp{Type: vg.LineComp, Pos: p.point(ends[1])}
		if !cmplx.IsNaN(ends[0] + ends[1]) {
			p.canvas.Stroke(path)
		}
	}
}

// BlendPixel blends two colours into the pixel at an index.
func BlendPixel(picture *image.RGBA, index int, from, to color.NRGBA, share float64) {
	mix := func(a, b uint8) uint8 { return uint8(float64(a) + share*(float64(b)-float64(a))) }
	pixel := picture.Pix[4*index:][:4]
	pixel[0], pixel[1], pixel[2], pixel[3] = mix(from.R, to.R), mix(from.G, to.G), mix(from.B, to.B), 255
}
