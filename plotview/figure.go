// Package plotview draws the figures, with gonum/plot, for the screen and for files. It knows no window.
//
// A figure is laid out in units of about a pixel, from its top left corner. It remembers its last
// layout, so that a pointer's place can be turned back into a frequency or a pole.
package plotview

import (
	"bytes"
	"fmt"
	"image/png"
	"io"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Figure is something that this package can draw.
type Figure interface {
	draw(p *pen, area box)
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
	p.keepNothing()
	area = area.inset(12, 12, 12, 12)
	side := min(area.height(), area.width()*0.4)
	top := area.top + (area.height()-side)/2
	s.Plane.draw(p, box{area.left, top, area.left + side, top + side})
	s.Frequency.draw(p, area.inset(side+12, 0, 0, 0))
}
