package draw

import (
	"image"

	"apzexplorer/plotview/internal/cache"
	"apzexplorer/plotview/internal/raster"
)

// Painter draws figures into an image that it reuses. Its zero value is ready.
type Painter struct {
	canvas  raster.Canvas
	img     *image.RGBA
	style   Style
	scale   float64
	overlay raster.Overlay
	// These say what the canvas's kept picture shows, and what the overlay does.
	layerKey, overlayKey cache.LastKey
}

// Paint draws a figure of width by height pixels, with scale pixels to the unit.
// The image is valid until the next call.
func (p *Painter) Paint(f Figure, style Style, width, height int, scale float64) *image.RGBA {
	if bounds := image.Rect(0, 0, max(width, 1), max(height, 1)); p.img == nil || p.img.Rect != bounds {
		p.img = image.NewRGBA(bounds)
	}
	p.style, p.scale = style, scale
	p.canvas.Begin(p.img, scale)
	pen := NewPen(&p.canvas, style, float64(p.img.Rect.Dx())/scale, float64(p.img.Rect.Dy())/scale)
	pen.painter = p
	pen.Paint(f)
	return p.img
}

// pixelsKey is all that decides the pixels of a part of a figure.
type pixelsKey struct {
	part   Figure
	clip   Box
	style  Style
	bounds image.Rectangle
	scale  float64
}

func (p *Pen) keyOf(part Figure) pixelsKey {
	return pixelsKey{part, p.Clip, p.painter.style, p.painter.img.Rect, p.painter.scale}
}

// Layer draws the part of a figure that a drag leaves alone, or copies its pixels from the frame before if the part
// is the same in every field. It must be the first thing that the figure draws.
// With a reference of 2,046 zeros, a drag has 59 frames a second with this and 34 without.
func (p *Pen) Layer(part Figure) {
	switch {
	case p.painter == nil:
		part.Draw(p, p.Clip)
	case p.painter.layerKey.Replace(p.keyOf(part)):
		part.Draw(p, p.Clip)
		p.painter.canvas.Keep()
	default:
		p.painter.canvas.Restore()
	}
}

// Overlay is like Layer, for many markers that lie over something that changes. With 1,024 pairs, a drag has 54
// frames a second with this and 32 without on the landscape, and 38 against 26 on the s-plane.
func (p *Pen) Overlay(part Figure) {
	if p.painter == nil {
		part.Draw(p, p.Clip)
		return
	}
	if p.painter.overlayKey.Replace(p.keyOf(part)) {
		p.painter.overlay = p.painter.canvas.Record(func() { part.Draw(p, p.Clip) })
	}
	p.painter.canvas.Lay(p.painter.overlay)
}

// KeepNothing makes Layer and Overlay draw afresh, as they must where several figures share a picture.
func (p *Pen) KeepNothing() { p.painter = nil }
