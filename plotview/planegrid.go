package plotview

import (
	"math"
	"math/cmplx"
	"slices"

	"apzexplorer/internal/present/numerals"
	"apzexplorer/model"
)

// seen returns the radii and the angles that the view covers.
func (z *Plane) seen() (radii, angles span) {
	diagonal, away := math.Hypot(z.area.width(), z.area.height())/2/z.Scale(), cmplx.Abs(z.centre)
	radii, angles = span{max(0, away-diagonal), away + diagonal}, span{-math.Pi, math.Pi}
	if away > diagonal {
		half := math.Asin(diagonal / away)
		angles = span{cmplx.Phase(z.centre) - half, cmplx.Phase(z.centre) + half}
	}
	return radii, angles
}

func (z *Plane) zoomedIn() bool { return z.reach < 0.5 }

// gridRadii lists the circles of the grid. A spread plane has none, since its radii are not the poles'.
func (z *Plane) gridRadii() (all []float64) {
	radii, _ := z.seen()
	step := 0.25
	if z.zoomedIn() {
		step = decimalStep(90 / z.Scale())
	}
	for n := math.Ceil(radii.low / step); n*step < min(radii.high, 1-step/2) && z.spread() == 0 && !z.Landscape; n++ {
		all = append(all, n*step)
	}
	return all
}

func (z *Plane) drawGrid(p *pen) {
	_, angles := z.seen()
	origin, grid := z.placeDrawn(0), ink{colour: p.Grid, width: 1}
	circle := func(radius float64) []complex128 { return arc(origin, radius*z.Scale(), angles.low, angles.high) }
	if z.Landscape {
		z.drawLandscape(p)
	} else {
		p.fill(p.Panel, z.area)
		disc := circle(1)
		if angles.size() < 2*math.Pi {
			disc = append(disc, origin)
		}
		p.polygon(p.Disc, disc...)
		p.line(grid, complex(z.area.left, imag(origin)), complex(z.area.right, imag(origin)))
		p.line(grid, complex(real(origin), z.area.top), complex(real(origin), z.area.bottom))
	}
	for _, radius := range z.gridRadii() {
		p.line(grid, circle(radius)...)
	}
	p.line(ink{colour: p.Text, width: 1.6}, circle(1)...)
}

// labelAxes names the true plane's axes, its unit, and when zoomed in its circles.
func (z *Plane) labelAxes(p *pen) {
	if z.spread() != 0 {
		return
	}
	origin := z.Place(0)
	p.label(p.Muted, complex(z.area.right-1, imag(origin)), []complex128{-5 + 11i, -5 - 11i}, "Re")
	p.label(p.Muted, complex(real(origin), z.area.top), []complex128{-6 + 12i, 6 + 12i, -6 + 40i}, "Im")
	p.label(p.Muted, z.Place(1), []complex128{6 + 12i, -6 + 12i, 6 + 26i}, "1")
	for _, radius := range z.gridRadii() {
		if z.zoomedIn() {
			p.label(p.Muted, z.Place(cmplx.Rect(radius, cmplx.Phase(z.centre))), []complex128{12i},
				"r "+numerals.Short(radius, 8))
		}
	}
}

// rimMarks lists the frequencies to label, the most wanted first: eighths of the rate, or round ones.
func (z *Plane) rimMarks(unit float64) (marks []float64) {
	d := z.Design
	radii, angles := z.seen()
	step := d.SampleRate / 8
	switch {
	case z.zoomedIn() && (radii.low > 1 || radii.high < 1): // with the circle in view, only a short arc of it is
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
	case z.zoomedIn():
		step = unit * decimalStep(d.Hz(60/z.Scale())/unit)
	case d.Heard().IsReal():
		angles = span{0, math.Pi}
	default:
		angles = span{-0.8 * math.Pi, math.Pi}
	}
	for n := math.Ceil(d.Hz(angles.low)/step - 1e-9); n*step <= d.Hz(angles.high)*(1+1e-9); n++ {
		hz := n * step
		if math.Abs(hz) > d.SampleRate/2*(1+1e-9) {
			hz -= math.Copysign(d.SampleRate, hz)
		}
		marks = append(marks, hz)
	}
	return marks
}

// drawRim labels the unit circle with frequencies.
func (z *Plane) drawRim(p *pen) {
	d := z.Design
	unit, name := 1.0, numerals.Kilo
	if z.Axes.Normalised {
		unit, name = d.SampleRate/2, func(v float64) string { return plainLabel(v) + "π" }
	}
	for _, hz := range z.rimMarks(unit) {
		outwards, text := cmplx.Conj(z.spread().Drawn(cmplx.Rect(1, d.Omega(hz)))), name(hz/unit)
		if !z.Axes.Normalised && (hz == 0 || z.zoomedIn() && math.Abs(hz) < 1000) {
			text += " Hz"
		}
		at, side := z.placeDrawn(cmplx.Conj(outwards)), complex(10*real(outwards), 16*imag(outwards))
		if z.zoomedIn() || z.spread() != 0 {
			p.line(ink{colour: p.Muted, width: 1}, at, at+5*outwards)
		}
		if math.Abs(imag(at-z.placeDrawn(0))) < 1 {
			side -= 11i // off the axis
		}
		p.label(p.Muted, at, []complex128{side, side - 12i, side + 22i, -side}, text)
	}
}

func (z *Plane) drawReferences(p *pen) {
	grey := ink{colour: p.Muted, width: 1.4}
	for _, ref := range []*model.Reference{z.Design.Reference, z.Design.ReferenceB} {
		if ref == nil {
			continue
		}
		zeros, poles := ref.Roots(z.Design.SampleRate)
		for _, zero := range slices.Compact(zeros) {
			p.ring(grey, z.Place(zero), 4.5)
		}
		for _, pole := range slices.Compact(poles) {
			p.cross(grey, z.Place(pole), 4)
		}
	}
}

func (z *Plane) drawReflections(p *pen) {
	for _, root := range z.Reflected[:min(len(z.Reflected), 64)] {
		// Even steps in log radius take a root through the circle half way.
		from := z.Place(root)
		now := z.Place(cmplx.Rect(math.Pow(cmplx.Abs(root), 1-2*z.Travel), cmplx.Phase(root)))
		if length := cmplx.Abs(now - from); length > 9 && length < 1e6 {
			p.arrow(ink{p.Result, 1.8, dashed}, from, now-8*(now-from)/complex(length, 0))
		}
	}
}
