package plotview

import (
	"image"
	"image/color"
	"math"
	"math/cmplx"
	"slices"

	"golang.org/x/image/font/sfnt"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A place on a figure is a complex number, x + iy with y downwards, which makes its geometry short.

type box struct{ left, top, right, bottom float64 }

func (b box) width() float64     { return b.right - b.left }
func (b box) height() float64    { return b.bottom - b.top }
func (b box) middle() complex128 { return complex((b.left+b.right)/2, (b.top+b.bottom)/2) }

func (b box) inset(left, top, right, bottom float64) box {
	return box{b.left + left, b.top + top, b.right - right, b.bottom - bottom}
}

func (b box) holds(at complex128) bool {
	return real(at) >= b.left && real(at) <= b.right && imag(at) >= b.top && imag(at) <= b.bottom
}

func (b box) contains(o box) bool {
	return o.left >= b.left && o.right <= b.right && o.top >= b.top && o.bottom <= b.bottom
}

func (b box) overlaps(o box) bool {
	return b.left < o.right && o.left < b.right && b.top < o.bottom && o.top < b.bottom
}

func (b box) corners() []complex128 {
	return []complex128{
		complex(b.left, b.top), complex(b.right, b.top), complex(b.right, b.bottom), complex(b.left, b.bottom),
	}
}

// ink is how a line is drawn.
type ink struct {
	colour color.NRGBA
	width  float64
	dashes []vg.Length
}

var (
	dashed = []vg.Length{5, 5}
	dotted = []vg.Length{1, 3}
)

// Text is placed by its left end, its middle or its right end.
const (
	alignLeft   = 0
	alignCentre = 0.5
	alignRight  = 1
)

// pen draws on a gonum canvas, clipped to a box.
type pen struct {
	Palette
	canvas vg.Canvas
	page   float64 // its height, for turning y upwards
	weight float64
	clip   box
	// taken holds the boxes that labels keep clear of.
	taken []box
	// avoid, if set, marks places that a label takes only when it has no other.
	avoid      func(box) bool
	backLabels bool // among many lines
	// painter keeps pixels from frame to frame. It is nil for an SVG or a PDF.
	painter *Painter
	buffer  sfnt.Buffer
	// size scales text.
	size float64
	// strokes are lines that a label lies on only when it has no other place.
	strokes [][2]complex128
	// onText, if set, is told where each text goes.
	onText func(text string, place box)
}

func newPen(canvas vg.Canvas, style Style, width, height float64) *pen {
	p := &pen{
		Palette: style.Palette(), canvas: canvas, page: height, weight: 1, size: 1, clip: box{0, 0, width, height},
	}
	if style.Bold {
		p.weight = 1.5
	}
	return p
}

// within clips to a box until the returned function is called.
func (p *pen) within(area box) (restore func()) {
	outer := p.clip
	p.clip = area
	return func() { p.clip = outer }
}

func (p *pen) point(at complex128) vg.Point {
	return vg.Point{X: vg.Length(real(at)), Y: vg.Length(p.page - imag(at))}
}

func (p *pen) points(places []complex128) []vg.Point {
	out := make([]vg.Point, len(places))
	for i, at := range places {
		out[i] = p.point(at)
	}
	return out
}

func (p *pen) region(b box) draw.Canvas {
	return draw.Canvas{
		Canvas: p.canvas, Rectangle: vg.Rectangle{
			Min: p.point(complex(b.left, b.bottom)), Max: p.point(complex(b.right, b.top)),
		},
	}
}

func (p *pen) stroke(c draw.Canvas, with ink, points []vg.Point) {
	style := draw.LineStyle{Color: with.colour, Width: vg.Length(with.width), Dashes: with.dashes}
	if with.colour != p.Grid {
		style.Width *= vg.Length(p.weight)
	}
	if slices.ContainsFunc(points, func(at vg.Point) bool { return !c.Contains(at) }) {
		c.StrokeLines(style, c.ClipLinesXY(points)...)
	} else {
		c.StrokeLines(style, points)
	}
}

func (p *pen) line(with ink, places ...complex128) {
	p.stroke(p.region(p.clip), with, p.points(places))
}

func (p *pen) polygon(colour color.NRGBA, places ...complex128) {
	c := p.region(p.clip)
	c.FillPolygon(colour, c.ClipPolygonXY(p.points(places)))
}

func (p *pen) fill(colour color.NRGBA, b box) {
	c := p.region(b)
	c.FillPolygon(colour, p.points(b.corners()))
}

func (p *pen) frame(b box) {
	corners, c := p.points(b.corners()), p.region(b.inset(-1, -1, -1, -1))
	for i := range corners {
		p.stroke(c, ink{colour: p.Grid, width: 1}, []vg.Point{corners[i], corners[(i+1)%4]})
	}
}

// arc lists points on a circle, counter-clockwise as seen.
func arc(centre complex128, radius, from, to float64) []complex128 {
	steps := min(max(int((to-from)*math.Sqrt(radius)*1.6), 4), 400)
	places := make([]complex128, steps+1)
	for i := range places {
		sin, cos := math.Sincos(from + (to-from)*float64(i)/float64(steps))
		places[i] = centre + complex(radius*cos, -radius*sin)
	}
	return places
}

func (p *pen) dot(colour color.NRGBA, at complex128, radius float64) {
	if p.clip.inset(-1, -1, -1, -1).holds(at) {
		c := p.region(p.clip)
		c.FillPolygon(colour, p.points(arc(at, radius, 0, 2*math.Pi)))
	}
}

func (p *pen) ring(with ink, at complex128, radius float64) {
	p.line(with, arc(at, radius, 0, 2*math.Pi)...)
}

func (p *pen) cross(with ink, at complex128, reach float64) {
	p.line(with, at-complex(reach, reach), at+complex(reach, reach))
	p.line(with, at-complex(reach, -reach), at+complex(reach, -reach))
}

// arrowhead lists a triangle whose tip is at a place, pointing along a unit direction.
func arrowhead(tip, direction complex128, size float64) []complex128 {
	back := direction * complex(size, 0)
	return []complex128{tip, tip - back*(1+0.5i), tip - back*(1-0.5i), tip}
}

// arrow draws a line with a head at its end.
func (p *pen) arrow(with ink, from, to complex128) {
	length := cmplx.Abs(to - from)
	if length < 1 {
		return
	}
	direction, head := (to-from)/complex(length, 0), min(5+2*with.width, length)
	p.line(with, from, to-direction*complex(head/2, 0))
	p.polygon(with.colour, arrowhead(to, direction, head)...)
}

// isCrossedBy reports whether a straight line passes through a box.
func (b box) isCrossedBy(line [2]complex128) bool {
	enter, leave, along := 0.0, 1.0, line[1]-line[0]
	for _, axis := range [2][4]float64{
		{real(line[0]), real(along), b.left, b.right}, {imag(line[0]), imag(along), b.top, b.bottom},
	} {
		step := math.Copysign(max(math.Abs(axis[1]), 1e-9), axis[1])
		one, other := (axis[2]-axis[0])/step, (axis[3]-axis[0])/step
		enter, leave = max(enter, min(one, other)), min(leave, max(one, other))
	}
	return enter <= leave
}

// image stretches a picture over a box.
func (p *pen) image(picture image.Image, b box) { p.canvas.DrawImage(p.region(b).Rectangle, picture) }

// sized scales text until the returned function is called.
func (p *pen) sized(size float64) (restore func()) {
	before := p.size
	p.size = math.Floor(size*8) / 8 // few sizes keep few glyphs
	return func() { p.size = before }
}

// segments draws many short lines that are known to lie within the clip.
func (p *pen) segments(with ink, all [][2]complex128) {
	p.canvas.SetColor(with.colour)
	p.canvas.SetLineWidth(vg.Length(with.width * p.weight))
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
