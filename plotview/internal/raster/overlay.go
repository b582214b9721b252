package raster

import (
	"encoding/binary"
	"image"
	"slices"
)

// Overlay is a drawing that can be laid over any ground, at a cost that depends only on the pixels that it covers.
type Overlay []overlayPixel

type overlayPixel struct {
	offset  int32
	colour  [3]uint8 // over black
	through uint8    // how much of the ground shows, out of 255
}

// Record makes an overlay of what draw draws, and leaves the picture as it was.
// It draws over black and over white: the difference tells how much shows through.
func (c *Canvas) Record(draw func()) (overlay Overlay) {
	shown := c.img
	defer func() { c.img = shown }()
	over := func(level uint8) []uint8 {
		c.img = &image.RGBA{Pix: slices.Repeat([]uint8{level}, len(shown.Pix)), Stride: shown.Stride, Rect: shown.Rect}
		draw()
		return c.img.Pix
	}
	black, white := over(0), over(255)
	for i := 0; i < len(black); i += 4 {
		if binary.LittleEndian.Uint32(black[i:]) != 0 || binary.LittleEndian.Uint32(white[i:]) != 1<<32-1 {
			overlay = append(overlay, overlayPixel{int32(i), [3]uint8(black[i:]), white[i+1] - black[i+1]})
		}
	}
	return overlay
}

// Lay draws an overlay that was recorded at the picture's present size.
func (c *Canvas) Lay(overlay Overlay) {
	for _, p := range overlay {
		pixel := c.img.Pix[p.offset:][:3]
		for i, own := range p.colour {
			pixel[i] = uint8(min(uint32(own)+(uint32(pixel[i])*uint32(p.through)+127)/255, 255))
		}
	}
}
