package plotview

import (
	"image"
	"slices"

	"apzexplorer/plotview/internal/raster"
)

// Painter draws figures into an image that it reuses. Its zero value is ready.
type Painter struct {
	canvas  raster.Canvas
	img     *image.RGBA
	overlay raster.Overlay
	// These say what the canvas's kept picture shows, and what the overlay does.
	layerOf, overlayOf keptFor
}

// keptFor is all that decides a drawing that is kept from frame to frame.
type keptFor struct {
	figure Figure
	style  Style
	bounds image.Rectangle
	scale  float64
	still  stillPart
}

// renew takes on what is now wanted, and reports whether that differs.
func (k *keptFor) renew(now keptFor, still stillPart) bool {
	if k.figure == now.figure && k.style == now.style && k.bounds == now.bounds && k.scale == now.scale &&
		k.still.equal(still) {
		return false
	}
	*k, k.still = now, still
	return true
}

// Paint draws a figure of width by height pixels, with scale pixels to the unit.
// The image is valid until the next call.
func (p *Painter) Paint(f Figure, style Style, width, height int, scale float64) *image.RGBA {
	if bounds := image.Rect(0, 0, max(width, 1), max(height, 1)); p.img == nil || p.img.Rect != bounds {
		p.img = image.NewRGBA(bounds)
	}
	p.canvas.Begin(p.img, scale)
	pen := newPen(&p.canvas, style, float64(p.img.Rect.Dx())/scale, float64(p.img.Rect.Dy())/scale)
	if _, shared := f.(Sheet); !shared {
		whole, now := pen.clip, keptFor{figure: f, style: style, bounds: p.img.Rect, scale: scale}
		pen.layer = func(still stillPart, draw func()) {
			if !p.layerOf.renew(now, still) {
				p.canvas.Restore()
				return
			}
			pen.fill(pen.Window, whole)
			draw()
			p.canvas.Keep()
		}
		pen.overlay = func(still stillPart, draw func()) {
			if p.overlayOf.renew(now, still) {
				p.overlay = p.canvas.Record(draw)
			}
			p.canvas.Lay(p.overlay)
		}
	}
	if _, layered := f.(*Frequency); layered && hasRoom(pen.clip) { // its layer brings the ground
		f.draw(pen, pen.clip)
	} else {
		pen.paint(f)
	}
	return p.img
}

// stillPart is all that decides the part of a figure that stands still while one section is dragged.
type stillPart struct {
	scene Scene
	axes  Axes
	aids  Aids
	hold  Hold
	spans [4]span
	areas [3]box
	base  int
}

// withoutSelected blanks what a drag of the selected section changes.
func (s *stillPart) withoutSelected() {
	s.scene.Loose = nil
	if i := s.scene.Selected; i >= 0 && i < len(s.scene.Design.Sections) {
		s.scene.Design.Sections = slices.Clone(s.scene.Design.Sections)
		s.scene.Design.Sections[i].Pole, s.scene.Design.Sections[i].Samples = 0, 0
	}
}

func (s stillPart) equal(other stillPart) bool {
	a, b := s.scene, other.scene
	return a.Selected == b.Selected && slices.Equal(a.Hues, b.Hues) && a.Design.Equal(b.Design) &&
		s.axes == other.axes &&
		s.aids == other.aids && s.hold == other.hold && s.spans == other.spans && s.areas == other.areas &&
		s.base == other.base
}
