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
	// Each row of the source is widened once. The many rows between two of them are then only blended.
	size := 4 * box.Dx()
	above, below, widened := make([]byte, size+4), make([]byte, size+4), place{-1, -1, 0}
	for y := box.Min.Y; y < box.Max.Y; y++ {
		at := placeOf(y-whole.Min.Y, whole.Dy(), source.Rect.Dy())
		if at.before != widened.before {
			if at.before == widened.after {
				above, below = below, above
			} else {
				widen(above, source.Pix[at.before*source.Stride:], columns)
			}
			widen(below, source.Pix[at.after*source.Stride:], columns)
			widened = at
		}
		blendRows(c.img.Pix[c.img.PixOffset(box.Min.X, y):][:size], above, below, at.share)
	}
}

func widen(out, row []byte, columns []place) {
	for i, at := range columns {
		a, b := binary.LittleEndian.Uint32(row[4*at.before:]), binary.LittleEndian.Uint32(row[4*at.after:])
		binary.LittleEndian.PutUint32(out[4*i:], uint32(mix(uint64(a), uint64(b), at.share)))
	}
}

// blendRows goes two pixels at a time, so above and below must have one to spare.
func blendRows(out, above, below []byte, share uint64) {
	i := 0
	for ; i+8 <= len(out); i += 8 {
		a, b := binary.LittleEndian.Uint64(above[i:i+8]), binary.LittleEndian.Uint64(below[i:i+8])
		binary.LittleEndian.PutUint64(out[i:i+8], mix(a, b, share))
	}
	if i < len(out) {
		a, b := binary.LittleEndian.Uint64(above[i:]), binary.LittleEndian.Uint64(below[i:])
		binary.LittleEndian.PutUint32(out[i:], uint32(mix(a, b, share)))
	}
}

// place lies between two pixels of a source, a share of 256 from the first.
type place struct {
	before, after int
	share         uint64
}

func placeOf(index, count, sourceCount int) place {
	at := max(0, (2*index+1)*sourceCount*128/count-128)
	return place{at >> 8, min(at>>8+1, sourceCount-1), uint64(at & 255)}
}

// mix blends each byte of a with that of b, four at a time.
func mix(a, b, share uint64) uint64 {
	const alternate = 0x00ff00ff00ff00ff
	even := ((a&alternate)*(256-share) + (b&alternate)*share) >> 8
	odd := (a>>8&alternate)*(256-share) + (b>>8&alternate)*share
	return even&alternate | odd&^alternate
}
