package kernel

import (
	"slices"

	"apzexplorer/model"
)

// Offline filters long blocks with settings that nobody edits. Pairs that stand still go through
// a direct form, which needs a quarter of the lattice's multiplications. The rest go through a lattice.
type Offline struct {
	twos       []twoPairs
	rest       *Lattice
	oscillator Oscillator
}

// NewOffline takes a stable, real cascade, and the sweep that applies to it.
func NewOffline(c model.Cascade, sweep model.Sweep, rateHz float64) *Offline {
	o, feedback := &Offline{oscillator: NewOscillator(sweep)}, 0.0
	if sweep.On {
		feedback = sweep.Feedback
	} else {
		var pairs, others model.Cascade
		for _, s := range Singles(c) {
			if s.Kind == model.Pair && !s.Invert {
				pairs = append(pairs, s)
			} else {
				others = append(others, s)
			}
		}
		for ; len(pairs) >= 2; pairs = pairs[2:] {
			_, a := pairs[0].Coefficients()
			_, b := pairs[1].Coefficients()
			o.twos = append(o.twos, twoPairs{a1: real(a[1]), a2: real(a[2]), b1: real(b[1]), b2: real(b[2])})
		}
		c = slices.Concat(others, pairs)
	}
	if len(c) > 0 || feedback != 0 {
		o.rest = NewLattice(NewPlan(c, feedback), rateHz, o.oscillator.Octaves())
	}
	return o
}

// Singles writes out a cascade's repeats.
func Singles(c model.Cascade) model.Cascade {
	var out model.Cascade
	for _, s := range c {
		count := s.Repeat
		s.Repeat = 1
		out = append(out, slices.Repeat(model.Cascade{s}, count)...)
	}
	return out
}

// Process filters a block in place.
func (o *Offline) Process(block []Frame) {
	for part := range slices.Chunk(block, 256) { // stays in the nearest cache through all the sections
		for i := range o.twos {
			o.twos[i].process(part)
		}
		if o.rest == nil {
			continue
		}
		for short := range slices.Chunk(part, 32) {
			o.rest.Process(short, o.oscillator.Advance(float64(len(short))/o.rest.rateHz))
		}
	}
}

// twoPairs is two sections, x → y → z, each as y[n] = a2·(x[n] − y[n−2]) + x[n−2] + a1·(x[n−1] − y[n−1]).
// With two channels that makes four recursions in flight, which hides the time that each takes.
type twoPairs struct {
	a1, a2, b1, b2 float64
	past           [6]Frame // x, y and z, one and two samples ago
}

func (t *twoPairs) process(block []Frame) {
	p := t.past
	x1, x2, y1, y2, z1, z2 := p[0][0], p[1][0], p[2][0], p[3][0], p[4][0], p[5][0]
	u1, u2, v1, v2, w1, w2 := p[0][1], p[1][1], p[2][1], p[3][1], p[4][1], p[5][1]
	for i := range block {
		f := &block[i]
		x, u := f[0], f[1]
		y := t.a2*(x-y2) + x2 + t.a1*(x1-y1)
		v := t.a2*(u-v2) + u2 + t.a1*(u1-v1)
		z := t.b2*(y-z2) + y2 + t.b1*(y1-z1)
		w := t.b2*(v-w2) + v2 + t.b1*(v1-w1)
		f[0], f[1] = z, w
		x1, x2, y1, y2, z1, z2 = x, x1, y, y1, z, z1
		u1, u2, v1, v2, w1, w2 = u, u1, v, v1, w, w1
	}
	t.past = [6]Frame{{x1, u1}, {x2, u2}, {y1, v1}, {y2, v2}, {z1, w1}, {z2, w2}}
	for i := range t.past {
		flush(&t.past[i], tiny)
	}
}
