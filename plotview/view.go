package plotview

import (
	"math"
	"math/cmplx"

	"apzexplorer/internal/present/spread"
)

// view maps the plane to the figure. A point of the plane is first spread, which gives the point "as drawn".
type view struct {
	area   box
	centre complex128 // as drawn
	reach  float64    // from the centre to the nearer edge, as drawn
	spread spread.Map
}

// scale is the number of units that make a length of 1.
func (v view) scale() float64 { return max(1, min(v.area.width(), v.area.height())) / 2 / v.reach }

func (v view) place(point complex128) complex128 { return v.placeDrawn(v.spread.Drawn(point)) }

func (v view) placeDrawn(drawn complex128) complex128 {
	return v.area.middle() + cmplx.Conj(drawn-v.centre)*complex(v.scale(), 0)
}

func (v view) pointAt(at complex128) complex128 { return v.spread.True(v.drawnAt(at)) }

func (v view) drawnAt(at complex128) complex128 {
	return v.centre + cmplx.Conj(at-v.area.middle())/complex(v.scale(), 0)
}

// visible returns the radii and the angles that the view covers.
func (v view) visible() (radii, angles span) {
	diagonal, away := math.Hypot(v.area.width(), v.area.height())/2/v.scale(), cmplx.Abs(v.centre)
	radii, angles = span{max(0, away-diagonal), away + diagonal}, span{-math.Pi, math.Pi}
	if away > diagonal {
		half := math.Asin(diagonal / away)
		angles = span{cmplx.Phase(v.centre) - half, cmplx.Phase(v.centre) + half}
	}
	return radii, angles
}

func (v view) isZoomedIn() bool { return v.reach < 0.5 }

// drawnCircle returns the places of the visible part of a circle about the origin, as drawn.
func (v view) drawnCircle(radius float64) []complex128 {
	_, angles := v.visible()
	return arc(v.placeDrawn(0), radius*v.scale(), angles.low, angles.high)
}

// circle returns the places of a circle about the plane's origin, which stays a circle when the plane is spread.
func (v view) circle(radius float64) []complex128 {
	if v.spread == 0 {
		return v.drawnCircle(radius)
	}
	left, right := v.place(complex(-radius, 0)), v.place(complex(radius, 0))
	return arc((left+right)/2, min(cmplx.Abs(right-left)/2, 1e6), 0, 2*math.Pi)
}

// crossesUnitCircle reports whether a box lies on it.
func (v view) crossesUnitCircle(b box) bool {
	origin, far := v.placeDrawn(0), 0.0
	for _, corner := range b.corners() {
		far = max(far, cmplx.Abs(corner-origin))
	}
	nearest := complex(max(b.left, min(real(origin), b.right)), max(b.top, min(imag(origin), b.bottom)))
	return cmplx.Abs(nearest-origin) < v.scale() && far > v.scale()
}
