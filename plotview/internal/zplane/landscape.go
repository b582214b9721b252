package zplane

import (
	"image"
	"math"
	"math/cmplx"

	"apzexplorer/internal/compute/parallel"
	"apzexplorer/internal/present/tint"
	"apzexplorer/model"
	"apzexplorer/plotview/internal/draw"
	"apzexplorer/plotview/internal/scene"
)

// cellSize is the units between the points at which the landscape is worked out.
const cellSize = 5

// response is H at one point: ln|H|, and its phase as a point on the unit circle.
type response struct {
	logGain   float64
	direction complex128
}

func (h response) times(other response) response {
	return response{h.logGain + other.logGain, h.direction * other.direction}
}

// landscape is some sections' response at each point of a grid over the view, row by row.
type landscape struct {
	area      draw.Box
	columns   int
	points    []complex128
	responses []response
	// These are filled anew for each frame.
	withMoving []response
	picture    *image.RGBA
}

// landscapeOf is path A less the section that a drag moves.
// With 1,024 pairs, a drag has 54 frames a second when its landscape is kept, and 3 when it is not.
type landscapeOf struct {
	sections model.Cascade
	view     view
}

// sectionResponse is one section at a point. zero is its first zero, which may be loose.
func sectionResponse(s model.Section, zero, z complex128) response {
	top, bottom := 1-cmplx.Conj(s.Pole)*z, z-s.Pole
	switch {
	case s.Bypass || s.Path != model.PathA:
		return response{0, 1}
	case s.Kind == model.Delay && s.Samples == 0: // polarity alone
		return response{0, 1}.repeated(s)
	case s.Kind == model.Delay:
		power := cmplx.Log(z) * complex(float64(s.Samples), 0)
		if s.Pole == 0 {
			return response{-real(power), cmplx.Rect(1, -imag(power))}.repeated(s)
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
	above, below := scene.SquaredAbs(top)+1e-150, scene.SquaredAbs(bottom)+1e-150
	return response{
		math.Log(above/below) / 2, top * cmplx.Conj(bottom) * complex(1/math.Sqrt(above*below), 0),
	}.repeated(s)
}

func (h response) repeated(s model.Section) response {
	if s.Invert {
		h.direction = -h.direction
	}
	if s.Repeat == 1 {
		return h
	}
	n := float64(s.Repeat)
	return response{n * h.logGain, cmplx.Rect(1, n*cmplx.Phase(h.direction))}
}

// Compute implements [cache.Key].
func (k landscapeOf) Compute() landscape {
	area := k.view.area
	columns, rows := int(area.Width()/cellSize)+1, int(area.Height()/cellSize)+1
	t := landscape{
		area: area, columns: columns, points: make([]complex128, columns*rows),
		withMoving: make([]response, columns*rows), picture: image.NewRGBA(image.Rect(0, 0, columns, rows)),
	}
	t.responses = parallel.Map(len(t.points), func(i int) response {
		t.points[i] = k.view.pointAt(t.place(float64(i%columns), float64(i/columns)))
		product := response{0, 1}
		for _, s := range k.sections {
			product = product.times(sectionResponse(s, model.Mirror(s.Pole), t.points[i]))
		}
		return product
	})
	return t
}

// place is where a column and a row, which may lie between whole ones, are on the figure.
func (t *landscape) place(column, row float64) complex128 {
	a, size := t.area, t.picture.Rect.Size()
	return complex(a.Left+(column+0.5)*a.Width()/float64(size.X), a.Top+(row+0.5)*a.Height()/float64(size.Y))
}

// landscape returns that of the plane as it stands, with the moving section and any loose zero.
func (z *Plane) landscape() landscape {
	rest, moving := scene.SplitMoving(z.Scene)
	t := z.landscapeCache.Get(landscapeOf{rest.Cascade(model.PathA), z.view()})
	zero := model.Mirror(moving.Pole)
	if z.Loose != nil {
		zero = z.Loose.At
	}
	for i, point := range t.points {
		t.withMoving[i] = t.responses[i].times(sectionResponse(moving, zero, point))
	}
	t.responses = t.withMoving
	return t
}

// drawLandscape shades by |H|, and draws the lines of equal phase and the line where the gain is 0 dB.
func (z *Plane) drawLandscape(p *draw.Pen) {
	const halfLevel = 1.5 // in nepers: where a shade has half its depth
	t := z.landscape()
	for i, h := range t.responses {
		shade, depth := p.Warning, 0.0
		if h.logGain < 0 {
			shade = p.Accent
		}
		if size := math.Abs(h.logGain); size < math.MaxFloat64 {
			depth = 0.62 * size / (size + halfLevel)
		}
		draw.BlendPixel(t.picture, i, p.Panel, shade, depth)
	}
	p.Image(t.picture, z.area)
	faint := draw.Solid(tint.Faded(p.Text, 0.3), 1)
	t.contour(p, faint, true, func(h response) float64 { return imag(h.direction) })
	t.contour(p, faint, true, func(h response) float64 { return real(h.direction) })
	if z.Loose != nil { // otherwise the 0 dB line is the unit circle, which is drawn anyway
		t.contour(p, draw.Solid(p.Good, 2.4), false, func(h response) float64 { return h.logGain })
	}
	z.view().drawUnitCircle(p)
}

// contour draws where a value is 0, by marching squares. Lines of phase are left out where they crowd.
func (t *landscape) contour(p *draw.Pen, with draw.Ink, ofPhase bool, value func(response) float64) {
	responses := t.responses
	corners, steps := [4]complex128{0, 1, 1 + 1i, 1i}, [4]int{0, 1, 1 + t.columns, t.columns}
	var segments [][2]complex128
	for i := range len(responses) - t.columns - 1 {
		var values [4]float64
		for k, step := range steps {
			values[k] = value(responses[i+step])
		}
		if values[0] > 0 == (values[1] > 0) && values[1] > 0 == (values[2] > 0) && values[2] > 0 == (values[3] > 0) ||
			i%t.columns == t.columns-1 {
			continue
		}
		ends, smooth := make([]complex128, 0, 4), true
		for k, here := range values {
			next := (k + 1) % 4
			turn := responses[i+steps[k]].direction * cmplx.Conj(responses[i+steps[next]].direction)
			smooth = smooth && real(turn) > 0.7
			if here > 0 != (values[next] > 0) {
				at := corners[k] + (corners[next]-corners[k])*complex(here/(here-values[next]), 0)
				ends = append(ends, t.place(float64(i%t.columns)+real(at), float64(i/t.columns)+imag(at)))
			}
		}
		if smooth || !ofPhase {
			segments = append(segments, [2]complex128(ends))
		}
	}
	p.Segments(with, segments)
}
