package kernel

import "math"

// delayTuning is a delay section.
type delayTuning struct {
	samples  int
	feedback float64
}

// delayLine is Schroeder's all-pass as a rotation around a delay line, so it keeps energy while its feedback moves.
type delayLine struct {
	frames   []Frame
	at       int
	feedback Smoother
	k, c     float64 // the sine and cosine of the rotation
}

// glideFeedback moves the feedback towards its target, by one sample's step.
func (l *delayLine) glideFeedback(target, rate float64) {
	l.k = -l.feedback.Step(target, rate)
	l.c = math.Sqrt(1 - l.k*l.k)
}

func (l *delayLine) tick(in Frame) Frame {
	slot := &l.frames[l.at]
	out := Frame{l.k*in[0] + l.c*slot[0], l.k*in[1] + l.c*slot[1]}
	*slot = Frame{l.c*in[0] - l.k*slot[0], l.c*in[1] - l.k*slot[1]}
	flush(slot, flushBelow)
	l.at++
	if l.at == len(l.frames) {
		l.at = 0
	}
	return out
}
