package zplane

import (
	"math"
	"math/cmplx"

	"apzexplorer/internal/present/numerals"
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

// gridRadii lists the circles of the grid. A spread plane has none, since its radii are not the poles'.
func (v view) gridRadii() (all []float64) {
	radii, _ := v.visible()
	step := 0.25
	if v.isZoomedIn() {
		step = chart.DecimalStep(90 / v.scale())
	}
	for n := math.Ceil(radii.Low / step); n*step < min(radii.High, 1-step/2) && v.spread == 0; n++ {
		all = append(all, n*step)
	}
	return all
}

func (v view) drawGrid(p *draw.Pen) {
	origin, grid := v.placeDrawn(0), draw.Solid(p.Grid, 1)
	p.Fill(p.Panel, v.area)
	disc := v.drawnCircle(1)
	if _, angles := v.visible(); angles.Size() < 2*math.Pi {
		disc = append(disc, origin)
	}
	p.Polygon(p.Disc, disc...)
	p.Line(grid, complex(v.area.Left, imag(origin)), complex(v.area.Right, imag(origin)))
	p.Line(grid, complex(real(origin), v.area.Top), complex(real(origin), v.area.Bottom))
	for _, radius := range v.gridRadii() {
		p.Line(grid, v.drawnCircle(radius)...)
	}
	v.drawUnitCircle(p)
}

func (v view) drawUnitCircle(p *draw.Pen) { p.Line(draw.Solid(p.Text, 1.6), v.drawnCircle(1)...) }

// labelAxes names the true plane's axes, its unit, and when zoomed in its circles.
func (z *Plane) labelAxes(p *draw.Pen) {
	if z.spread() != 0 {
		return
	}
	origin := z.Place(0)
	p.Label(p.Muted, complex(z.area.Right-1, imag(origin)), []complex128{-5 + 11i, -5 - 11i}, "Re")
	p.Label(p.Muted, complex(real(origin), z.area.Top), []complex128{-6 + 12i, 6 + 12i, -6 + 40i}, "Im")
	p.Label(p.Muted, z.Place(1), []complex128{6 + 12i, -6 + 12i, 6 + 26i}, "1")
	for _, radius := range z.view().gridRadii() {
		if z.view().isZoomedIn() && !z.Landscape {
			p.Label(p.Muted, z.Place(cmplx.Rect(radius, cmplx.Phase(z.centre))), []complex128{12i},
				"r "+numerals.Short(radius, 8))
		}
	}
}

// circleLabelsHz lists the frequencies to label, the most wanted first: eighths of the rate, or round ones.
func (z *Plane) circleLabelsHz(unit float64) (marks []float64) {
	d := z.Design
	radii, angles := z.view().visible()
	step := d.SampleRate / 8
	switch {
	case z.view().isZoomedIn() && (radii.Low > 1 || radii.High < 1): // the circle is out of view
		return nil
	case z.spread() != 0:
		marks = []float64{0, d.SampleRate / 2}
		for _, digit := range []float64{1, 2, 5} {
			for power := math.Floor(math.Log10(z.TopHz/unit)) - 1; power < math.Log10(z.TopHz/unit)+1.2; power++ {
				if hz := digit * math.Pow(10, power) * unit; hz < d.SampleRate/2 && hz > z.TopHz/12 && hz < 12*z.TopHz {
					marks = append(marks, hz)
				}
			}
		}
		return marks
	case z.view().isZoomedIn():
		step = unit * chart.DecimalStep(d.Hz(60/z.Scale())/unit)
	case d.Heard().IsReal():
		angles = chart.Between(0, math.Pi)
	default:
		angles = chart.Between(-0.8*math.Pi, math.Pi)
	}
	for n := math.Ceil(d.Hz(angles.Low)/step - 1e-9); n*step <= d.Hz(angles.High)*(1+1e-9); n++ {
		hz := n * step
		if math.Abs(hz) > d.SampleRate/2*(1+1e-9) {
			hz -= math.Copysign(d.SampleRate, hz)
		}
		marks = append(marks, hz)
	}
	return marks
}

// labelUnitCircle labels the unit circle with frequencies.
func (z *Plane) labelUnitCircle(p *draw.Pen) {
	d := z.Design
	unit, name := 1.0, numerals.Kilo
	if z.Axes.Normalised {
		unit, name = d.SampleRate/2, func(v float64) string { return chart.PlainLabel(v) + "π" }
	}
	for _, hz := range z.circleLabelsHz(unit) {
		outwards, text := cmplx.Conj(z.spread().Drawn(cmplx.Rect(1, d.Omega(hz)))), name(hz/unit)
		if !z.Axes.Normalised && (hz == 0 || z.view().isZoomedIn() && math.Abs(hz) < 1000) {
			text += " Hz"
		}
		at, side := z.view().placeDrawn(cmplx.Conj(outwards)), complex(10*real(outwards), 16*imag(outwards))
		if z.view().isZoomedIn() || z.spread() != 0 {
			p.Line(draw.Solid(p.Muted, 1), at, at+5*outwards)
		}
		if math.Abs(imag(at-z.view().placeDrawn(0))) < 1 {
			side -= 11i // off the axis
		}
		p.Label(p.Muted, at, []complex128{side, side - 12i, side + 22i, -side}, text)
	}
}

func (z *Plane) drawReflections(p *draw.Pen) {
	for _, root := range z.Reflected[:min(len(z.Reflected), 64)] {
		// Even steps in log radius take a root through the circle half way.
		from := z.Place(root)
		now := z.Place(cmplx.Rect(math.Pow(cmplx.Abs(root), 1-2*z.Travel), cmplx.Phase(root)))
		if length := cmplx.Abs(now - from); length > 9 && length < 1e6 {
			p.Arrow(draw.Dashed(p.Result, 1.8), from, now-8*(now-from)/complex(length, 0))
		}
	}
}
