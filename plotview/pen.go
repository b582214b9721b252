package plotview

import (
	"image/color"
	"math"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/image/font/sfnt"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"apzexplorer/internal/lines"
	"apzexplorer/internal/tint"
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
	// layer draws the first thing on a figure, or on the screen reuses it from the frame before.
	layer  func(still stillPart, draw func())
	buffer sfnt.Buffer
}

func newPen(canvas vg.Canvas, style Style, width, height float64) *pen {
	p := &pen{Palette: style.Palette(), canvas: canvas, page: height, weight: 1, clip: box{0, 0, width, height}}
	p.layer = func(_ stillPart, draw func()) { draw() }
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

func (p *pen) width(face int, text string) float64 {
	return eachGlyph(faces()[face], text, &p.buffer, func(sfnt.GlyphIndex, float64) {})
}

func (p *pen) textBox(at complex128, align float64, text string) box {
	w := p.width(0, text)
	return box{real(at) - align*w, imag(at) - 7, real(at) + (1-align)*w, imag(at) + 7}
}

func (p *pen) write(face int, colour color.NRGBA, at complex128, align float64, text string) float64 {
	// A reference's name is the user's text, and a control character would break an SVG.
	text = strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return ' '
		}
		return r
	}, text)
	w := p.width(face, text)
	p.canvas.SetColor(colour)
	p.canvas.FillString(faces()[face], p.point(at+complex(-align*w, 0.35*textSize)), text)
	return w
}

// text writes a line whose middle is at the height of a place, and returns its width.
func (p *pen) text(colour color.NRGBA, at complex128, align float64, text string) float64 {
	return p.write(0, colour, at, align, text)
}

// backed writes a line over a backing that keeps it legible on curves.
func (p *pen) backed(colour color.NRGBA, at complex128, align float64, text string) {
	p.fill(tint.Faded(p.Panel, 0.85), p.textBox(at, align, text).inset(-3, -1.5, -3, -1.5))
	p.text(colour, at, align, text)
}

func (p *pen) title(at complex128, text string) float64 {
	return p.write(1, p.Text, at, alignLeft, text)
}

// label writes lines beside a place, on the first side where they are whole and hide nothing.
// Each side is an offset from the place. With no free side, nothing is written.
func (p *pen) label(colour color.NRGBA, at complex128, sides []complex128, texts ...string) {
	const lineHeight = 15
	widest := slices.MaxFunc(texts, func(a, b string) int { return int(p.width(0, a) - p.width(0, b)) })
	for i, side := range slices.Concat(sides, sides) {
		align := alignCentre
		if real(side) > 4 {
			align = alignLeft
		} else if real(side) < -4 {
			align = alignRight
		}
		extra := lineHeight * float64(len(texts)-1) / 2
		b := p.textBox(at+side, align, widest).inset(-1, -extra, -1, -extra)
		if !p.clip.holds(b.corners()[0]) || !p.clip.holds(b.corners()[2]) || slices.ContainsFunc(p.taken, b.overlaps) {
			continue
		}
		if i < len(sides) && p.avoid != nil && p.avoid(b) {
			continue
		}
		if p.backLabels {
			p.fill(tint.Faded(p.Panel, 0.8), b)
		}
		for n, line := range texts {
			p.text(colour, at+side+complex(0, lineHeight*float64(n)-extra), align, line)
		}
		p.taken = append(p.taken, b)
		return
	}
}

func (p *pen) reserve(at complex128, reach float64) {
	p.taken = append(p.taken, box{real(at) - reach, imag(at) - reach, real(at) + reach, imag(at) + reach})
}

// around lists the sides on which a marker's label may go, best first.
var around = []complex128{-20, 20, -26i, 26i, -14 - 22i, 14 - 22i, -14 + 22i, 14 + 22i, -34, 34}

// fitted shortens a text to a width.
func (p *pen) fitted(text string, width float64) string {
	return lines.Shorten(text, width, p.measure)
}

func (p *pen) measure(text string) float64 { return p.width(0, text) }

// fitting returns the first of some wordings that fits a width, or else the last, shortened.
func (p *pen) fitting(width float64, wordings ...string) string {
	for len(wordings) > 1 && p.width(0, wordings[0]) > width {
		wordings = wordings[1:]
	}
	return p.fitted(wordings[0], width)
}

// paragraph writes a message in the middle of a box, wrapped to fit.
func (p *pen) paragraph(area box, message string) {
	const margin, lineHeight = 16, 17
	wrapped := lines.Wrap(message, area.width()-2*margin, p.measure)
	for i, line := range wrapped {
		down := lineHeight * (float64(i) - float64(len(wrapped)-1)/2)
		p.text(p.Muted, area.middle()+complex(0, down), alignCentre, line)
	}
}
