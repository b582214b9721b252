// Package kernel filters stereo sound through a cascade of all-pass sections.
package kernel

import (
	"math"
	"math/cmplx"
	"slices"

	"apzexplorer/model"
)

// Frame is one sample of the left and right channels.
type Frame = [2]float64

// tiny is the size below which state is flushed to zero, long before it becomes a slow denormal.
const tiny = 1e-30

const glideFrames = 4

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

// rotation is one order of the lattice, for both channels: the sine k and cosine c of its angle, and its state.
type rotation struct {
	k, c, state      Frame
	turnSin, turnCos Frame // of the step that the angle takes each sample while it moves
}

// section tracks where one section's angles are, and which rotations are its copies.
type section struct {
	logT, logQ Smoother
	octaves    Frame
	angles     [2]Frame // of the inner and outer rotation
	copies     []rotation
	orders     int
}

// Lattice is Gray and Markel's normalised lattice (1975): a plane rotation for each order. It keeps the signal's energy
// whatever its coefficients do, where a direct form would blow up.
type Lattice struct {
	plan          *Plan
	rateHz        float64
	sampleGlide   float64 // the glide rate for one sample
	sections      []section
	pairs, reals  []rotation // a pair is its inner rotation, then its outer one
	moving        []*section
	lines         []line
	bent          bent
	feedback      Smoother
	last, octaves Frame
	gliding       bool
}

// NewLattice returns a silent lattice that stands at the plan, shifted by some octaves.
func NewLattice(plan *Plan, rateHz float64, octaves Frame) *Lattice {
	n := len(plan.sections)
	l := &Lattice{plan: plan, rateHz: rateHz, sections: make([]section, n), moving: make([]*section, 0, n)}
	l.sampleGlide = GlideRate(1 / rateHz)
	var counts [3]int // of rotations, by the order of their section
	for i, t := range plan.sections {
		l.sections[i].orders = 1
		if t.pair {
			l.sections[i].orders = 2
		}
		counts[l.sections[i].orders] += l.sections[i].orders * t.repeat
	}
	l.reals, l.pairs = make([]rotation, counts[1]), make([]rotation, counts[2])
	free := [3][]rotation{1: l.reals, 2: l.pairs}
	for i, t := range plan.sections {
		s := &l.sections[i]
		s.copies = free[s.orders][:s.orders*t.repeat]
		free[s.orders] = free[s.orders][s.orders*t.repeat:]
	}
	for _, t := range plan.lines {
		l.lines = append(l.lines, line{frames: make([]Frame, t.samples)})
	}
	if plan.bend != nil {
		l.bent.past = make([][4]Frame, plan.bend.Repeat)
	}
	l.Snap(plan, octaves)
	return l
}

// Snap jumps to a plan of the same shape. It is for a lattice that is not being heard.
func (l *Lattice) Snap(plan *Plan, octaves Frame) {
	l.plan, l.octaves = plan, octaves
	l.feedback.Snap(plan.feedback)
	for i, t := range plan.lines {
		l.lines[i].feedback.Snap(t.feedback)
		l.lines[i].steer(t.feedback, 1)
	}
	for i := 0; plan.bend != nil && i < len(l.bent.b); i++ {
		l.bent.b[i].Snap(plan.bend.B[i])
	}
	for i, t := range plan.sections {
		s := &l.sections[i]
		s.logT.Snap(t.logT)
		s.logQ.Snap(t.logQ)
		s.octaves = octaves
		s.angles = s.aim()
		s.settle()
	}
}

// Clear empties the state.
func (l *Lattice) Clear() {
	l.flush(math.Inf(1))
	clear(l.bent.past)
	for i := range l.lines {
		clear(l.lines[i].frames)
	}
}

// LineFrames is how long a sound takes to get through all the delay lines.
func (l *Lattice) LineFrames() (frames int) {
	for _, t := range l.plan.lines {
		frames += t.samples
	}
	return frames
}

// Glide heads for a plan of the same shape, over about 20 ms.
func (l *Lattice) Glide(plan *Plan) { l.plan, l.gliding = plan, l.gliding || plan != l.plan }

// aim works out the angles. For a pair k1 = −cos w and k2 = (1−α)/(1+α), and for a real pole k = −p.
func (s *section) aim() (angles [2]Frame) {
	for ch := range 2 {
		if ch == 1 && s.octaves[1] == s.octaves[0] {
			angles[0][1], angles[1][1] = angles[0][0], angles[1][0]
			break
		}
		t := math.Exp(s.logT.Value + math.Ln2*s.octaves[ch])
		if s.orders == 1 {
			angles[0][ch] = 2*math.Atan(math.Sqrt(t)) - math.Pi/2
			continue
		}
		alpha := t / (1 + t*t) * math.Exp(-s.logQ.Value)
		angles[0][ch], angles[1][ch] = 2*math.Atan(t)-math.Pi/2, math.Pi/2-2*math.Atan(math.Sqrt(alpha))
	}
	return angles
}

func sincos(angles Frame) (sin, cos Frame) {
	sin[0], cos[0] = math.Sincos(angles[0])
	sin[1], cos[1] = sin[0], cos[0]
	if angles[1] != angles[0] {
		sin[1], cos[1] = math.Sincos(angles[1])
	}
	return sin, cos
}

// settle sets the coefficients from the angles, which also wipes out the drift of many small turns.
func (s *section) settle() {
	for o := range s.orders {
		k, c := sincos(s.angles[o])
		for i := o; i < len(s.copies); i += s.orders {
			s.copies[i].k, s.copies[i].c = k, c
		}
	}
}

// advance turns each rotation's angle by one sample's step.
func advance(rotations []rotation) {
	for i := range rotations {
		r := &rotations[i]
		r.k[0], r.c[0] = r.k[0]*r.turnCos[0]+r.c[0]*r.turnSin[0], r.c[0]*r.turnCos[0]-r.k[0]*r.turnSin[0]
		r.k[1], r.c[1] = r.k[1]*r.turnCos[1]+r.c[1]*r.turnSin[1], r.c[1]*r.turnCos[1]-r.k[1]*r.turnSin[1]
	}
}

// steer finds the sections that move during the next n samples, and the turn that each takes per sample.
func (l *Lattice) steer(n int, rate float64, octaves Frame) {
	l.moving, l.octaves, l.gliding = l.moving[:0], octaves, false
	for i, t := range l.plan.sections {
		s := &l.sections[i]
		if s.logT.Value == t.logT && s.logQ.Value == t.logQ && s.octaves == octaves {
			continue
		}
		if math.Abs(s.logT.Step(t.logT, rate)-t.logT)+math.Abs(s.logQ.Step(t.logQ, rate)-t.logQ) > 0.01 {
			l.gliding = true
		}
		s.octaves = octaves
		to := s.aim()
		for o := range s.orders {
			sin, cos := sincos(Frame{
				(to[o][0] - s.angles[o][0]) / float64(n), (to[o][1] - s.angles[o][1]) / float64(n),
			})
			for i := o; i < len(s.copies); i += s.orders {
				s.copies[i].turnSin, s.copies[i].turnCos = sin, cos
			}
		}
		s.angles = to
		l.moving = append(l.moving, s)
	}
}

// Process filters a short block in place, a millisecond or so, at the end of which the sections
// are shifted by octaves. It does not allocate.
func (l *Lattice) Process(block []Frame, octaves Frame) {
	// Within a step the angles move evenly. An edit accelerates them hard, and needs short steps to stay free
	// of corners.
	for from := l.octaves; l.gliding && len(block) > glideFrames; block = block[glideFrames:] {
		share := glideFrames / float64(len(block))
		from = Frame{from[0] + share*(octaves[0]-from[0]), from[1] + share*(octaves[1]-from[1])}
		l.step(block[:glideFrames], from)
	}
	l.step(block, octaves)
	l.flush(tiny)
}

func (l *Lattice) step(block []Frame, octaves Frame) {
	rate := GlideRate(float64(len(block)) / l.rateHz)
	l.steer(len(block), rate, octaves)
	gain := l.feedback.Value
	slope := (l.feedback.Step(l.plan.feedback, rate) - gain) / float64(len(block))
	for i, in := range block {
		if len(l.moving) == len(l.sections) { // a sweep: two long loops are quicker than many short ones
			advance(l.pairs)
			advance(l.reals)
		} else {
			for _, s := range l.moving {
				advance(s.copies)
			}
		}
		gain += slope
		if gain != 0 {
			trim := math.Sqrt(1 - gain*gain) // keeps the power of noise the same at any feedback
			in = Frame{trim*in[0] + gain*l.last[0], trim*in[1] + gain*l.last[1]}
		}
		left, right := l.tick(in[0], in[1])
		l.last = l.throughLines(Frame{l.plan.sign * left, l.plan.sign * right})
		block[i] = l.last
	}
	for i := 0; l.plan.bend != nil && i < len(block); i++ {
		block[i] = l.bent.tick(l.plan.bend, l.sampleGlide, block[i])
	}
	for _, s := range l.moving {
		s.settle()
	}
}

func (l *Lattice) throughLines(frame Frame) Frame {
	for i := range l.lines {
		line := &l.lines[i]
		if target := l.plan.lines[i].feedback; line.feedback.Value != target {
			line.steer(target, l.sampleGlide)
		}
		frame = line.tick(frame)
	}
	return frame
}

// tick takes one frame through every section. No section waits for its own recursion, whose
// result is not needed until the next frame, and the two channels fill each other's gaps.
func (l *Lattice) tick(left, right float64) (float64, float64) {
	for rest := l.pairs; len(rest) >= 2; rest = rest[2:] {
		inner, outer := &rest[0], &rest[1]
		f := outer.c[0]*left - outer.k[0]*outer.state[0]
		g := outer.c[1]*right - outer.k[1]*outer.state[1]
		left = outer.k[0]*left + outer.c[0]*outer.state[0]
		right = outer.k[1]*right + outer.c[1]*outer.state[1]
		s, t := inner.state[0], inner.state[1]
		outer.state[0], outer.state[1] = inner.k[0]*f+inner.c[0]*s, inner.k[1]*g+inner.c[1]*t
		inner.state[0], inner.state[1] = inner.c[0]*f-inner.k[0]*s, inner.c[1]*g-inner.k[1]*t
	}
	for i := range l.reals {
		r := &l.reals[i]
		s, t := r.state[0], r.state[1]
		r.state[0], r.state[1] = r.c[0]*left-r.k[0]*s, r.c[1]*right-r.k[1]*t
		left, right = r.k[0]*left+r.c[0]*s, r.k[1]*right+r.c[1]*t
	}
	return left, right
}

func (l *Lattice) flush(below float64) {
	for _, rotations := range [2][]rotation{l.pairs, l.reals} {
		for i := range rotations {
			flush(&rotations[i].state, below)
		}
	}
	flush(&l.last, below)
}

// flush zeroes what is below a size, and what is not a number.
func flush(f *Frame, below float64) {
	for ch, v := range f {
		if !(math.Abs(v) >= below) {
			f[ch] = 0
		}
	}
}
