// Package raster is a gonum/plot canvas that is quick enough to follow a drag. gonum's own takes
// 4 ms for a single plot. This one draws only what figures here use: lines, polygons, upright text
// and smooth pictures.
//
// It imports nothing of ours. Start at [Canvas] in canvas.go.
package raster

import (
	"image"
	"image/color"
	"image/draw"
	"math"

	"golang.org/x/image/vector"
	"gonum.org/v1/plot/vg"
)

type point struct{ x, y float64 }

type state struct {
	colour color.NRGBA
	width  float64
	dashes []vg.Length
}

// Canvas draws into an image. It keeps its buffers and glyphs from one frame to the next.
type Canvas struct {
	img   *image.RGBA
	scale float64
	state
	stack []state

	kept    []uint8
	cover   []uint8 // how much of each pixel the present stroke covers
	touched []int32
	points  []point
	polygon vector.Rasterizer
	mask    image.Alpha
	glyphs  map[glyphKey]*glyph
}

// Begin starts a frame with scale pixels to the unit. The origin is at the bottom left.
func (c *Canvas) Begin(img *image.RGBA, scale float64) {
	if scale != c.scale || c.glyphs == nil {
		c.glyphs = map[glyphKey]*glyph{}
	}
	c.img, c.scale, c.stack = img, scale, c.stack[:0]
	if size := len(img.Pix) / 4; len(c.cover) < size {
		c.cover = make([]uint8, size)
	}
}

// Keep remembers the picture so far.
func (c *Canvas) Keep() { c.kept = append(c.kept[:0], c.img.Pix...) }

// Restore brings back the picture that was kept.
func (c *Canvas) Restore() { copy(c.img.Pix, c.kept) }

func (c *Canvas) pixel(p vg.Point) point {
	return point{float64(p.X) * c.scale, float64(c.img.Rect.Dy()) - float64(p.Y)*c.scale}
}

// SetLineWidth implements vg.Canvas.
func (c *Canvas) SetLineWidth(w vg.Length) { c.width = float64(w) }

// SetLineDash implements vg.Canvas. Dashes always start at the start of the line.
func (c *Canvas) SetLineDash(pattern []vg.Length, _ vg.Length) { c.dashes = pattern }

// SetColor implements vg.Canvas.
func (c *Canvas) SetColor(colour color.Color) {
	c.colour = color.NRGBA{A: 255}
	if colour != nil {
		c.colour, _ = color.NRGBAModel.Convert(colour).(color.NRGBA)
	}
}

// Push implements vg.Canvas.
func (c *Canvas) Push() { c.stack = append(c.stack, c.state) }

// Pop implements vg.Canvas.
func (c *Canvas) Pop() { c.state, c.stack = c.stack[len(c.stack)-1], c.stack[:len(c.stack)-1] }

// The rest of vg.Canvas is not supported, and a figure that used it would be drawn wrong in silence.

// Rotate panics.
func (c *Canvas) Rotate(float64) { panic("raster: no rotation") }

// Translate panics.
func (c *Canvas) Translate(vg.Point) { panic("raster: no translation") }

// Scale panics.
func (c *Canvas) Scale(_, _ float64) { panic("raster: no scaling") }

// flatten turns one run of straight lines into pixels.
func (c *Canvas) flatten(path vg.Path) []point {
	c.points = c.points[:0]
	for _, part := range path {
		if part.Type == vg.CloseComp {
			c.points = append(c.points, c.points[0])
		} else if p := c.pixel(part.Pos); math.Abs(p.x)+math.Abs(p.y) < 1e7 { // false for NaN too
			c.points = append(c.points, p)
		}
	}
	return c.points
}

// Fill implements vg.Canvas.
func (c *Canvas) Fill(path vg.Path) {
	points := c.flatten(path)
	if len(points) < 3 {
		return
	}
	low, high, upright := points[0], points[0], len(points) == 5
	for i, p := range points[1:] {
		low, high = point{min(low.x, p.x), min(low.y, p.y)}, point{max(high.x, p.x), max(high.y, p.y)}
		upright = upright && (p.x == points[i].x || p.y == points[i].y)
	}
	if upright {
		c.fillBox(image.Rect(round(low.x), round(low.y), round(high.x), round(high.y)))
		return
	}
	box := image.Rect(int(low.x), int(low.y), int(high.x)+1, int(high.y)+1).Intersect(c.img.Rect)
	if box.Empty() {
		return
	}
	c.polygon.Reset(box.Dx(), box.Dy())
	for i, p := range points {
		if x, y := float32(p.x-float64(box.Min.X)), float32(p.y-float64(box.Min.Y)); i == 0 {
			c.polygon.MoveTo(x, y)
		} else {
			c.polygon.LineTo(x, y)
		}
	}
	c.polygon.ClosePath()
	if size := box.Dx() * box.Dy(); cap(c.mask.Pix) < size {
		c.mask.Pix = make([]uint8, size)
	}
	c.mask = image.Alpha{Pix: c.mask.Pix[:box.Dx()*box.Dy()], Stride: box.Dx(), Rect: c.polygon.Bounds()}
	c.polygon.DrawOp = draw.Src
	c.polygon.Draw(&c.mask, c.mask.Rect, image.Opaque, image.Point{})
	c.stamp(&c.mask, box.Min)
}

func round(v float64) int { return int(math.Floor(v + 0.5)) }

func (c *Canvas) fillBox(box image.Rectangle) {
	op := draw.Over
	if c.colour.A == 255 {
		op = draw.Src
	}
	draw.Draw(c.img, box, image.NewUniform(c.colour), image.Point{}, op)
}

// stamp paints the colour through a mask whose origin is put at a pixel.
func (c *Canvas) stamp(mask *image.Alpha, at image.Point) {
	box := mask.Rect.Add(at).Intersect(c.img.Rect)
	for y := box.Min.Y; y < box.Max.Y; y++ {
		first := y*c.img.Rect.Dx() + box.Min.X
		for i, cover := range mask.Pix[mask.PixOffset(box.Min.X-at.X, y-at.Y):][:box.Dx()] {
			if cover != 0 {
				c.blend(first+i, cover)
			}
		}
	}
}

// blend paints one pixel of an opaque image.
func (c *Canvas) blend(index int, cover uint8) {
	p := c.img.Pix[4*index : 4*index+3 : 4*index+3]
	alpha := int(cover) * int(c.colour.A) * 258 >> 8 // out of 65536
	p[0] += uint8(((int(c.colour.R)-int(p[0]))*alpha + 1<<15) >> 16)
	p[1] += uint8(((int(c.colour.G)-int(p[1]))*alpha + 1<<15) >> 16)
	p[2] += uint8(((int(c.colour.B)-int(p[2]))*alpha + 1<<15) >> 16)
}
