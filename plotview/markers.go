package plotview

import (
	"image/color"
	"math"
	"math/cmplx"
	"strconv"

	"apzexplorer/internal/present/numerals"
	"apzexplorer/internal/present/tint"
	"apzexplorer/model"
)

// marker is a pole and its zero, placed on the figure.
type marker struct {
	section    int
	conjugate  bool
	pole, zero complex128
	colour     color.NRGBA
	// small is set for all but the selected section of a crowded design.
	selected, small bool
	// away is the direction of a zero that is out of view, whose arrow is then at zero. It is 0 otherwise.
	away   complex128
	hidden bool // the zero has neither a ring nor an arrow
}

// markers places every pole and zero, records the grips, and keeps labels off them.
func (z *Plane) markers(p *pen) []marker {
	all, v := make([]marker, 0, 2*len(z.Design.Sections)), z.view()
	z.grips = z.grips[:0]
	inner := z.area.inset(8, 34, 8, 30)
	buttons := box{z.area.right - z.Corner, z.area.top, z.area.right, z.area.top + 30}
	for index, s := range z.Design.Sections {
		for i, pole := range s.Poles() {
			zero := z.zero(index)
			if i == 1 {
				zero = cmplx.Conj(zero)
			}
			m := marker{section: index, conjugate: i == 1, pole: v.place(pole), colour: z.colourOf(p, index)}
			m.selected, m.small = index == z.Selected, isCrowded(z.Design) && index != z.Selected
			if drawn := v.spread.Drawn(zero); cmplx.Abs(drawn) < 1e9 {
				m.zero = v.placeDrawn(drawn)
			} else { // at infinity, which lies every way: this one is clear of the labels on the axes
				m.zero = m.pole + cmplx.Rect(1e6, 0.5*float64(1-2*i))
			}
			if !z.area.inset(7, 7, 7, 24).holds(m.zero) || buttons.holds(m.zero) {
				m.away = (m.zero - m.pole) / complex(cmplx.Abs(m.zero-m.pole), 0)
				m.hidden = !inner.holds(m.pole)
				if !m.hidden {
					m.zero = exit(inner, m.pole, m.away)
				}
			}
			all = append(all, m)
			z.grips = append(z.grips, Grip{index, false, m.conjugate, pole})
			if !m.hidden {
				z.grips = append(z.grips, Grip{index, true, m.conjugate, v.pointAt(m.zero)})
			}
			if !m.small {
				p.strokes = append(p.strokes, [2]complex128{m.pole, m.zero})
				p.reserve(m.pole, 8)
				p.reserve(m.zero, 8)
			}
		}
	}
	return all
}

// exit is where a ray from inside a box leaves it.
func exit(b box, from, direction complex128) complex128 {
	reach := func(at, step, low, high float64) float64 {
		if step == 0 {
			return math.Inf(1)
		}
		return max((low-at)/step, (high-at)/step)
	}
	length := min(reach(real(from), real(direction), b.left, b.right),
		reach(imag(from), imag(direction), b.top, b.bottom))
	return from + direction*complex(length, 0)
}

// colourOf is a section's colour, faded while it is bypassed.
func (z *Plane) colourOf(p *pen, section int) color.NRGBA {
	if z.Design.Sections[section].Bypass {
		return tint.Faded(z.hue(p, section), 0.35)
	}
	return z.hue(p, section)
}

func (m marker) draw(p *pen) {
	size := math.Sqrt(p.weight)
	if m.selected && !m.conjugate {
		p.dot(tint.Faded(m.colour, 0.22), m.pole, 16)
	}
	if m.small {
		size /= 2
	} else {
		p.line(ink{tint.Faded(m.colour, 0.8), 1, dotted}, m.pole, m.zero)
	}
	p.cross(ink{colour: m.colour, width: 2.8 * min(size, 1)}, m.pole, 6*size)
	if outline := (ink{colour: m.colour, width: 2.3 * min(size, 1)}); m.away == 0 {
		p.ring(outline, m.zero, 6.3*size)
	} else if !m.hidden {
		p.line(outline, arrowhead(m.zero, m.away, 12*size)...)
	}
}

// labelMarkers gives the selected section's labels the best places.
func (z *Plane) labelMarkers(p *pen, markers []marker) {
	defer func(before bool) { p.backLabels = before }(p.backLabels)
	p.backLabels = p.backLabels || z.Landscape // a section's colour can be lost on the shading
	for _, first := range []bool{true, false} {
		for _, m := range markers {
			if m.selected == first && !m.conjugate && !m.small {
				z.drawLabels(p, m)
			}
		}
	}
}

func (z *Plane) drawLabels(p *pen, m marker) {
	s, colour := z.Design.Sections[m.section], z.hue(p, m.section)
	if m.section == z.Selected && !z.Geometry && !z.Triangles {
		p.label(colour, m.pole, around, "r "+numerals.Radius(s.Radius()),
			z.Axes.frequency(z.Design, z.Design.Hz(s.Angle())))
	}
	if s.Repeat > 1 {
		p.label(colour, m.pole, []complex128{9 - 16i, 9 + 16i, -9 - 16i, -9 + 16i}, "×"+strconv.Itoa(s.Repeat))
	}
	if m.away == 0 || m.hidden || z.spread() != 0 && m.section != z.Selected {
		return
	}
	zero := z.zero(m.section)
	value := numerals.Digits(cmplx.Abs(zero), 3) + "∠" + angle(cmplx.Phase(zero))
	switch {
	case cmplx.IsInf(zero):
		value = "∞"
	case z.spread() != 0: // where it lies close to the circle, at a small angle
		value = "r " + numerals.Radius(cmplx.Abs(zero))
	case s.Kind == model.Real:
		value = numerals.Digits(real(zero), 3)
	}
	middle := m.zero - 5*m.away
	if room := (cmplx.Abs(z.view().drawnAt(middle)) - 1) * z.Scale(); s.Kind == model.Real &&
		room < p.width(0, "zero at "+value)+8 {
		p.label(colour, middle+complex(6*real(m.away), 0), []complex128{-5 + 26i, 5 + 26i, -5 - 26i, 5 - 26i},
			"zero at", value)
		return
	}
	// The label goes above or below the arrow, on the side that its tie does not come from.
	lift := complex(0, math.Copysign(18, imag(m.away)+1e-9))
	back := complex(math.Copysign(5, -real(m.away)), 0)
	sides := []complex128{back + lift, -back + lift, 3 * back, -3 * back, back - lift, -back - lift, back + 2*lift}
	if math.Abs(imag(m.away)) > 0.6 {
		sides = append([]complex128{3 * back, -3 * back}, sides...)
	}
	p.label(colour, middle, sides, "zero at "+value)
}
