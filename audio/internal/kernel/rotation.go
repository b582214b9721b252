package kernel

import (
	"math"

	"apzexplorer/internal/compute/simd"
)

// rotation is one order of the lattice, for both channels: the sine k and cosine c of its angle, and its state.
type rotation struct {
	k, c, state      Frame
	turnSin, turnCos Frame // of the step that the angle takes each sample while it moves
}

// angle is a rotation's, for both channels.
type angle struct{ sin, cos Frame }

// section tracks where one section's angles are, and which rotations are its copies.
type section struct {
	logT, logQ Smoother
	t, q       float64 // their exponentials
	octaves    Frame
	angles     [2]angle // of the inner and outer rotation
	copies     []rotation
	first      int // where the copies start among the lattice's rotations of their order
	orders     int
}

// retune follows a change of logT or logQ.
func (s *section) retune() { s.t, s.q = math.Exp(s.logT.Value), math.Exp(s.logQ.Value) }

// anglesAt works out the angles, with the frequency times a ratio. For a pair k1 = −cos w and k2 = (1−α)/(1+α),
// and for a real pole k = −p. In terms of t = tan(w/2), none needs trigonometry.
func (s *section) anglesAt(ratio Frame) (angles [2]angle) {
	inner, outer := &angles[0], &angles[1]
	for ch := range 2 {
		t := s.t * ratio[ch]
		if s.orders == 1 {
			inner.sin[ch], inner.cos[ch] = (t-1)/(t+1), 2*math.Sqrt(t)/(t+1)
			continue
		}
		scale := 1 / (1 + t*t)
		inner.sin[ch], inner.cos[ch] = (t*t-1)*scale, 2*t*scale
		alpha := t * scale / s.q
		scale = 1 / (1 + alpha)
		outer.sin[ch], outer.cos[ch] = (1-alpha)*scale, 2*math.Sqrt(alpha)*scale
	}
	return angles
}

// angleStep returns a share of the difference between two angles. The usual small one comes from power series.
func angleStep(from, to angle, share float64) (step angle) {
	const small = 0.02
	for ch := range 2 {
		sin := to.sin[ch]*from.cos[ch] - to.cos[ch]*from.sin[ch]
		cos := to.cos[ch]*from.cos[ch] + to.sin[ch]*from.sin[ch]
		if math.Abs(sin) > small || cos < 0 {
			step.sin[ch], step.cos[ch] = math.Sincos(share * math.Atan2(sin, cos))
			continue
		}
		x := share * sin * (1 + sin*sin*(1.0/6+sin*sin*(3.0/40)))
		step.sin[ch] = x * (1 - x*x*(1.0/6-x*x*(1.0/120)))
		step.cos[ch] = 1 - x*x*(0.5-x*x*(1.0/24-x*x*(1.0/720)))
	}
	return step
}

// setSteps sets the steps with which the rotations reach some angles in n samples.
func (s *section) setSteps(to [2]angle, n int) {
	for o := range s.orders {
		step := angleStep(s.angles[o], to[o], 1/float64(n))
		for i := o; i < len(s.copies); i += s.orders {
			s.copies[i].turnSin, s.copies[i].turnCos = step.sin, step.cos
		}
	}
	s.angles = to
}

// stopAtAngles stops the rotations at the angles, which also removes the rounding error of many small steps.
func (s *section) stopAtAngles() {
	for o := range s.orders {
		for i := o; i < len(s.copies); i += s.orders {
			r := &s.copies[i]
			r.k, r.c = s.angles[o].sin, s.angles[o].cos
			r.turnSin, r.turnCos = Frame{}, Frame{1, 1}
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

// throughPairs takes one frame through some pairs. No section waits for its own recursion, whose
// result is not needed until the next frame, and the processor can overlap the two channels.
func throughPairs(pairs []rotation, left, right float64) (float64, float64) {
	for rest := pairs; len(rest) >= 2; rest = rest[2:] {
		inner, outer := &rest[0], &rest[1]
		f := outer.c[0]*left - outer.k[0]*outer.state[0]
		g := outer.c[1]*right - outer.k[1]*outer.state[1]
		left = outer.k[0]*left + outer.c[0]*outer.state[0]
		right = outer.k[1]*right + outer.c[1]*outer.state[1]
		s, t := inner.state[0], inner.state[1]
		outer.state[0], outer.state[1] = inner.k[0]*f+inner.c[0]*s, inner.k[1]*g+inner.c[1]*t
		inner.state[0], inner.state[1] = inner.c[0]*f-inner.k[0]*s, inner.c[1]*g-inner.k[1]*t
	}
	return left, right
}

func throughReals(reals []rotation, left, right float64) (float64, float64) {
	for i := range reals {
		r := &reals[i]
		s, t := r.state[0], r.state[1]
		r.state[0], r.state[1] = r.c[0]*left-r.k[0]*s, r.c[1]*right-r.k[1]*t
		left, right = r.k[0]*left+r.c[0]*s, r.k[1]*right+r.c[1]*t
	}
	return left, right
}

func suitsVectors(pairs []rotation, block []Frame) bool {
	const leastFrames, leastRotations = 16, 8
	return simd.Enabled && len(block) >= leastFrames && len(block)%2 == 0 && len(pairs) >= leastRotations
}

// turnThrough takes a block through some pairs one frame at a time, and turns them.
func turnThrough(pairs []rotation, block []Frame) {
	for i := range block {
		advance(pairs)
		block[i][0], block[i][1] = throughPairs(pairs, block[i][0], block[i][1])
	}
}

// pairsSideBySide takes a block of even length through two or more pairs, and turns them.
// Each pair does the block's first half while the one before it does the second.
func pairsSideBySide(pairs []rotation, block []Frame) {
	early, late := block[:len(block)/2], block[len(block)/2:]
	turnThrough(pairs[:2], early)
	for ; len(pairs) >= 4; pairs = pairs[2:] {
		runTwo((*[4]rotation)(pairs), &late[0], &early[0], len(early))
	}
	turnThrough(pairs, late)
}
