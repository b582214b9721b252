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
	cos      float64 // of the rotation, whose sine is minus the feedback
}

// tick filters one frame, and moves the feedback one step towards its target.
func (l *delayLine) tick(target, rate float64, in Frame) Frame {
	if l.feedback.Value != target {
		g := l.feedback.Step(target, rate)
		l.cos = math.Sqrt(1 - g*g)
	}
	k, c, slot := -l.feedback.Value, l.cos, &l.frames[l.at]
	out := Frame{k*in[0] + c*slot[0], k*in[1] + c*slot[1]}
	*slot = Frame{c*in[0] - k*slot[0], c*in[1] - k*slot[1]}
	flush(slot, flushBelow)
	l.at++
	if l.at == len(l.frames) {
		l.at = 0
	}
	return out
}
