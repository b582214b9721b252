package zplane

import (
	"math"
	"slices"

	"apzexplorer/model"
	"apzexplorer/plotview/internal/draw"
)

// obstacleCell is the side of a cell of [obstacles], in units.
const obstacleCell = 3

// obstacles are the circles and the markers that no label may lie on. There may be thousands of markers, so they are
// kept as the cells of a grid that they cover, and a label's place is checked in a time that does not grow with them.
type obstacles struct {
	area    draw.Box
	columns int
	covered []bool
	circles []placedCircle
}

// eachCell visits the cells under the part of a box that is in the area, until visit returns true.
func (o *obstacles) eachCell(b draw.Box, visit func(cell *bool) bool) bool {
	if !o.area.Overlaps(b) {
		return false
	}
	cell := func(units, most float64) int { return int(max(0, min(units, most)) / obstacleCell) }
	left, right := cell(b.Left-o.area.Left, o.area.Width()), cell(b.Right-o.area.Left, o.area.Width())
	top, bottom := cell(b.Top-o.area.Top, o.area.Height()), cell(b.Bottom-o.area.Top, o.area.Height())
	for row := top; row <= bottom; row++ {
		for column := left; column <= right; column++ {
			if visit(&o.covered[row*o.columns+column]) {
				return true
			}
		}
	}
	return false
}

func (o *obstacles) addMarker(at complex128, reach float64) {
	b := draw.Box{Left: real(at) - reach, Top: imag(at) - reach, Right: real(at) + reach, Bottom: imag(at) + reach}
	o.eachCell(b, func(cell *bool) bool {
		*cell = true
		return false
	})
}

// touch reports whether any obstacle is within a box.
func (o *obstacles) touch(b draw.Box) bool {
	return slices.ContainsFunc(o.circles, func(c placedCircle) bool { return c.crosses(b) }) ||
		o.eachCell(b.Inset(2, 2, 2, 2), func(cell *bool) bool { return *cell })
}

// rootsOf is the references' zeros and poles, on the plane of a rate.
type rootsOf struct {
	references []*model.Reference
	rateHz     float64
}

// Compute implements [cache.Key].
func (k rootsOf) Compute() (roots []complex128) {
	for _, ref := range k.references {
		zeros, poles := ref.Roots(k.rateHz)
		roots = slices.Concat(roots, zeros, poles)
	}
	return roots
}

// findObstacles lists all that the plane draws, but for the full-sized markers, which the pen already knows of.
func (z *Plane) findObstacles(p *draw.Pen, markers []marker) *obstacles {
	v, size := z.view(), math.Sqrt(p.LineScale)
	o := &obstacles{area: z.area, columns: int(z.area.Width()/obstacleCell) + 1}
	o.covered = make([]bool, o.columns*(int(z.area.Height()/obstacleCell)+1))
	o.circles = append(o.circles, v.placeCircle(1))
	for _, root := range z.rootsCache.Get(rootsOf{z.Design.References(), z.Design.SampleRate}) {
		o.addMarker(v.place(root), 6)
	}
	for _, m := range markers {
		if m.small {
			o.addMarker(m.pole, 4*size)
			o.addMarker(m.zero-3*m.away, 5*size)
		}
	}
	for nth, index := range z.drawnDelays() {
		s := z.Design.Sections[index]
		o.addMarker(z.delayGrip(s, nth), 8)
		if s.Pole == 0 {
			continue
		}
		o.circles = append(o.circles, v.placeCircle(s.Radius()), v.placeCircle(1/s.Radius()))
		for _, pole := range s.Ring(mostRingMarkers) {
			o.addMarker(v.place(pole), 6)
			o.addMarker(v.place(model.Mirror(pole)), 6)
		}
	}
	for _, ghost := range z.Ghosts {
		o.addMarker(v.place(ghost), 10)
	}
	if z.HasCursor {
		o.addMarker(z.cursorPlace(), 4*p.LineScale)
	}
	return o
}
