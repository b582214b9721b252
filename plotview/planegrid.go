package plotview

import (
	"math"
	"math/cmplx"

	"apzexplorer/internal/present/numerals"
)

// gridRadii lists the circles of the grid. A spread plane has none, since its radii are not the poles'.
func (v view) gridRadii() (all []float64) {
	radii, _ := v.visible()
	step := 0.25
	if v.isZoomedIn() {
		step = decimalStep(90 / v.scale())
	}
	for n := math.Ceil(radii.low / step); n*step < min(radii.high, 1-step/2) && v.spread == 0; n++ {
		all = append(all, n*step)
	}
	return all
}

func (v view) drawGrid(p *pen) {
	origin, grid := v.placeDrawn(0), ink{colour: p.Grid, width: 1}
	p.fill(p.Panel, v.area)
	disc := v.drawnCircle(1)
	if _, angles := v.visible(); angles.size() < 2*math.Pi {
		disc = append(disc, origin)
	}
	p.polygon(p.Disc, disc...)
	p.line(grid, complex(v.area.left, imag(origin)), complex(v.area.right, imag(origin)))
	p.line(grid, complex(real(origin), v.area.top), complex(real(origin), v.area.bottom))
	for _, radius := range v.gridRadii() {
		p.line(grid, v.drawnCircle(radius)...)
	}
	v.drawUnitCircle(p)
}

func (v view) drawUnitCircle(p *pen) { p.line(ink{colour: p.Text, width: 1.6}, v.drawnCircle(1)...) }

// labelAxes names the true plane's axes, its unit, and when zoomed in its circles.
func (z *Plane) labelAxes(p *pen) {
	if z.spread() != 0 {
		return
	}
	origin := z.Place(0)
	p.label(p.Muted, complex(z.area.right-1, imag(origin)), []complex128{-5 + 11i, -5 - 11i}, "Re")
	p.label(p.Muted, complex(real(origin), z.area.top), []complex128{-6 + 12i, 6 + 12i, -6 + 40i}, "Im")
	p.label(p.Muted, z.Place(1), []complex128{6 + 12i, -6 + 12i, 6 + 26i}, "1")
	for _, radius := range z.view().gridRadii() {
		if z.view().isZoomedIn() && !z.Landscape {
			p.label(p.Muted, z.Place(cmplx.Rect(radius, cmplx.Phase(z.centre))), []complex128{12i},
				"r "+numerals.Short(radius, 8))
		}
	}
}

// rimMarks lists the frequencies to label, the most wanted first: eighths of the rate, or round ones.
func (z *Plane) rimMarks(unit float64) (marks []float64) {
	d := z.Design
	radii, angles := z.view().visible()
	step := d.SampleRate / 8
	switch {
	case z.view().isZoomedIn() && (radii.low > 1 || radii.high < 1): // with the circle in view, only a short arc of it is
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
		if !z.Axes.Normalised && (hz == 0 || z.view().isZoomedIn() && math.Abs(hz) < 1000) {
			text += " Hz"
		}
		at, side := z.view().placeDrawn(cmplx.Conj(outwards)), complex(10*real(outwards), 16*imag(outwards))
		if z.view().isZoomedIn() || z.spread() != 0 {
			p.line(ink{colour: p.Muted, width: 1}, at, at+5*outwards)
		}
		if math.Abs(imag(at-z.view().placeDrawn(0))) < 1 {
			side -= 11i // off the axis
		}
		p.label(p.Muted, at, []complex128{side, side - 12i, side + 22i, -side}, text)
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
