package raster

import (
	"encoding/binary"
	"image"

	"gonum.org/v1/plot/vg"
)

// DrawImage implements vg.Canvas for an opaque *image.RGBA, which it stretches smoothly.
func (c *Canvas) DrawImage(rect vg.Rectangle, picture image.Image) {
	source := picture.(*image.RGBA)
	low := c.pixel(vg.Point{X: rect.Min.X, Y: rect.Max.Y})
	high := c.pixel(vg.Point{X: rect.Max.X, Y: rect.Min.Y})
	whole := image.Rect(round(low.x), round(low.y), round(high.x), round(high.y))
	box := whole.Intersect(c.img.Rect)
	columns := make([]place, box.Dx())
	for i := range columns {
		columns[i] = placeOf(box.Min.X+i-whole.Min.X, whole.Dx(), source.Rect.Dx())
	}
	row := make([]uint32, source.Rect.Dx())
	for y := box.Min.Y; y < box.Max.Y; y++ {
		at := placeOf(y-whole.Min.Y, whole.Dy(), source.Rect.Dy())
		above, below := source.Pix[at.before*source.Stride:], source.Pix[at.after*source.Stride:]
		for x := range row {
			row[x] = mix(binary.LittleEndian.Uint32(above[4*x:]), binary.LittleEndian.Uint32(below[4*x:]), at.share)
		}
		out := c.img.Pix[c.img.PixOffset(box.Min.X, y):]
		for i, at := range columns {
			binary.LittleEndian.PutUint32(out[4*i:], mix(row[at.before], row[at.after], at.share))
		}
	}
}

// place lies between two pixels of a source, a share of 256 from the first.
type place struct {
	before, after int
	share         uint32
}

func placeOf(index, count, sourceCount int) place {
	at := max(0, (2*index+1)*sourceCount*128/count-128)
	return place{at >> 8, min(at>>8+1, sourceCount-1), uint32(at & 255)}
}

// mix blends two pixels, two channels at a time.
func mix(a, b, share uint32) uint32 {
	const alternate = 0x00ff00ff
	even := ((a&alternate)*(256-share) + (b&alternate)*share) >> 8
	odd := (a>>8&alternate)*(256-share) + (b>>8&alternate)*share
	return even&alternate | odd&^alternate
}
