package kernel

import (
	"math"
	"math/cmplx"
	"slices"

	"apzexplorer/model"
)

// tuning is a section as its analog twin has it, so that a glide moves evenly in pitch.
type tuning struct {
	logT, logQ float64 // t = tan(centre/2)
	pair       bool
	repeat     int
}

// Plan is the immutable description of a cascade that a [Lattice] runs or glides to.
type Plan struct {
	sections       []tuning
	lines          []lineTuning
	bend           *Bend
	sign, feedback float64
}

// NewPlan takes a stable, real cascade. feedback is the gain of a loop around it, with one sample of delay.
func NewPlan(c model.Cascade, feedback float64) *Plan {
	p := &Plan{sign: 1, feedback: feedback}
	if c.Inverted() {
		p.sign = -1
	}
	for _, s := range c {
		if s.Kind == model.Delay {
			p.lines = append(p.lines, slices.Repeat([]lineTuning{{s.Samples, real(s.Pole)}},
				min(s.Samples, 1)*s.Repeat)...)
			continue
		}
		t := tuning{
			logT: math.Log(cmplx.Abs(1-s.Pole) / cmplx.Abs(1+s.Pole)), pair: s.Kind == model.Pair, repeat: s.Repeat,
		}
		if t.pair {
			t.logQ = math.Log(s.Q())
		}
		p.sections = append(p.sections, t)
	}
	return p
}

// With adds a bent section, if there is one, after the others and outside any loop.
func (p *Plan) With(bend *Bend) *Plan {
	p.bend = bend
	return p
}

// SameShape reports whether a lattice can glide between two plans, or must be replaced.
func (p *Plan) SameShape(q *Plan) bool {
	sameBend := p.bend == q.bend || p.bend != nil && q.bend != nil &&
		p.bend.Repeat == q.bend.Repeat && p.bend.A1 == q.bend.A1 && p.bend.A2 == q.bend.A2
	sameLines := slices.EqualFunc(p.lines, q.lines, func(a, b lineTuning) bool { return a.samples == b.samples })
	return p.sign == q.sign && sameBend && sameLines &&
		slices.EqualFunc(p.sections, q.sections, func(a, b tuning) bool {
			return a.pair == b.pair && a.repeat == b.repeat
		})
}
