package plotview

import (
	"image/color"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/image/font/sfnt"
	"gonum.org/v1/plot/vg"

	"apzexplorer/internal/present/lines"
	"apzexplorer/internal/present/tint"
)

// boldWidth is how much wider than regular text a title can be.
const boldWidth = 1.16

func (p *pen) width(face int, text string) float64 {
	return eachGlyph(faces()[face], text, &p.buffer, func(sfnt.GlyphIndex, float64) {}) * p.size
}

func (p *pen) textBox(at complex128, align float64, text string) box {
	w := p.width(0, text)
	return box{real(at) - align*w, imag(at) - 7*p.size, real(at) + (1-align)*w, imag(at) + 7*p.size}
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
	sized := faces()[face]
	sized.Font.Size *= vg.Length(p.size)
	p.canvas.FillString(sized, p.point(at+complex(-align*w, 0.35*textSize*p.size)), text)
	if p.onText != nil {
		p.onText(text, box{real(at) - align*w, imag(at) - 6*p.size, real(at) + (1-align)*w, imag(at) + 6*p.size})
	}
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
		if i < len(sides) && (p.avoid != nil && p.avoid(b) || slices.ContainsFunc(p.strokes, b.isCrossedBy)) {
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
var around = []complex128{
	-20, 20, -26i, 26i, -14 - 22i, 14 - 22i, -14 + 22i, 14 + 22i, -34, 34, -38i, 38i, -22 - 34i, 22 - 34i, -22 + 34i,
	22 + 34i,
}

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
