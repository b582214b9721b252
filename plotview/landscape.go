package plotview

import (
	"image"
	"image/color"
	"math"
	"math/cmplx"
	"slices"

	"apzexplorer/internal/present/spread"
	"apzexplorer/internal/present/tint"
	"apzexplorer/model"
)

// cellSize is the units between the points at which the landscape is worked out.
const cellSize = 5

// height is H at one point: ln|H|, and its phase as a point on the unit circle.
type height struct {
	level float64
	turn  complex128
}

// terrain is path A over the view, kept from frame to frame: see soleChange.
type terrain struct {
	design  model.Design
	view    terrainView
	columns int
	points  []complex128
	whole   []height
	// rest is the whole without the section at the index moving, and now is that with it as it stands.
	rest, now []height
	moving    int
	picture   *image.RGBA
}

type terrainView struct {
	area   box
	centre complex128
	scale  float64
	spread spread.Map
}

// factor is one section at a point. zero is its first zero, which may be loose.
func factor(s model.Section, zero, z complex128) height {
	top, bottom := 1-cmplx.Conj(s.Pole)*z, z-s.Pole
	switch {
	case s.Bypass || s.Path != model.PathA:
		return height{0, 1}
	case s.Kind == model.Delay:
		power := cmplx.Log(z) * complex(float64(s.Samples), 0)
		if s.Pole == 0 {
			return height{-real(power), cmplx.Rect(1, -imag(power))}.repeated(s)
		}
		w := cmplx.Rect(math.Exp(max(-50, min(real(power), 50))), imag(power))
		top, bottom = 1-s.Pole*w, w-s.Pole
	case s.Pole == 0 && s.Kind == model.Pair:
		bottom = z * z
	case s.Pole == 0:
	case s.Kind == model.Pair:
		top = s.Pole * cmplx.Conj(s.Pole) * (z - zero) * (z - cmplx.Conj(zero))
		bottom *= z - cmplx.Conj(s.Pole)
	default:
		top = cmplx.Conj(s.Pole) * (zero - z)
	}
	above, below := power(top)+1e-150, power(bottom)+1e-150
	return height{
		math.Log(above/below) / 2, top * cmplx.Conj(bottom) * complex(1/math.Sqrt(above*below), 0),
	}.repeated(s)
}

func power(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

func (h height) repeated(s model.Section) height {
	if s.Invert {
		h.turn = -h.turn
	}
	if s.Repeat == 1 {
		return h
	}
	n := float64(s.Repeat)
	return height{n * h.level, cmplx.Rect(1, n*cmplx.Phase(h.turn))}
}

func (z *Plane) newTerrain(view terrainView) *terrain {
	columns, rows := int(z.area.width()/cellSize)+1, int(z.area.height()/cellSize)+1
	t := &terrain{
		design: z.Design, view: view, columns: columns, moving: noChange, points: make([]complex128, columns*rows),
		picture: image.NewRGBA(image.Rect(0, 0, columns, rows)),
	}
	t.design.Sections = slices.Clone(z.Design.Sections)
	t.whole = make([]height, len(t.points))
	t.rest = make([]height, len(t.points))
	t.now = make([]height, len(t.points))
	inParts(len(t.points), func(i int) {
		t.points[i] = z.PointAt(t.place(float64(i%columns), float64(i/columns)))
		t.whole[i] = height{0, 1}
		for _, s := range t.design.Sections {
			one := factor(s, model.Mirror(s.Pole), t.points[i])
			t.whole[i] = height{t.whole[i].level + one.level, t.whole[i].turn * one.turn}
		}
	})
	return t
}

// place is where a column and a row, which may lie between whole ones, are on the figure.
func (t *terrain) place(column, row float64) complex128 {
	a, size := t.view.area, t.picture.Rect.Size()
	return complex(a.left+(column+0.5)*a.width()/float64(size.X), a.top+(row+0.5)*a.height()/float64(size.Y))
}

// heights returns the landscape of the plane as it stands.
func (z *Plane) heights() []height {
	view := terrainView{z.area, z.centre, z.Scale(), z.spread()}
	moving, usable := noChange, z.terrain != nil && z.terrain.view == view
	if usable {
		moving, usable = soleChange(z.terrain.design, z.Design)
	}
	if !usable || z.Loose != nil && moving != noChange && moving != z.Loose.Section {
		z.terrain, moving = z.newTerrain(view), noChange
	}
	if z.Loose != nil {
		moving = z.Loose.Section
	}
	t := z.terrain
	if moving == noChange {
		return t.whole
	}
	if t.moving != moving {
		t.moving = moving
		old := t.design.Sections[moving]
		for i, point := range t.points {
			one := factor(old, model.Mirror(old.Pole), point)
			t.rest[i] = height{t.whole[i].level - one.level, t.whole[i].turn * cmplx.Conj(one.turn)}
		}
	}
	s, zero := z.Design.Sections[moving], z.zero(moving)
	for i, point := range t.points {
		one := factor(s, zero, point)
		t.now[i] = height{t.rest[i].level + one.level, t.rest[i].turn * one.turn}
	}
	return t.now
}

// drawLandscape shades by |H|, and draws the lines of equal phase and the shore, where the gain is 0 dB.
func (z *Plane) drawLandscape(p *pen) {
	const halfLevel = 1.5 // in nepers: where a shade has half its depth
	heights, t := z.heights(), z.terrain
	for i, h := range heights {
		shade, depth := p.Warning, 0.0
		if h.level < 0 {
			shade = p.Accent
		}
		if size := math.Abs(h.level); size < math.MaxFloat64 {
			depth = 0.62 * size / (size + halfLevel)
		}
		setPixel(t.picture, i, p.Panel, shade, depth)
	}
	p.image(t.picture, z.area)
	faint := ink{colour: tint.Faded(p.Text, 0.3), width: 1}
	t.contour(p, faint, heights, true, func(h height) float64 { return imag(h.turn) })
	t.contour(p, faint, heights, true, func(h height) float64 { return real(h.turn) })
	if z.Loose != nil { // otherwise the shore is the unit circle, which is drawn anyway
		t.contour(p, ink{colour: p.Good, width: 2.4}, heights, false, func(h height) float64 { return h.level })
	}
}

// setPixel blends two colours into the pixel at an index.
func setPixel(picture *image.RGBA, index int, from, to color.NRGBA, share float64) {
	mix := func(a, b uint8) uint8 { return uint8(float64(a) + share*(float64(b)-float64(a))) }
	pixel := picture.Pix[4*index:][:4]
	pixel[0], pixel[1], pixel[2], pixel[3] = mix(from.R, to.R), mix(from.G, to.G), mix(from.B, to.B), 255
}

// contour draws where a value is 0, by marching squares. Lines of phase are left out where they crowd.
func (t *terrain) contour(p *pen, with ink, heights []height, ofPhase bool, value func(height) float64) {
	corners, steps := [4]complex128{0, 1, 1 + 1i, 1i}, [4]int{0, 1, 1 + t.columns, t.columns}
	var segments [][2]complex128
	for i := range len(heights) - t.columns - 1 {
		var values [4]float64
		for k, step := range steps {
			values[k] = value(heights[i+step])
		}
		if values[0] > 0 == (values[1] > 0) && values[1] > 0 == (values[2] > 0) && values[2] > 0 == (values[3] > 0) ||
			i%t.columns == t.columns-1 {
			continue
		}
		ends, smooth := make([]complex128, 0, 4), true
		for k, here := range values {
			next := (k + 1) % 4
			smooth = smooth && real(heights[i+steps[k]].turn*cmplx.Conj(heights[i+steps[next]].turn)) > 0.7
			if here > 0 != (values[next] > 0) {
				at := corners[k] + (corners[next]-corners[k])*complex(here/(here-values[next]), 0)
				ends = append(ends, t.place(float64(i%t.columns)+real(at), float64(i/t.columns)+imag(at)))
			}
		}
		if smooth || !ofPhase {
			segments = append(segments, [2]complex128(ends))
		}
	}
	p.segments(with, segments)
}
