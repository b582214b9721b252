package kernel

import "math"

// glideSeconds is the time constant of each of a smoother's two poles. A step is 98% done after 20 ms.
const glideSeconds = 0.0034

// GlideRate is the share of the remaining way that a [Smoother] goes in a step of that many seconds.
func GlideRate(seconds float64) float64 { return -math.Expm1(-seconds / glideSeconds) }

// Smoother follows a target through two poles, so that neither its value nor its slope ever jumps.
type Smoother struct{ firstPole, Value float64 }

// JumpTo jumps to a value.
func (s *Smoother) JumpTo(v float64) { s.firstPole, s.Value = v, v }

// Step moves towards the target, and arrives exactly once it is near enough.
func (s *Smoother) Step(target, rate float64) float64 {
	s.firstPole += rate * (target - s.firstPole)
	s.Value += rate * (s.firstPole - s.Value)
	if math.Abs(target-s.Value)+math.Abs(target-s.firstPole) < 1e-7 {
		s.JumpTo(target)
	}
	return s.Value
}
