package equation

import (
	"math/cmplx"
	"slices"

	"apzexplorer/model"
	"apzexplorer/plotview/internal/chart"
	"apzexplorer/plotview/internal/draw"
	"apzexplorer/plotview/internal/scene"
)

// Form is a way to compute a section.
type Form string

// The forms. The empty one is the direct form.
const (
	FormDirect        Form = "direct"
	FormOneMultiplier Form = "one-multiplier"
	FormLattice       Form = "lattice"
)

// flow is a signal-flow graph. A node is its place on a grid, with y downwards, and is the sum of the branches
// that enter it. The drawing is made from the graph, so a test can run what is drawn.
type flow struct {
	branches []branch
	in, out  complex128
}

// branch multiplies by a gain, or delays by some samples.
type branch struct {
	from, to complex128
	gain     complex128
	samples  int
	name     string  // of its gain
	along    float64 // where its arrow is, or 0 for the middle
}

func (f *flow) wire(through ...complex128) {
	for i := 1; i < len(through); i++ {
		f.branches = append(f.branches, branch{from: through[i-1], to: through[i], gain: 1})
	}
}

func (f *flow) multiply(from, to, gain complex128, name string) *branch {
	f.branches = append(f.branches, branch{from: from, to: to, gain: gain, name: name})
	return &f.branches[len(f.branches)-1]
}

func (f *flow) delay(from, to complex128, samples int) {
	f.branches = append(f.branches, branch{from: from, to: to, gain: 1, samples: samples})
}

// newFlow draws one copy of a section. Complex coefficients have no one-multiplier form.
func newFlow(s model.Section, form Form) (f flow, title string) {
	a, step := []complex128{1, -s.Pole}, 1
	switch s.Kind {
	case model.Pair:
		_, a = s.Coefficients()
	case model.Delay:
		step = s.Samples
	case model.Real, model.Complex:
	}
	var last complex128
	switch {
	case s.Kind == model.Delay && s.Pole == 0:
		f.wire(0, 1)
		f.delay(1, 3, s.Samples)
		last, f.out, title = 3, 4.5, "a plain delay"
	case form == FormLattice:
		last, title = f.lattice(a, step), "lattice"
	case form == FormOneMultiplier && s.Kind != model.Complex:
		last, title = f.oneMultiplier(a, step), "one multiplier for each order"
	default:
		last, title = f.direct(a, step), "direct form"
	}
	if s.Invert {
		f.multiply(last, f.out, -1, "")
	} else {
		f.wire(last, f.out)
	}
	return f, title
}

func coefficientName(k int) string { return "a" + subscript(k) }

// direct is direct form II: one chain of delays, fed back on its left and forward on its right.
func (f *flow) direct(a []complex128, step int) (last complex128) {
	const back, chain, forward = 1, 3.4, 5.8
	order := len(a) - 1
	f.wire(0, back, chain)
	for k := range a {
		row := complex(0, float64(k))
		name := coefficientName(order - k)
		if imag(a[order-k]) != 0 {
			name += "*"
		} else if k == order {
			name = ""
		}
		f.multiply(chain+row, forward+row, cmplx.Conj(a[order-k]), name)
		if k > 0 {
			f.delay(chain+row-1i, chain+row, step)
			f.multiply(chain+row, back+row, -a[k], "−"+coefficientName(k))
			f.wire(back+row, back+row-1i)
			f.wire(forward+row, forward+row-1i)
		}
	}
	f.out = forward + 1.2
	return forward
}

// oneMultiplier uses the mirror: each coefficient multiplies the difference of an input and an output.
func (f *flow) oneMultiplier(a []complex128, step int) (last complex128) {
	const inputs, outputs = 1, 6.4
	order := len(a) - 1
	bottom := complex(0, float64(order))
	f.wire(0, inputs)
	sums := []complex128{inputs + bottom}
	for k := order - 1; k >= 0; k-- {
		row, column := complex(0, float64(k)), complex(2.3+2*float64(order-1-k), 0)
		f.delay(inputs+row, inputs+row+1i, step)
		f.delay(outputs+row+1i, outputs+row, step)
		f.wire(inputs+row, column+row)
		f.multiply(outputs+row, column+row, -1, "").along = 0.2
		f.multiply(column+row, column+bottom, a[order-k], coefficientName(order-k)).along = 1 - 0.5/float64(order-k)
		sums = append(sums, column+bottom)
	}
	f.wire(append(sums, outputs+bottom)...)
	f.out = outputs + bottom + 1.2
	return outputs + bottom
}

// lattice is Gray and Markel's (1973), with two multipliers for each order.
func (f *flow) lattice(a []complex128, step int) (last complex128) {
	const low, width = 2i, 3.4
	reflections := a[1:]
	if len(a) == 3 {
		reflections = []complex128{a[1] / (1 + a[2]), a[2]}
	}
	top, left := complex(0, 0), complex(1, 0)
	for m, k := range slices.Backward(reflections) {
		right, name := left+1.6, "k"+subscript(m+1)
		f.wire(top, left, right)
		f.wire(right+low, left+low)
		f.multiply(right+low, left, -k, "−"+name).along = 0.25
		if imag(k) != 0 {
			name += "*"
		}
		f.multiply(right, left+low, cmplx.Conj(k), name).along = 0.25
		f.delay(left+width+low, right+low, step)
		top, left = right, left+width
	}
	f.wire(top, left, left+low)
	f.out = low
	return 1 + low
}

func (e *Equation) drawFlow(p *draw.Pen, area draw.Box) (title string) {
	if e.Selected < 0 || e.Selected >= len(e.Design.Sections) {
		p.WriteParagraph(area, "Select a section to see how it is computed.")
		return "Signal flow"
	}
	f, title := newFlow(e.Design.Sections[e.Selected], e.Form)
	x, y := chart.EmptySpan, chart.EmptySpan
	entering := map[complex128]int{}
	for _, b := range f.branches {
		x, y = x.Including(real(b.from), real(b.to)), y.Including(imag(b.from), imag(b.to))
		entering[b.to]++
	}
	room := area.Inset(46, 26, 46, 18)
	across, down := min(room.Width()/x.Size(), 130), min(room.Height()/max(y.Size(), 1), 130)
	defer p.ScaleText(max(1, min(across/80, down/55, 1.5)))()
	place := func(node complex128) complex128 {
		return room.Middle() + complex((real(node)-(x.Low+x.High)/2)*across, (imag(node)-(y.Low+y.High)/2)*down)
	}
	for _, b := range f.branches {
		p.Line(draw.Thin(p.Text), place(b.from), place(b.to))
		p.DrawnLines = append(p.DrawnLines, [2]complex128{place(b.from), place(b.to)})
	}
	for _, b := range f.branches {
		switch at := place(b.to); {
		case entering[b.to] > 1:
			drawAdder(p, at)
			p.Reserve(at, 8)
		case b.to != f.out:
			p.Dot(p.Text, at, 2.6)
		}
	}
	p.Label(p.Text, place(f.in), []complex128{-6}, "x[n]")
	p.Label(p.Text, place(f.out), []complex128{complex(12*(real(f.out)-(x.Low+x.High)/2)/x.Size()*2, 0)}, "y[n]")
	for _, b := range f.branches {
		e.drawBranch(p, b, place(b.from), place(b.to))
	}
	return "Signal flow of " + sectionName(e.Selected) + ": " + title
}

// drawBranch draws a box for a delay, a triangle for a gain, and for a plain wire only its direction.
func (e *Equation) drawBranch(p *draw.Pen, b branch, from, to complex128) {
	along := b.along
	if along == 0 {
		along = 0.5
	}
	at, direction := from+(to-from)*complex(along, 0), (to-from)/complex(cmplx.Abs(to-from), 0)
	switch {
	case b.samples > 0:
		text := "z⁻" + superscript(b.samples)
		frame := p.TextBox(at, draw.AlignCentre, text).Inset(-5, -3, -5, -3)
		p.Fill(p.Panel, frame)
		p.Outline(draw.Thin(p.Text), frame)
		p.Write(p.Text, at, draw.AlignCentre, text)
		p.Occupied = append(p.Occupied, frame)
	case b.gain == 1 && b.name == "":
		p.Polygon(p.Text, draw.Arrowhead(at+4*direction, direction, 7)...)
	default:
		colour, text := scene.Hue(p, e.Scene, e.Selected), valueText(b.gain)
		if b.name != "" {
			text = b.name + " = " + text
		}
		p.Polygon(colour, draw.Arrowhead(at+8*direction, direction, 15)...)
		lift := complex(0, 10+7*p.TextScale)
		p.Label(colour, at, []complex128{-lift, 13, lift, -13, 13 - lift/2, 13 + lift/2}, text)
	}
}
