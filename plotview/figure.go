// Package plotview draws the figures, with gonum/plot, for the screen and for files. It knows no window.
//
// A figure is laid out in units of about a pixel, from its top left corner. It remembers its last
// layout, so that a pointer's place can be turned back into a frequency or a pole.
package plotview

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"apzexplorer/plotview/internal/raster"
)

// Figure is something that this package can draw.
type Figure interface {
	draw(p *pen, area box)
}

// Painter draws figures into an image that it reuses. Its zero value is ready.
type Painter struct {
	canvas raster.Canvas
	img    *image.RGBA
	// kept says what the canvas's kept picture shows.
	kept struct {
		figure Figure
		style  Style
		bounds image.Rectangle
		scale  float64
		still  stillPart
	}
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
		whole := pen.clip
		pen.layer = func(still stillPart, draw func()) {
			kept := &p.kept
			if kept.figure == f && kept.style == style && kept.bounds == p.img.Rect && kept.scale == scale &&
				kept.still.equal(still) {
				p.canvas.Restore()
				return
			}
			pen.fill(pen.Window, whole)
			draw()
			kept.figure, kept.style, kept.still = f, style, still
			kept.bounds, kept.scale = p.img.Rect, scale
			p.canvas.Keep()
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

func (p *pen) paint(f Figure) {
	p.fill(p.Window, p.clip)
	if _, plain := f.(Cells); plain || hasRoom(p.clip) {
		f.draw(p, p.clip)
	}
}

// hasRoom reports whether anything fits inside a figure's margins.
func hasRoom(area box) bool { return area.width() >= 160 && area.height() >= 120 }

// File draws a figure as PNG, SVG or PDF, by the ending of a file's name. A PNG has two pixels to the unit.
func File(name string, f Figure, style Style, width, height float64) ([]byte, error) {
	var out bytes.Buffer
	var page io.WriterTo
	switch strings.ToLower(filepath.Ext(name)) {
	case ".png":
		err := png.Encode(&out, new(Painter).Paint(f, style, int(2*width), int(2*height), 2))
		return out.Bytes(), err
	case ".svg":
		canvas := vgsvg.New(vg.Length(width), vg.Length(height))
		newPen(canvas, style, width, height).paint(f)
		page = canvas
	case ".pdf":
		canvas := vgpdf.New(vg.Length(width), vg.Length(height))
		newPen(outlined{canvas}, style, width, height).paint(f)
		page = canvas
	default:
		return nil, fmt.Errorf("cannot tell the kind of picture from %q; end the name in .png, .svg or .pdf",
			filepath.Base(name))
	}
	_, err := page.WriteTo(&out)
	if _, svg := page.(*vgsvg.Canvas); svg {
		const family = `style="font-family:DejaVu Sans`
		return bytes.ReplaceAll(out.Bytes(), []byte(family), []byte(family+",Verdana,sans-serif")), err
	}
	return out.Bytes(), err
}

// Sheet is the z-plane beside the frequency plots.
type Sheet struct {
	Plane     *Plane
	Frequency *Frequency
}

func (s Sheet) draw(p *pen, area box) {
	area = area.inset(12, 12, 12, 12)
	side := min(area.height(), area.width()*0.4)
	top := area.top + (area.height()-side)/2
	s.Plane.draw(p, box{area.left, top, area.left + side, top + side})
	s.Frequency.draw(p, area.inset(side+12, 0, 0, 0))
}
