// Package analog turns a design into its analog twin, whose sections have the same frequency and Q,
// and into circuits that realise the twin. Of ours it imports only model.
//
// Start with twin.go, and then [Topology.Build] in circuit.go. The stages' parts are worked out in active.go and
// passive.go, and placed on a schematic in drawing.go.
package analog

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"

	"apzexplorer/model"
)

// Section is (1 − s/w0)/(1 + s/w0) when Q is 0, and otherwise (s² − s·w0/Q + w0²)/(s² + s·w0/Q + w0²).
type Section struct {
	Index     int // in the design
	FreqHz, Q float64
	Repeat    int
}

// Twin is the analog counterpart of one path.
type Twin struct {
	Sections []Section
	Inverted bool
}

// NewTwin fails for a path that has no analog counterpart: one that is complex or not stable.
func NewTwin(d model.Design, path model.Path) (Twin, error) {
	t := Twin{Inverted: d.Cascade(path).Inverted()}
	for i, s := range d.Sections {
		switch {
		case s.Bypass || s.Path != path:
			continue
		case s.Kind == model.Delay && s.Samples == 0:
			continue // polarity alone
		case s.Kind == model.Delay:
			return t, fmt.Errorf("section %d is a delay line, which cannot be built from resistors, coils and "+
				"capacitors; bypass it, or approximate it with a Padé delay", i+1)
		case s.Kind == model.Complex:
			return t, fmt.Errorf("section %d is a lone complex pole, which no circuit has; add its conjugate", i+1)
		case s.Stability() != model.Stable:
			return t, fmt.Errorf("section %d is %s, so it has no working circuit; move its pole inside the unit circle",
				i+1, s.Stability())
		}
		t.Sections = append(t.Sections, Section{i, d.Hz(s.Centre()), s.Q(), s.Repeat})
	}
	if len(t.Sections) == 0 {
		return t, errors.New("path " + path.String() + " has no active section to build")
	}
	return t, nil
}

func (s Section) omega() float64 { return 2 * math.Pi * s.FreqHz }

// Poles returns one copy's poles in hertz, s/2π. Each zero is at −conj(pole).
func (s Section) Poles() []complex128 {
	if s.Q == 0 {
		return []complex128{complex(-s.FreqHz, 0)}
	}
	damping := complex(1/(2*s.Q), 0)
	spread, f := cmplx.Sqrt(damping*damping-1), complex(s.FreqHz, 0)
	return []complex128{f * (spread - damping), f * (-spread - damping)}
}

// PhaseRad is the twin's unwrapped phase.
func (t Twin) PhaseRad(freqHz float64) float64 {
	phase := 0.0
	if t.Inverted {
		phase = math.Pi
	}
	for _, s := range t.Sections {
		x := freqHz / s.FreqHz
		lag := math.Atan(x)
		if s.Q != 0 {
			lag = math.Atan2(x/s.Q, 1-x*x)
		}
		phase -= 2 * lag * float64(s.Repeat)
	}
	return phase
}

// spanHz returns a range of frequencies that reaches at least a decade past the lowest and highest sections.
func (t Twin) spanHz() (lowHz, highHz float64) {
	lowHz = math.Inf(1)
	for _, s := range t.Sections {
		lowHz, highHz = min(lowHz, s.FreqHz), max(highHz, s.FreqHz)
	}
	return math.Pow(10, math.Floor(math.Log10(lowHz))-1), math.Pow(10, math.Ceil(math.Log10(highHz))+1)
}
