package kernel

import "apzexplorer/internal/compute/simd"

// A drag moves one section. Only that one needs the short steps of a glide, so the others can take the whole
// block at once, as the vector code needs. With 1,024 pairs playing, a drag runs at 58 frames a second with this,
// and 49 without.

// onlyGlidingPair finds the one pair that glides while all else stands still.
// Without vector code, treating it apart would be no quicker.
func (l *Lattice) onlyGlidingPair(octaves Frame) (index int, ok bool) {
	if !simd.Enabled || !l.gliding || octaves != l.octaves || l.plan.feedback != 0 || l.feedback != (Smoother{}) {
		return 0, false
	}
	for i, t := range l.plan.sections {
		if s := &l.sections[i]; s.logT.Value != t.logT || s.logQ.Value != t.logQ {
			if ok || t.order != 2 {
				return 0, false
			}
			index, ok = i, true
		}
	}
	return index, ok
}

func (l *Lattice) processOneGliding(index int, block []Frame) {
	s := &l.sections[index]
	throughStillPairs(l.pairs[:s.first], block)
	for rest := block; len(rest) > 0; {
		n := len(rest)
		if l.gliding {
			n = min(n, glideFrames)
		}
		l.planSteps(index, index+1, n, l.octaves)
		turnThrough(s.copies, rest[:n])
		s.stopAtAngles()
		rest = rest[n:]
	}
	throughStillPairs(l.pairs[s.first+len(s.copies):], block)
	for i, frame := range block {
		block[i] = l.afterPairs(frame[0], frame[1])
	}
}

func throughStillPairs(pairs []rotation, block []Frame) {
	if suitsVectors(pairs, block) {
		pairsSideBySide(pairs, block)
		return
	}
	for i := range block {
		block[i][0], block[i][1] = throughPairs(pairs, block[i][0], block[i][1])
	}
}
