package draw

import (
	"image/color"
	"slices"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/image/font/sfnt"
	"gonum.org/v1/plot/vg"

	"codeberg.org/go-fonts/dejavu/dejavusans"
	"codeberg.org/go-fonts/dejavu/dejavusansbold"
	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"

	"apzexplorer/internal/present/lines"
	"apzexplorer/internal/present/tint"
)

// The indices of the faces.
const regularFace, boldFace = 0, 1

func (p *Pen) width(face int, text string) float64 {
	return eachGlyph(faces()[face], text, &p.buffer, func(sfnt.GlyphIndex, float64) {}) * p.TextScale
}

// TextBox is the box that [Pen.Write] would fill.
func (p *Pen) TextBox(at complex128, align float64, text string) Box {
	w := p.Measure(text)
	return Box{real(at) - align*w, imag(at) - 7*p.TextScale, real(at) + (1-align)*w, imag(at) + 7*p.TextScale}
}

func (p *Pen) writeIn(face int, colour color.NRGBA, at complex128, align float64, text string) float64 {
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
	sized.Font.Size *= vg.Length(p.TextScale)
	p.canvas.FillString(sized, p.point(at+complex(-align*w, 0.35*textSize*p.TextScale)), text)
	if p.OnText != nil {
		left := real(at) - align*w
		p.OnText(text, Box{left, imag(at) - 6*p.TextScale, left + w, imag(at) + 6*p.TextScale})
	}
	return w
}

// Write writes a line whose middle is at the height of a place, and returns its width.
func (p *Pen) Write(colour color.NRGBA, at complex128, align float64, text string) float64 {
	return p.writeIn(regularFace, colour, at, align, text)
}

// WriteTitle writes a bold line from its left end, shortened to a width, and returns the width that it takes.
func (p *Pen) WriteTitle(at complex128, text string, width float64) float64 {
	return p.writeIn(boldFace, p.Text, at, AlignLeft, lines.Shorten(text, width, p.MeasureTitle))
}

// MeasureTitle returns the width of a bold text.
func (p *Pen) MeasureTitle(text string) float64 { return p.width(boldFace, text) }

// Label writes lines beside a place, on the first side where they are whole and hide nothing.
// Each side is an offset from the place. With no free side, it writes nothing, and returns false.
func (p *Pen) Label(colour color.NRGBA, at complex128, sides []complex128, texts ...string) bool {
	const lineHeight = 15
	width := 0.0
	for _, line := range texts {
		width = max(width, p.Measure(line))
	}
	extra := lineHeight * float64(len(texts)-1) / 2
	for _, side := range sides {
		align := AlignCentre
		if real(side) > 4 {
			align = AlignLeft
		} else if real(side) < -4 {
			align = AlignRight
		}
		b := p.TextBox(at+side, align, "").Inset(-align*width-2, -extra, (align-1)*width-2, -extra)
		clearance := b.Inset(-1, -1, -1, -1) // for the width of a line
		if !p.Clip.Encloses(b) || slices.ContainsFunc(p.Occupied, b.Overlaps) || p.AvoidForLabels(clearance) ||
			slices.ContainsFunc(p.DrawnLines, clearance.isCrossedBy) {
			continue
		}
		if p.BackedLabels {
			p.Fill(tint.Faded(p.Panel, 0.85), b)
		}
		for n, line := range texts {
			p.Write(colour, at+side+complex(0, lineHeight*float64(n)-extra), align, line)
		}
		p.Occupied = append(p.Occupied, b)
		return true
	}
	return false
}

// Reserve keeps labels at least some units away from a place.
func (p *Pen) Reserve(at complex128, reach float64) {
	p.Occupied = append(p.Occupied, Box{real(at) - reach, imag(at) - reach, real(at) + reach, imag(at) + reach})
}

// MarkerSides lists the sides on which a marker's label may go, best first.
var MarkerSides = []complex128{
	-20, 20, -26i, 26i, -14 - 22i, 14 - 22i, -14 + 22i, 14 + 22i, -34, 34, -38i, 38i, -22 - 34i, 22 - 34i, -22 + 34i,
	22 + 34i, -48, 48, -40 - 22i, 40 - 22i, -40 + 22i, 40 + 22i, -52i, 52i, -30 - 48i, 30 - 48i, -30 + 48i, 30 + 48i,
}

// Shorten shortens a text to a width.
func (p *Pen) Shorten(text string, width float64) string {
	return lines.Shorten(text, width, p.Measure)
}

// Measure returns the width of a text.
func (p *Pen) Measure(text string) float64 { return p.width(regularFace, text) }

// FirstThatFits returns the first of some wordings that fits a width, or else the last, shortened.
func (p *Pen) FirstThatFits(width float64, wordings ...string) string {
	for len(wordings) > 1 && p.Measure(wordings[0]) > width {
		wordings = wordings[1:]
	}
	return p.Shorten(wordings[0], width)
}

// WriteParagraph writes a message in the middle of a box, wrapped to fit.
func (p *Pen) WriteParagraph(area Box, message string) {
	const margin, lineHeight = 16, 17
	wrapped := lines.Wrap(message, area.Width()-2*margin, p.Measure)
	for i, line := range wrapped {
		down := lineHeight * (float64(i) - float64(len(wrapped)-1)/2)
		p.Write(p.Muted, area.Middle()+complex(0, down), AlignCentre, line)
	}
}

const textSize = 12

// faces are regular and bold DejaVu Sans, which has ∠, ω, π and ⁻¹, so that no system font is needed.
var faces = sync.OnceValue(func() (both [2]font.Face) {
	for i, data := range [][]byte{dejavusans.TTF, dejavusansbold.TTF} {
		parsed, err := opentype.Parse(data)
		if err != nil {
			panic(err) // the font is compiled in
		}
		both[i] = font.Face{Font: font.Font{Typeface: "DejaVu Sans", Size: textSize}, Face: parsed}
	}
	both[1].Font.Weight = xfont.WeightBold
	return both
})

// emSize is the size at which glyphs are measured, large enough that rounding does not matter.
const emSize = fixed.Int26_6(1024)

// eachGlyph calls visit with each glyph and where it starts, and returns the width of the text.
func eachGlyph(face font.Face, text string, buffer *sfnt.Buffer, visit func(sfnt.GlyphIndex, float64)) float64 {
	x := 0.0
	for _, char := range text {
		index, _ := face.Face.GlyphIndex(buffer, char) // a missing glyph is the font's empty box
		advance, _ := face.Face.GlyphAdvance(buffer, index, emSize, xfont.HintingNone)
		visit(index, x)
		x += float64(advance) / float64(emSize) * float64(face.Font.Size)
	}
	return x
}

// outlinedText draws text as shapes. gonum's PDF text is limited to Windows-1252, which lacks ω, π and −.
type outlinedText struct{ vg.Canvas }

func (o outlinedText) FillString(face font.Face, at vg.Point, text string) {
	var buffer sfnt.Buffer
	eachGlyph(face, text, &buffer, func(index sfnt.GlyphIndex, x float64) {
		segments, _ := face.Face.LoadGlyph(&buffer, index, emSize, nil)
		place := func(p fixed.Point26_6) vg.Point {
			return vg.Point{
				X: vg.Length(p.X), Y: -vg.Length(p.Y),
			}.Scale(face.Font.Size / vg.Length(emSize)).Add(at).Add(vg.Point{X: vg.Length(x)})
		}
		var path vg.Path
		var last vg.Point
		for _, s := range segments {
			to := place(s.Args[0])
			switch s.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(to)
			case sfnt.SegmentOpQuadTo: // PDF has only cubics
				control := to.Scale(2.0 / 3)
				to = place(s.Args[1])
				path.CubeTo(last.Scale(1.0/3).Add(control), to.Scale(1.0/3).Add(control), to)
			default:
				path.Line(to)
			}
			last = to
		}
		if len(path) > 0 {
			o.Fill(path)
		}
	})
}
