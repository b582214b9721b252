package draw

import "math"

// Box is a rectangle, in units from the top left corner of the page.
type Box struct{ Left, Top, Right, Bottom float64 }

// Width is from left to right.
func (b Box) Width() float64 { return b.Right - b.Left }

// Height is from top to bottom.
func (b Box) Height() float64 { return b.Bottom - b.Top }

// Middle is the place at the centre.
func (b Box) Middle() complex128 { return complex((b.Left+b.Right)/2, (b.Top+b.Bottom)/2) }

// Inset moves each side inwards.
func (b Box) Inset(left, top, right, bottom float64) Box {
	return Box{b.Left + left, b.Top + top, b.Right - right, b.Bottom - bottom}
}

// Contains reports whether a place is in the box or on its edge.
func (b Box) Contains(at complex128) bool {
	return real(at) >= b.Left && real(at) <= b.Right && imag(at) >= b.Top && imag(at) <= b.Bottom
}

// Encloses reports whether another box lies wholly inside.
func (b Box) Encloses(o Box) bool {
	return o.Left >= b.Left && o.Right <= b.Right && o.Top >= b.Top && o.Bottom <= b.Bottom
}

// Overlaps reports whether two boxes share any area.
func (b Box) Overlaps(o Box) bool {
	return b.Left < o.Right && o.Left < b.Right && b.Top < o.Bottom && o.Top < b.Bottom
}

// Corners lists them clockwise from the top left.
func (b Box) Corners() []complex128 {
	return []complex128{
		complex(b.Left, b.Top), complex(b.Right, b.Top), complex(b.Right, b.Bottom), complex(b.Left, b.Bottom),
	}
}

// isCrossedBy reports whether a straight line passes through a box.
func (b Box) isCrossedBy(line [2]complex128) bool {
	enter, leave, along := 0.0, 1.0, line[1]-line[0]
	for _, axis := range [2][4]float64{
		{real(line[0]), real(along), b.Left, b.Right}, {imag(line[0]), imag(along), b.Top, b.Bottom},
	} {
		step := math.Copysign(max(math.Abs(axis[1]), 1e-9), axis[1])
		one, other := (axis[2]-axis[0])/step, (axis[3]-axis[0])/step
		enter, leave = max(enter, min(one, other)), min(leave, max(one, other))
	}
	return enter <= leave
}

// Arc lists points on a circle, counter-clockwise as seen.
func Arc(centre complex128, radius, from, to float64) []complex128 {
	steps := min(max(int((to-from)*math.Sqrt(radius)*1.6), 4), 400)
	places := make([]complex128, steps+1)
	for i := range places {
		sin, cos := math.Sincos(from + (to-from)*float64(i)/float64(steps))
		places[i] = centre + complex(radius*cos, -radius*sin)
	}
	return places
}

// Arrowhead lists a triangle whose tip is at a place, pointing along a unit direction.
func Arrowhead(tip, direction complex128, size float64) []complex128 {
	back := direction * complex(size, 0)
	return []complex128{tip, tip - back*(1+0.5i), tip - back*(1-0.5i), tip}
}
