package kernel

import (
	"slices"

	"apzexplorer/internal/compute/simd"
	"apzexplorer/model"
)

// chunkFrames is how many frames go through all the sections at a time: few enough to stay in the nearest cache,
// and too few for a decay to reach the denormals.
const chunkFrames = 256

// Direct runs poles that stand still in direct form I, which needs a quarter of the lattice's multiplications.
// Its zero value passes the sound unchanged.
type Direct struct {
	twos         []twoPairs
	loneSections []loneSection
	inverted     bool
}

// Reset takes stable real poles and pairs, and starts from silence.
func (d *Direct) Reset(c model.Cascade) {
	d.twos, d.loneSections, d.inverted = d.twos[:0], d.loneSections[:0], c.Inverted()
	var waiting loneSection // a pair that has no partner yet
	for _, s := range c {
		re, im := real(s.Pole), imag(s.Pole)
		for range s.Repeat {
			switch pair := (loneSection{a1: -2 * re, a2: re*re + im*im, isPair: true}); {
			case s.Kind != model.Pair:
				d.loneSections = append(d.loneSections, loneSection{a1: -re})
			case waiting.isPair:
				d.twos = append(d.twos, twoPairs{a1: waiting.a1, a2: waiting.a2, b1: pair.a1, b2: pair.a2})
				waiting = loneSection{}
			default:
				waiting = pair
			}
		}
	}
	if waiting.isPair {
		d.loneSections = append(d.loneSections, waiting)
	}
}

// Process filters a block in place.
func (d *Direct) Process(block []Frame) {
	twos := d.twos
	for ; simd.Enabled && len(twos) >= 4 && len(block) > lagFrames; twos = twos[4:] {
		processEight((*[4]twoPairs)(twos), block)
	}
	for part := range slices.Chunk(block, chunkFrames) {
		for i := range twos {
			twos[i].process(part)
		}
		for i := range d.loneSections {
			d.loneSections[i].process(part)
		}
		for i := 0; d.inverted && i < len(part); i++ {
			part[i] = Frame{-part[i][0], -part[i][1]}
		}
	}
}

// lagFrames is how far the last four of eight pairs run behind the first four.
const lagFrames = 16

// eightPairs is four twoPairs as the vector code has them. Each vector holds both channels of one of the first four
// pairs, and then of one of the last four.
type eightPairs struct {
	coefficients [4][2][2]Frame // by pair, then a1 and a2
	past         [5][2][2]Frame // by signal, then one and two samples ago
}

// processEight runs the two halves side by side. The frames that only one of them has to do go through plain Go.
func processEight(twos *[4]twoPairs, block []Frame) {
	head, tail := block[:lagFrames], block[len(block)-lagFrames:]
	twos[0].process(head)
	twos[1].process(head)
	var e eightPairs
	for i, t := range twos {
		half, first := i/2, i%2*2
		for n, value := range [4]float64{t.a1, t.a2, t.b1, t.b2} {
			e.coefficients[first+n/2][n%2][half] = Frame{value, value}
		}
		for n, past := range t.past {
			e.past[first+n/2][n%2][half] = past
		}
	}
	runEight(&e, &block[lagFrames], &block[0], len(block)-lagFrames)
	for i := range twos {
		for n := range twos[i].past {
			twos[i].past[n] = e.past[i%2*2+n/2][n%2][i/2]
		}
	}
	twos[2].process(tail)
	twos[3].process(tail)
}

// loneSection is one pair, or one real pole as y[n] = a1·(x[n] − y[n−1]) + x[n−1].
type loneSection struct {
	a1, a2 float64
	isPair bool
	past   [4]Frame // x and y, one and two samples ago
}

func (s *loneSection) process(block []Frame) {
	defer flushAll(s.past[:])
	if simd.Enabled { // as a general biquad, in which a frame waits for only one operation of the frame before
		coefficients := [5]float64{s.a1, 1, 0, s.a1, s.a2}
		if s.isPair {
			coefficients = [5]float64{s.a2, s.a1, 1, s.a1, s.a2}
		}
		runOne(&coefficients, &s.past, &block[0], len(block))
		return
	}
	p, a1, a2 := s.past, s.a1, s.a2
	x1, x2, y1, y2 := p[0][0], p[1][0], p[2][0], p[3][0]
	u1, u2, v1, v2 := p[0][1], p[1][1], p[2][1], p[3][1]
	for i := range block {
		x, u := block[i][0], block[i][1]
		var y, v float64
		if s.isPair { // the term with the previous output is added last, which shortens the wait for it
			y = a2*(x-y2) + x2 + a1*(x1-y1)
			v = a2*(u-v2) + u2 + a1*(u1-v1)
		} else {
			y = a1*(x-y1) + x1
			v = a1*(u-v1) + u1
		}
		block[i][0], block[i][1] = y, v
		x1, x2, y1, y2 = x, x1, y, y1
		u1, u2, v1, v2 = u, u1, v, v1
	}
	s.past = [4]Frame{{x1, u1}, {x2, u2}, {y1, v1}, {y2, v2}}
}

// twoPairs is two sections, x → y → z, each as y[n] = a2·(x[n] − y[n−2]) + x[n−2] + a1·(x[n−1] − y[n−1]).
// With two channels that makes four independent recursions, which the processor can overlap.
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
	flushAll(t.past[:])
}

func flushAll(past []Frame) {
	for i := range past {
		flush(&past[i], flushBelow)
	}
}
