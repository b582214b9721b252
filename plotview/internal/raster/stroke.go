package raster

import (
	"image"
	"math"

	"gonum.org/v1/plot/vg"
)

// Stroke implements vg.Canvas, with round joins and ends. Coverage is gathered first and
// painted once, so that a translucent line does not darken where its segments overlap.
func (c *Canvas) Stroke(path vg.Path) {
	points := c.flatten(path)
	if len(points) < 2 || c.width <= 0 {
		return
	}
	if len(points) == 2 && c.width <= 1 && c.rule(points[0], points[1]) {
		return
	}
	dash := 0
	left := math.Inf(1) // of the present dash or gap
	if len(c.dashes) > 0 {
		left = float64(c.dashes[0]) * c.scale
	}
	for i := 0; i < len(points)-1; {
		from, next := points[i], straightRun(points, i)
		to := points[next]
		i = next
		for length := math.Sqrt(distance2(from, to)); length > left; {
			cut := point{from.x + (to.x-from.x)*left/length, from.y + (to.y-from.y)*left/length}
			if dash%2 == 0 {
				c.segment(from, cut)
			}
			dash++
			from, length, left = cut, length-left, float64(c.dashes[dash%len(c.dashes)])*c.scale
		}
		left -= math.Sqrt(distance2(from, to))
		if dash%2 == 0 {
			c.segment(from, to)
		}
	}
	for _, index := range c.touched {
		c.blend(int(index), c.cover[index])
		c.cover[index] = 0
	}
	c.touched = c.touched[:0]
}

func distance2(a, b point) float64 { return (a.x-b.x)*(a.x-b.x) + (a.y-b.y)*(a.y-b.y) }

// straightRun returns how far from points[i] one segment can stand for several, to a twentieth of a pixel.
func straightRun(points []point, i int) int {
	from, end := points[i], i+1
	for ; end+1 < len(points) && end-i < 12; end++ {
		to := points[end+1]
		dx, dy := to.x-from.x, to.y-from.y
		for _, p := range points[i+1 : end+1] {
			across, along := (p.x-from.x)*dy-(p.y-from.y)*dx, (p.x-from.x)*dx+(p.y-from.y)*dy
			if size := dx*dx + dy*dy; across*across >= 0.0025*size || along < 0 || along > size {
				return end
			}
		}
	}
	return end
}

// rule draws a thin, solid, upright or level line on whole pixels, which keeps grids sharp.
func (c *Canvas) rule(a, b point) bool {
	thick := max(1, round(c.width*c.scale))
	x, y := round(a.x-float64(thick)/2), round(a.y-float64(thick)/2)
	switch {
	case len(c.dashes) > 0:
		return false
	case a.x == b.x:
		c.fillBox(image.Rect(x, round(a.y), x+thick, round(b.y)))
	case a.y == b.y:
		c.fillBox(image.Rect(round(a.x), y, round(b.x), y+thick))
	default:
		return false
	}
	return true
}

// segment covers each pixel by its distance from the segment.
func (c *Canvas) segment(a, b point) {
	reach := c.width*c.scale/2 + 0.5
	dx, dy := b.x-a.x, b.y-a.y
	size := dx*dx + dy*dy + 1e-12
	perLength, spread := 1/math.Sqrt(size), reach*math.Sqrt(size)/(math.Abs(dy)+1e-9)
	width, height := c.img.Rect.Dx(), c.img.Rect.Dy()
	left, right := min(a.x, b.x)-reach, max(a.x, b.x)+reach
	slant, bottom := dx/dy, min(height, int(max(a.y, b.y)+reach+0.5))
	for y := max(0, int(min(a.y, b.y)-reach+0.5)); y < bottom; y++ {
		py := float64(y) + 0.5 - a.y
		from, to := left, right
		if math.Abs(dy) > 1e-6 {
			// Plain comparisons, since min and max take time over NaN.
			middle := a.x + py*slant
			if middle-spread > from {
				from = middle - spread
			}
			if middle+spread < to {
				to = middle + spread
			}
		}
		for x, end := max(0, int(from+0.5)), min(width, int(to+0.5)); x < end; x++ {
			px := float64(x) + 0.5 - a.x
			var distance float64
			switch along := px*dx + py*dy; {
			case along <= 0:
				distance = math.Sqrt(px*px + py*py)
			case along >= size:
				distance = math.Sqrt((px-dx)*(px-dx) + (py-dy)*(py-dy))
			default:
				distance = math.Abs(px*dy-py*dx) * perLength
			}
			cover := min(int(255*(reach-distance)), 255)
			if index := y*width + x; cover > int(c.cover[index]) {
				if c.cover[index] == 0 {
					c.touched = append(c.touched, int32(index))
				}
				c.cover[index] = uint8(cover)
			}
		}
	}
}
