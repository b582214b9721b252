package plotview

import (
	"image"
	"image/color"
	"math"
	"math/cmplx"

	"apzexplorer/internal/compute/parallel"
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

func (h height) times(other height) height { return height{h.level + other.level, h.turn * other.turn} }

// terrain is some sections' response at each point of a grid over the view, row by row.
type terrain struct {
	area    box
	columns int
	points  []complex128
	heights []height
	// These are filled anew for each frame.
	withMoving []height
	picture    *image.RGBA
}

// terrainOf is path A less the section that a drag moves.
// With 1,024 pairs, a drag has 54 frames a second when its terrain is kept, and 3 when it is not.
type terrainOf struct {
	sections model.Cascade
	view     view
}

// factor is one section at a point. zero is its first zero, which may be loose.
func factor(s model.Section, zero, z complex128) height {
	top, bottom := 1-cmplx.Conj(s.Pole)*z, z-s.Pole
	switch {
	case s.Bypass || s.Path != model.PathA:
		return height{0, 1}
	case s.Kind == model.Delay && s.Samples == 0: // polarity alone
		return height{0, 1}.repeated(s)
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

// Compute implements [cache.Key].
func (k terrainOf) Compute() terrain {
	area := k.view.area
	columns, rows := int(area.width()/cellSize)+1, int(area.height()/cellSize)+1
	t := terrain{
		area: area, columns: columns, points: make([]complex128, columns*rows),
		withMoving: make([]height, columns*rows), picture: image.NewRGBA(image.Rect(0, 0, columns, rows)),
	}
	t.heights = parallel.Map(len(t.points), func(i int) height {
		t.points[i] = k.view.pointAt(t.place(float64(i%columns), float64(i/columns)))
		product := height{0, 1}
		for _, s := range k.sections {
			product = product.times(factor(s, model.Mirror(s.Pole), t.points[i]))
		}
		return product
	})
	return t
}

// place is where a column and a row, which may lie between whole ones, are on the figure.
func (t *terrain) place(column, row float64) complex128 {
	a, size := t.area, t.picture.Rect.Size()
	return complex(a.left+(column+0.5)*a.width()/float64(size.X), a.top+(row+0.5)*a.height()/float64(size.Y))
}

// terrain returns that of the plane as it stands, with the moving section and any loose zero.
func (z *Plane) terrain() terrain {
	rest, moving := splitMoving(z.Scene)
	t := z.terrainCache.Get(terrainOf{rest.Cascade(model.PathA), z.view()})
	zero := model.Mirror(moving.Pole)
	if z.Loose != nil {
		zero = z.Loose.At
	}
	for i, point := range t.points {
		t.withMoving[i] = t.heights[i].times(factor(moving, zero, point))
	}
	t.heights = t.withMoving
	return t
}

// drawLandscape shades by |H|, and draws the lines of equal phase and the shore, where the gain is 0 dB.
func (z *Plane) drawLandscape(p *pen) {
	const halfLevel = 1.5 // in nepers: where a shade has half its depth
	t := z.terrain()
	for i, h := range t.heights {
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
	t.contour(p, faint, true, func(h height) float64 { return imag(h.turn) })
	t.contour(p, faint, true, func(h height) float64 { return real(h.turn) })
	if z.Loose != nil { // otherwise the shore is the unit circle, which is drawn anyway
		t.contour(p, ink{colour: p.Good, width: 2.4}, false, func(h height) float64 { return h.level })
	}
	z.view().drawUnitCircle(p)
}

// setPixel blends two colours into the pixel at an index.
func setPixel(picture *image.RGBA, index int, from, to color.NRGBA, share float64) {
	mix := func(a, b uint8) uint8 { return uint8(float64(a) + share*(float64(b)-float64(a))) }
	pixel := picture.Pix[4*index:][:4]
	pixel[0], pixel[1], pixel[2], pixel[3] = mix(from.R, to.R), mix(from.G, to.G), mix(from.B, to.B), 255
}

// contour draws where a value is 0, by marching squares. Lines of phase are left out where they crowd.
func (t *terrain) contour(p *pen, with ink, ofPhase bool, value func(height) float64) {
	heights := t.heights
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
