package zplane

import (
	"fmt"
	"math/cmplx"

	"apzexplorer/internal/present/numerals"
	"apzexplorer/internal/present/tint"
	"apzexplorer/model"
	"apzexplorer/plotview/internal/draw"
	"apzexplorer/plotview/internal/scene"
)

// mostRingMarkers is how many of a delay's poles are drawn one by one. More are drawn as their circle alone.
const mostRingMarkers = 48

// ringAt finds the delay section whose ring of poles, or of zeros, passes a place. The selected one wins a near tie.
func (z *Plane) ringAt(at complex128) (found Grip, ok bool) {
	best, angle := scene.GrabReach*0.6, cmplx.Phase(z.PointAt(at))
	for index, s := range z.Design.Sections {
		if s.Samples == 0 {
			continue
		}
		for _, grip := range []Grip{
			{Section: index, Z: cmplx.Rect(s.Radius(), angle)},
			{Section: index, Z: cmplx.Rect(1/s.Radius(), angle), Zero: true},
		} {
			distance := cmplx.Abs(z.Place(grip.Z) - at)
			if index == z.Selected {
				distance -= 2
			}
			if grip.Zero {
				distance += 2
			}
			if distance < best {
				found, ok, best = grip, true, distance
			}
		}
	}
	return found, ok
}

func (z *Plane) drawDelayRings(p *draw.Pen) {
	drawn := 0
	for index, s := range z.Design.Sections {
		if s.Samples == 0 || drawn >= scene.MostCurves && index != z.Selected {
			continue
		}
		drawn++
		colour := z.colourOf(p, index)
		with := draw.Solid(colour, 1.6)
		grip := z.Place(cmplx.Rect(s.Radius(), -2.2+0.55*float64(drawn)))
		if index == z.Selected {
			p.Dot(tint.Faded(colour, 0.22), grip, 16)
		}
		if s.Pole != 0 {
			p.Line(with, z.view().circle(s.Radius())...)
			p.Line(draw.Dashed(colour, 1.3), z.view().circle(1/s.Radius())...)
		}
		for _, pole := range s.Ring(mostRingMarkers) {
			if s.Samples <= mostRingMarkers && s.Pole != 0 {
				p.Cross(with, z.Place(pole), 4)
				p.Ring(with, z.Place(model.Mirror(pole)), 4)
			}
		}
		if s.Samples > mostRingMarkers || s.Pole == 0 { // one marker stands for them all, and shows where to take hold
			p.Cross(draw.Solid(colour, 2.8), grip, 6)
		}
		p.Reserve(grip, 8)
		texts := []string{fmt.Sprintf("%d poles", s.Samples)}
		if index == z.Selected && s.Pole != 0 {
			texts = []string{
				texts[0] + " at r " + numerals.Radius(s.Radius()), "feedback " + numerals.Fixed(real(s.Pole), 2),
			}
		}
		p.Label(colour, grip, draw.MarkerSides, texts...)
	}
}
