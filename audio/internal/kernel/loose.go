package kernel

// LooseSection is a section whose zeros do not mirror its poles, so that it is no longer all-pass.
type LooseSection struct {
	B      [3]float64
	A1, A2 float64
	Repeat int
}

// looseFilter runs a [LooseSection] in direct form. Only its zeros glide, which cannot make it unstable.
type looseFilter struct {
	b    [3]Smoother
	past [][4]Frame // for each copy: the input and the output, one and two samples ago
}

func (s *looseFilter) tick(plan *LooseSection, rate float64, x Frame) Frame {
	b0 := s.b[0].Step(plan.B[0], rate)
	b1 := s.b[1].Step(plan.B[1], rate)
	b2 := s.b[2].Step(plan.B[2], rate)
	for i := range s.past {
		p := &s.past[i]
		var y Frame
		for ch := range y {
			y[ch] = b0*x[ch] + b1*p[0][ch] + b2*p[1][ch] - plan.A1*p[2][ch] - plan.A2*p[3][ch]
		}
		flush(&y, flushBelow)
		*p = [4]Frame{x, p[0], y, p[2]}
		x = y
	}
	return x
}
