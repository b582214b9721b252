package draw

import (
	"sync"

	"codeberg.org/go-fonts/dejavu/dejavusans"
	"codeberg.org/go-fonts/dejavu/dejavusansbold"
	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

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
