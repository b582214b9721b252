package plotview

import (
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"apzexplorer/internal/numerals"
	"apzexplorer/model"
)

// vector runs from a root to the cursor.
type vector struct {
	section int
	root    complex128
	zero    bool
}

func angle(rad float64) string { return numerals.Fixed(degrees(rad), 0) + "°" }

// drawGeometry shows why the magnitude is flat. H is a constant times the vectors from the zeros
// to the cursor, over the vectors from the poles: their lengths keep one ratio, and their angles make the phase.
// It returns what writes the sums, to be called once all else is drawn.
func (z *Plane) drawGeometry(p *pen) (writeSums func()) {
	d := z.Design
	cursor := cmplx.Rect(1, d.Omega(z.CursorHz))
	logRatio, constantRad := 0.0, 0.0
	var angles [2]float64 // of the zeros' vectors and of the poles'
	var vectors []vector
	for index, s := range d.Sections {
		if s.Bypass || s.Path != model.PathA {
			continue
		}
		n := float64(s.Repeat)
		if s.Invert {
			constantRad += n * math.Pi
		}
		for i, pole := range s.Poles() {
			zero := z.zero(index)
			if i == 1 {
				zero = cmplx.Conj(zero)
			}
			vectors = append(vectors, vector{index, pole, false})
			logRatio -= n * math.Log(cmplx.Abs(cursor-pole))
			angles[1] += n * cmplx.Phase(cursor-pole)
			if !cmplx.IsInf(zero) {
				vectors = append(vectors, vector{index, zero, true})
				logRatio += n * math.Log(cmplx.Abs(cursor-zero))
				angles[0] += n * cmplx.Phase(cursor-zero)
				constantRad += n * cmplx.Phase(-cmplx.Conj(pole))
			}
		}
	}
	constantRad = math.Remainder(constantRad, 2*math.Pi)
	sum := "Angles: zeros " + angle(angles[0]) + " − poles " + angle(angles[1])
	if math.Abs(constantRad) > 1e-9 {
		sum += " + fixed " + angle(constantRad)
	}
	total := angles[0] - angles[1] + constantRad
	sum += " = " + angle(total)
	if z.Loose == nil {
		if phase := d.Cascade(model.PathA).At(d.Omega(z.CursorHz)).PhaseRad; math.Abs(phase-total) > 1 {
			sum += " ≡ " + angle(phase)
		}
	}
	lines := []string{"Lengths: zeros ÷ poles = " + numerals.Digits(math.Exp(logRatio), 4), p.fitting(z.area.width()-18,
		sum, strings.TrimPrefix(sum, "Angles: "),
		strings.NewReplacer("zeros ", "", "poles ", "", "fixed ", "").Replace(sum))}
	at := func(i int) complex128 { return complex(z.area.left+9, z.area.bottom-50+17*float64(i)) }
	for i, line := range lines {
		p.taken = append(p.taken, p.textBox(at(i), alignLeft, line).inset(-3, -1.5, -30, -1.5))
	}
	z.drawVectors(p, vectors, cursor)
	return func() {
		for i, line := range lines {
			p.backed(p.Text, at(i), alignLeft, line)
		}
	}
}

// drawVectors keeps to the selected section's when all of them would be a thicket.
func (z *Plane) drawVectors(p *pen, vectors []vector, cursor complex128) {
	if len(vectors) > 16 {
		vectors = slices.DeleteFunc(vectors, func(v vector) bool { return v.section != z.Selected })
	}
	for _, v := range vectors {
		with := thin(z.hue(p, v.section))
		if v.zero {
			with.dashes = dashed
		}
		if v.section == z.Selected {
			with.width = 2
		}
		p.line(with, z.Place(v.root), z.Place(cursor))
	}
	p.backLabels = true
	defer func() { p.backLabels = false }()
	for _, first := range []bool{true, false} {
		for _, v := range vectors {
			if (v.section == z.Selected) == first {
				p.label(z.hue(p, v.section), z.Place(v.root),
					[]complex128{-12, 12, -17i, 17i, -8 + 17i, -8 - 17i, 8 + 17i, 8 - 17i},
					numerals.Fixed(cmplx.Abs(cursor-v.root), 2)+"∠"+angle(cmplx.Phase(cursor-v.root)))
			}
		}
	}
}
