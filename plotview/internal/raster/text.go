package raster

import (
	"image"
	"image/draw"
	"math"

	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

type glyphKey struct {
	face    *opentype.Font
	size    vg.Length
	char    rune
	quarter int // of a pixel, sideways
}

type glyph struct {
	mask    *image.Alpha
	advance float64
}

// FillString implements vg.Canvas.
func (c *Canvas) FillString(face font.Face, at vg.Point, text string) {
	p := c.pixel(at)
	for _, char := range text {
		whole := math.Floor(p.x)
		g := c.glyph(glyphKey{face.Face, face.Font.Size, char, int(4 * (p.x - whole))})
		c.stamp(g.mask, image.Pt(int(whole), round(p.y)))
		p.x += g.advance
	}
}

func (c *Canvas) glyph(key glyphKey) *glyph {
	if g, cached := c.glyphs[key]; cached {
		return g
	}
	g := &glyph{mask: &image.Alpha{}}
	c.glyphs[key] = g
	face, err := opentype.NewFace(key.face, &opentype.FaceOptions{Size: float64(key.size) * c.scale, DPI: 72})
	if err != nil {
		return g
	}
	box, mask, from, advance, _ := face.Glyph(fixed.Point26_6{X: fixed.Int26_6(16 * key.quarter)}, key.char)
	g.advance = float64(advance) / 64
	if mask != nil {
		g.mask = image.NewAlpha(box)
		draw.Draw(g.mask, box, mask, from, draw.Src)
	}
	return g
}
