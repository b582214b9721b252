package zplane

import (
	"math"
	"math/cmplx"

	"apzexplorer/internal/present/spread"
	"apzexplorer/plotview/internal/chart"
	"apzexplorer/plotview/internal/draw"
)

// view maps the plane to the figure. A point of the plane is first spread, which gives the point "as drawn".
type view struct {
	area   draw.Box
	centre complex128 // as drawn
	reach  float64    // from the centre to the nearer edge, as drawn
	spread spread.Map
}

// scale is the number of units that make a length of 1.
func (v view) scale() float64 { return max(1, min(v.area.Width(), v.area.Height())) / 2 / v.reach }

func (v view) place(point complex128) complex128 { return v.placeDrawn(v.spread.Drawn(point)) }

func (v view) placeDrawn(drawn complex128) complex128 {
	return v.area.Middle() + cmplx.Conj(drawn-v.centre)*complex(v.scale(), 0)
}

func (v view) pointAt(at complex128) complex128 { return v.spread.True(v.drawnAt(at)) }

func (v view) drawnAt(at complex128) complex128 {
	return v.centre + cmplx.Conj(at-v.area.Middle())/complex(v.scale(), 0)
}

// visible returns the radii and the angles that the view covers.
func (v view) visible() (radii, angles chart.Span) {
	diagonal, away := math.Hypot(v.area.Width(), v.area.Height())/2/v.scale(), cmplx.Abs(v.centre)
	radii, angles = chart.Between(max(0, away-diagonal), away+diagonal), chart.Between(-math.Pi, math.Pi)
	if away > diagonal {
		half := math.Asin(diagonal / away)
		angles = chart.Between(cmplx.Phase(v.centre)-half, cmplx.Phase(v.centre)+half)
	}
	return radii, angles
}

func (v view) isZoomedIn() bool { return v.reach < 0.5 }

// drawnCircle returns the places of the visible part of a circle about the origin, as drawn.
func (v view) drawnCircle(radius float64) []complex128 {
	_, angles := v.visible()
	return draw.Arc(v.placeDrawn(0), radius*v.scale(), angles.Low, angles.High)
}

// circle returns the places of a circle about the plane's origin, which stays a circle when the plane is spread.
func (v view) circle(radius float64) []complex128 {
	if v.spread == 0 {
		return v.drawnCircle(radius)
	}
	left, right := v.place(complex(-radius, 0)), v.place(complex(radius, 0))
	return draw.Arc((left+right)/2, min(cmplx.Abs(right-left)/2, 1e6), 0, 2*math.Pi)
}

// crossesUnitCircle reports whether a box lies on it.
func (v view) crossesUnitCircle(b draw.Box) bool {
	origin, far := v.placeDrawn(0), 0.0
	for _, corner := range b.Corners() {
		far = max(far, cmplx.Abs(corner-origin))
	}
	nearest := complex(max(b.Left, min(real(origin), b.Right)), max(b.Top, min(imag(origin), b.Bottom)))
	return cmplx.Abs(nearest-origin) < v.scale() && far > v.scale()
}
