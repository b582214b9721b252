package parts

import (
	"bytes"
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
)

// tileSize is in pixels. Smaller tiles would spare more uploading, and cost more calls to draw.
var tileSize = image.Pt(256, 128)

// tile is a part of a picture, with a texture of its own. Fyne can only replace a texture whole.
type tile struct {
	raster *canvas.Raster
	pixels *image.RGBA // from the origin, as Fyne wants them
	corner image.Point
}

// copyFrom copies the tile's part of a picture, and reports whether that has changed.
func (t tile) copyFrom(picture *image.RGBA) (changed bool) {
	for y := range t.pixels.Rect.Dy() {
		mine := t.pixels.Pix[y*t.pixels.Stride:][:t.pixels.Stride]
		if row := picture.Pix[picture.PixOffset(t.corner.X, t.corner.Y+y):][:len(mine)]; !bytes.Equal(mine, row) {
			copy(mine, row)
			changed = true
		}
	}
	return changed
}

// pictureRenderer hands Fyne only the tiles that have changed. With 16 sections playing, a drag has 57 frames a second
// with tiles and 37 without.
type pictureRenderer struct {
	picture   *Picture
	focusMark *canvas.Rectangle // shows that it has the keyboard
	tiles     []tile
	objects   []fyne.CanvasObject
	stale     bool
	// The tiles were cut for these.
	bounds  image.Rectangle
	perUnit float32
}

func (r *pictureRenderer) Layout(fyne.Size) { r.Refresh() }
func (r *pictureRenderer) Destroy()         {}

func (r *pictureRenderer) Refresh() {
	p := r.picture
	r.stale = true
	r.focusMark.FillColor, r.focusMark.Hidden = p.kit.Style.Palette().Accent, !p.focused
	Put(r.focusMark, 0, 8, 3, 16*p.kit.Zoom())
	p.kit.Canvas.Refresh(r.focusMark) // which asks for a frame
}

// MinSize paints, since Fyne asks for it once a frame, just before it renews the textures. So many changes cost one
// painting, and it shows in the same frame. Objects would not do: it is asked for at every move of the mouse.
func (r *pictureRenderer) MinSize() fyne.Size {
	r.paint()
	return fyne.NewSize(160, 120)
}

func (r *pictureRenderer) Objects() []fyne.CanvasObject { return r.objects }

func (r *pictureRenderer) paint() {
	const longLength = 1 << 16 // in Fyne's units, so that rounding to a pixel does not matter
	p := r.picture
	// Canvas.Scale leaves out the scale of a Retina screen, so the pixels in a unit are measured.
	pixels, _ := p.kit.Canvas.PixelCoordinateForPosition(fyne.NewPos(longLength, 0))
	perUnit := float32(pixels) / longLength
	if size := p.Size(); (r.stale || perUnit != r.perUnit) && size.Width > 0 && size.Height > 0 {
		r.stale = false
		picture := p.painter.Paint(p.Figure(), p.kit.Style, int(size.Width*perUnit+0.5), int(size.Height*perUnit+0.5),
			max(float64(perUnit*p.kit.Zoom()), 0.1))
		if picture.Rect != r.bounds || perUnit != r.perUnit {
			r.cutTiles(picture.Rect, perUnit)
		}
		for _, t := range r.tiles {
			if t.copyFrom(picture) {
				p.kit.Canvas.Refresh(t.raster) // its own Refresh does nothing until Fyne has walked to it
			}
		}
	}
}

// cutTiles keeps the old rasters, so that Fyne frees their textures at once.
func (r *pictureRenderer) cutTiles(bounds image.Rectangle, perUnit float32) {
	old := r.tiles
	r.tiles, r.objects, r.bounds, r.perUnit = nil, nil, bounds, perUnit
	for y := 0; y < bounds.Dy(); y += tileSize.Y {
		for x := 0; x < bounds.Dx(); x += tileSize.X {
			area := image.Rectangle{Max: tileSize}.Add(image.Pt(x, y)).Intersect(bounds)
			t := tile{&canvas.Raster{ScaleMode: canvas.ImageScalePixels}, image.NewRGBA(area.Sub(area.Min)), area.Min}
			if len(r.tiles) < len(old) {
				t.raster = old[len(r.tiles)].raster
			}
			t.raster.Generator = func(_, _ int) image.Image { return t.pixels }
			Put(t.raster, float32(x)/perUnit, float32(y)/perUnit, float32(area.Dx())/perUnit,
				float32(area.Dy())/perUnit)
			r.tiles = append(r.tiles, t)
			r.objects = append(r.objects, t.raster)
		}
	}
	r.objects = append(r.objects, r.focusMark)
}
