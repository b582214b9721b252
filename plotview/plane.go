package plotview

import (
	"math"
	"math/cmplx"
	"slices"

	"apzexplorer/internal/numerals"
	"apzexplorer/internal/tint"
	"apzexplorer/model"
)

const (
	// grabReach is how near the pointer must be to take hold of something.
	grabReach = 14.0
	// usualReach is how far the default view sees from the origin, along its shorter side.
	usualReach = 1.5
)

// Plane is the z-plane of a scene.
type Plane struct {
	Scene
	Axes Axes
	// Geometry draws the vectors from each pole and zero to the cursor.
	Geometry bool
	// Ghosts are poles as an export's target will have them.
	Ghosts []complex128
	// Reflected are a reference's roots that went to their mirrors, and Travel is how far they have got, from 0 to 1.
	Reflected []complex128
	Travel    float64
	// Corner is room kept free at the top right, for the window's buttons.
	Corner float64

	centre complex128
	reach  float64 // 0 means usualReach
	area   box
	grips  []Grip
}

// Grip is a marker that can be taken hold of.
type Grip struct {
	Section         int
	Zero, Conjugate bool
	// Z is where the marker is drawn, which for the arrow of a zero out of view is at the edge.
	Z complex128
}

// Scale is the number of units that make a length of 1 on the plane.
func (z *Plane) Scale() float64 {
	if z.reach == 0 {
		z.reach = usualReach
	}
	return max(1, min(z.area.width(), z.area.height())) / 2 / z.reach
}

// Place returns where a point of the plane is on the figure.
func (z *Plane) Place(point complex128) complex128 {
	return z.area.middle() + cmplx.Conj(point-z.centre)*complex(z.Scale(), 0)
}

// PointAt is the inverse of [Plane.Place].
func (z *Plane) PointAt(at complex128) complex128 {
	return z.centre + cmplx.Conj(at-z.area.middle())/complex(z.Scale(), 0)
}

// GripAt finds the marker at a place. The selected section, and then a pole, wins a near tie.
func (z *Plane) GripAt(at complex128) (found Grip, ok bool) {
	best := math.Inf(1)
	for _, grip := range z.grips {
		distance := cmplx.Abs(z.Place(grip.Z) - at)
		score := distance
		if grip.Section != z.Selected {
			score += 2
		}
		if grip.Zero {
			score += 2
		}
		if distance < grabReach && score < best {
			found, ok, best = grip, true, score
		}
	}
	return found, ok
}

// Zoom magnifies the view about a point of the plane.
func (z *Plane) Zoom(about complex128, factor float64) {
	before := z.Scale()
	z.reach = max(1e-6, min(z.reach/factor, 2*model.MaxRadius))
	z.centre = about + (z.centre-about)*complex(before/z.Scale(), 0)
}

// Pan moves the plane by some units on the figure.
func (z *Plane) Pan(by complex128) { z.centre -= cmplx.Conj(by) / complex(z.Scale(), 0) }

// Fit shows the unit circle and every pole.
func (z *Plane) Fit() {
	z.centre, z.reach = 0, usualReach
	for _, s := range z.Design.Sections {
		z.reach = max(z.reach, 1.15*s.Radius())
	}
	for _, root := range z.Reflected {
		z.reach = max(z.reach, min(1.15*cmplx.Abs(root), 4))
	}
}

// FitGhosts zooms in on the ghost that is furthest from any pole, for its distance from the circle.
func (z *Plane) FitGhosts() {
	z.Fit()
	poles, worst := slices.Compact(z.Design.Heard().Poles()), 0.01
	for _, ghost := range z.Ghosts[:min(len(z.Ghosts), 256)] {
		var nearest complex128
		gap := math.Inf(1)
		for _, pole := range poles {
			if d := cmplx.Abs(pole - ghost); d < gap {
				nearest, gap = pole, d
			}
		}
		room := max(math.Abs(1-cmplx.Abs(nearest)), 1e-9)
		if len(poles) > 0 && gap/room > worst {
			worst, z.centre, z.reach = gap/room, (nearest+ghost)/2, min(2*max(gap, room), usualReach)
		}
	}
}

func (z *Plane) draw(p *pen, area box) {
	z.area = area
	defer p.within(area)()
	legend := "× pole    ○ zero at 1/conj(pole)"
	if len(z.Ghosts) > 0 {
		legend = "× pole    ○ zero    □ pole as rounded"
	}
	titleAt, legendAt := complex(area.left+9, area.top+16), complex(area.left+9, area.bottom-14)
	p.taken = append(p.taken[:0], p.textBox(titleAt, alignLeft, "z-plane  "), p.textBox(legendAt, alignLeft, legend),
		box{area.right - z.Corner, area.top, area.right, area.top + 30})

	p.avoid = z.crossesCircle
	defer func() { p.avoid = nil }()

	if z.zoomedIn() { // its grid has labels, which others must keep clear of
		z.drawGrid(p)
	} else {
		p.layer(stillPart{spans: [4]span{{real(z.centre), imag(z.centre)}, {0, z.Scale()}}}, func() { z.drawGrid(p) })
	}
	z.drawReference(p)
	markers := z.markers(p)
	if z.Geometry && z.HasCursor {
		defer z.drawGeometry(p)()
	}
	z.drawRim(p)
	z.drawMarkers(p, markers)
	for _, ghost := range z.Ghosts {
		at := z.Place(ghost)
		p.line(ink{colour: tint.Faded(p.Text, 0.7), width: 1.3}, at-9-9i, at+9-9i, at+9+9i, at-9+9i, at-9-9i)
	}
	if z.HasCursor {
		p.dot(p.Text, z.Place(cmplx.Rect(1, z.Design.Omega(z.CursorHz))), 4*p.weight)
	}
	p.title(titleAt, "z-plane")
	p.backed(p.Muted, legendAt, alignLeft, legend)
	p.frame(area.inset(0.5, 0.5, 0.5, 0.5))
}

func (z *Plane) crossesCircle(b box) bool {
	origin, far := z.Place(0), 0.0
	for _, corner := range b.corners() {
		far = max(far, cmplx.Abs(corner-origin))
	}
	near := cmplx.Abs(complex(max(b.left, min(real(origin), b.right)),
		max(b.top, min(imag(origin), b.bottom))) - origin)
	return near < z.Scale() && far > z.Scale()
}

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

func (z *Plane) drawGrid(p *pen) {
	p.fill(p.Panel, z.area)
	radii, angles := z.seen()
	origin, grid := z.Place(0), ink{colour: p.Grid, width: 1}
	circle := func(radius float64) []complex128 { return arc(origin, radius*z.Scale(), angles.low, angles.high) }
	disc := circle(1)
	if angles.size() < 2*math.Pi {
		disc = append(disc, origin)
	}
	p.polygon(p.Disc, disc...)
	step := 0.25
	if z.zoomedIn() {
		step = decimalStep(90 / z.Scale())
	}
	for n := math.Ceil(radii.low / step); n*step < min(radii.high, 1-step/2); n++ {
		p.line(grid, circle(n*step)...)
		if z.zoomedIn() {
			p.label(p.Muted, z.Place(cmplx.Rect(n*step, cmplx.Phase(z.centre))), []complex128{12i},
				"r "+numerals.Short(n*step, 8))
		}
	}
	p.line(grid, complex(z.area.left, imag(origin)), complex(z.area.right, imag(origin)))
	p.line(grid, complex(real(origin), z.area.top), complex(real(origin), z.area.bottom))
	p.line(ink{colour: p.Text, width: 1.6}, circle(1)...)
}

// drawRim labels the unit circle with frequencies: eighths of the rate, or round ones when zoomed in.
func (z *Plane) drawRim(p *pen) {
	d := z.Design
	unit, name := 1.0, numerals.Kilo
	if z.Axes.Normalised {
		unit, name = d.SampleRate/2, func(v float64) string { return plainLabel(v) + "π" }
	}
	step, angles := d.SampleRate/8, span{0, math.Pi}
	if z.zoomedIn() {
		var radii span
		radii, angles = z.seen()
		if radii.low > 1 || radii.high < 1 { // with the circle in view, only a short arc of it is
			return
		}
		step = unit * decimalStep(d.Hz(60/z.Scale())/unit)
	} else if !d.Heard().IsReal() {
		angles.low = -0.8 * math.Pi
	}
	for n := math.Ceil(d.Hz(angles.low)/step - 1e-9); n*step <= d.Hz(angles.high)*(1+1e-9); n++ {
		hz := n * step
		if math.Abs(hz) > d.SampleRate/2*(1+1e-9) {
			hz -= math.Copysign(d.SampleRate, hz)
		}
		outwards, text := cmplx.Rect(1, -d.Omega(hz)), name(hz/unit)
		if !z.Axes.Normalised && (n == 0 || z.zoomedIn() && math.Abs(hz) < 1000) {
			text += " Hz"
		}
		at, side := z.Place(cmplx.Conj(outwards)), complex(10*real(outwards), 16*imag(outwards))
		if z.zoomedIn() {
			p.line(ink{colour: p.Muted, width: 1}, at, at+5*outwards)
		}
		if math.Abs(imag(at-z.Place(0))) < 1 {
			side -= 11i // off the axis
		}
		p.label(p.Muted, at, []complex128{side, side - 12i, side + 22i}, text)
	}
}

func (z *Plane) drawReference(p *pen) {
	if z.Design.Reference == nil {
		return
	}
	grey := ink{colour: p.Muted, width: 1.4}
	zeros, poles := z.Design.Reference.Roots(z.Design.SampleRate)
	for _, zero := range slices.Compact(zeros) {
		p.ring(grey, z.Place(zero), 4.5)
	}
	for _, pole := range slices.Compact(poles) {
		p.cross(grey, z.Place(pole), 4)
	}
	for _, root := range z.Reflected {
		// Even steps in log radius take a root through the circle half way.
		from := z.Place(root)
		now := z.Place(cmplx.Rect(math.Pow(cmplx.Abs(root), 1-2*z.Travel), cmplx.Phase(root)))
		if length := cmplx.Abs(now - from); length > 1 {
			direction := (now - from) / complex(length, 0)
			p.line(ink{p.Result, 1.8, dashed}, from, now-8*direction)
			p.polygon(p.Result, arrowhead(now-8*direction, direction, 11)...)
		}
	}
}
