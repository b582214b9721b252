package kernel

import "math"

// lineTuning is a delay section.
type lineTuning struct {
	samples  int
	feedback float64
}

// line is Schroeder's all-pass as a rotation around a delay line, so that it keeps energy while its feedback moves.
type line struct {
	frames   []Frame
	at       int
	feedback Smoother
	k, c     float64
}

// steer takes the feedback one sample's way towards its target.
func (l *line) steer(target, rate float64) {
	l.k = -l.feedback.Step(target, rate)
	l.c = math.Sqrt(1 - l.k*l.k)
}

func (l *line) tick(in Frame) Frame {
	slot := &l.frames[l.at]
	out := Frame{l.k*in[0] + l.c*slot[0], l.k*in[1] + l.c*slot[1]}
	*slot = Frame{l.c*in[0] - l.k*slot[0], l.c*in[1] - l.k*slot[1]}
	flush(slot, tiny)
	l.at++
	if l.at == len(l.frames) {
		l.at = 0
	}
	return out
}
