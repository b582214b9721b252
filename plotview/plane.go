package plotview

import (
	"math"
	"math/cmplx"
	"slices"

	"apzexplorer/internal/present/spread"
	"apzexplorer/internal/present/tint"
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
	// TopHz spreads the plane so that this frequency lies at the top of the circle. 0 is the true plane.
	TopHz float64
	// Landscape shades the plane by path A's gain, with lines of equal phase.
	Landscape bool
	// Triangles draws the two similar triangles that keep the selected section's lengths in one ratio.
	Triangles bool

	centre  complex128 // as drawn
	reach   float64    // 0 means usualReach
	area    box
	grips   []Grip
	terrain *terrain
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

// spread is the map in use. Lengths and angles are true only on the true plane, so their overlays bring that back.
func (z *Plane) spread() spread.Map {
	if z.Geometry || z.Triangles {
		return 0
	}
	return spread.Top(z.TopHz, z.Design.SampleRate)
}

// Place returns where a point of the plane is on the figure.
func (z *Plane) Place(point complex128) complex128 { return z.placeDrawn(z.spread().Drawn(point)) }

func (z *Plane) placeDrawn(drawn complex128) complex128 {
	return z.area.middle() + cmplx.Conj(drawn-z.centre)*complex(z.Scale(), 0)
}

// PointAt is the inverse of [Plane.Place].
func (z *Plane) PointAt(at complex128) complex128 { return z.spread().True(z.drawnAt(at)) }

func (z *Plane) drawnAt(at complex128) complex128 {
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
	if !ok {
		return z.ringAt(at)
	}
	return found, ok
}

// Zoom magnifies the view about a point of the plane.
func (z *Plane) Zoom(about complex128, factor float64) {
	before := z.Scale()
	about = z.spread().Drawn(about)
	if cmplx.IsInf(about) {
		return
	}
	z.reach = max(1e-6, min(z.reach/factor, 2*model.MaxRadius))
	z.centre = about + (z.centre-about)*complex(before/z.Scale(), 0)
}

// Pan moves the plane by some units on the figure.
func (z *Plane) Pan(by complex128) { z.centre -= cmplx.Conj(by) / complex(z.Scale(), 0) }

// Fit shows the unit circle and every pole, and with an overlay the nearer zeros.
func (z *Plane) Fit() {
	z.centre, z.reach = 0, usualReach
	for _, s := range z.Design.Sections {
		if s.Kind == model.Delay {
			continue
		}
		z.reach = max(z.reach, 1.15*min(cmplx.Abs(z.spread().Drawn(s.Pole)), model.MaxRadius))
		if z.Geometry || z.Triangles { // their lines run to the zeros
			z.reach = max(z.reach, 1.2*min(1/s.Radius(), 2.5))
		}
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

func (z *Plane) legends() []string {
	switch {
	case len(z.Ghosts) > 0:
		return []string{"× pole    ○ zero    □ pole as rounded"}
	case z.Landscape:
		return []string{
			"Warm: gain above 0 dB    cool: below    lines: equal phase, every 90°", "Warm: above 0 dB    cool: below",
		}
	case z.spread() != 0:
		top := z.Axes.frequency(z.Design, z.TopHz)
		return []string{"× pole    ○ zero    spread, with " + top + " at the top", "Spread: " + top + " at the top"}
	}
	return []string{"× pole    ○ zero at 1/conj(pole)"}
}

func (z *Plane) draw(p *pen, area box) {
	z.area = area
	defer p.within(area)()
	legend := p.fitting(area.width()-18, z.legends()...)
	titleAt, legendAt := complex(area.left+9, area.top+16), complex(area.left+9, area.bottom-14)
	p.taken = append(p.taken, p.textBox(titleAt, alignLeft, "z-plane  ").inset(0, -2, -8, -2),
		p.textBox(legendAt, alignLeft, legend).inset(-3, -2, -3, -2),
		box{area.right - z.Corner, area.top, area.right, area.top + 30})
	p.avoid = z.crossesCircle
	defer func() { p.avoid = nil }()

	markers := z.markers(p)
	z.drawGround(p, markers)
	z.drawReflections(p)
	writeSums := z.drawOverlay(p)
	z.drawRings(p)
	z.drawMarkers(p, markers, z.isMoving)
	z.labelMarkers(p, markers)
	z.drawRim(p)
	z.labelAxes(p)
	for _, ghost := range z.Ghosts {
		at := z.Place(ghost)
		p.line(ink{colour: tint.Faded(p.Text, 0.7), width: 1.3}, at-9-9i, at+9-9i, at+9+9i, at-9+9i, at-9-9i)
	}
	if z.HasCursor {
		p.dot(p.Text, z.Place(cmplx.Rect(1, z.Design.Omega(z.CursorHz))), 4*p.weight)
	}
	writeSums()
	p.title(titleAt, "z-plane")
	p.backed(p.Muted, legendAt, alignLeft, legend)
	p.frame(area.inset(0.5, 0.5, 0.5, 0.5))
}

func (z *Plane) isMoving(section int) bool {
	return section == z.Selected || z.Loose != nil && section == z.Loose.Section
}

// drawGround draws what stands still in a drag: the grid, the references' roots, and the other markers.
func (z *Plane) drawGround(p *pen, markers []marker) {
	others := func() {
		z.drawReferences(p)
		z.drawMarkers(p, markers, func(section int) bool { return !z.isMoving(section) })
	}
	still := stillPart{
		scene: Scene{Design: z.Design, Hues: z.Hues, Selected: z.Selected},
		spans: [4]span{{real(z.centre), imag(z.centre)}, {float64(z.spread()), z.Scale()}, {0, z.Corner}},
	}
	still.withoutSelected()
	if z.Loose != nil {
		still.base = 1 + z.Loose.Section
	}
	switch {
	case !z.Landscape:
		p.layer(still, func() {
			z.drawGrid(p)
			others()
		})
	case isLarge(z.Design):
		z.drawGrid(p)
		p.overlay(still, others)
	default:
		z.drawGrid(p)
		others()
	}
}

func (z *Plane) crossesCircle(b box) bool {
	origin, far := z.placeDrawn(0), 0.0
	for _, corner := range b.corners() {
		far = max(far, cmplx.Abs(corner-origin))
	}
	near := cmplx.Abs(complex(max(b.left, min(real(origin), b.right)),
		max(b.top, min(imag(origin), b.bottom))) - origin)
	return near < z.Scale() && far > z.Scale()
}
