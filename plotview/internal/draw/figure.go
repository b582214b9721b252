// Package draw puts lines, shapes and text on the screen or into a file, and keeps the pixels that a drag leaves
// alone. It knows nothing of filters.
//
// A place is a complex number, x + iy, in units of about a pixel from the top left corner.
//
// Of this folder it may import cache and raster. Start at [Figure], and then read [Pen] in pen.go.
package draw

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

// Figure is something that can be drawn. Draw lays it out within an area.
type Figure interface {
	Draw(p *Pen, area Box)
}

// Paint clears the page, and draws a figure on it if there is room.
func (p *Pen) Paint(f Figure) {
	p.Fill(p.Window, p.Clip)
	if _, plain := f.(Cells); plain || hasRoom(p.Clip) {
		f.Draw(p, p.Clip)
	}
}

// hasRoom reports whether anything fits inside a figure's margins.
func hasRoom(area Box) bool { return area.Width() >= 160 && area.Height() >= 120 }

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
		NewPen(canvas, style, width, height).Paint(f)
		page = canvas
	case ".pdf":
		canvas := vgpdf.New(vg.Length(width), vg.Length(height))
		NewPen(outlinedText{canvas}, style, width, height).Paint(f)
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
