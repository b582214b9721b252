package kernel

import (
	"slices"

	"apzexplorer/model"
)

// Offline filters long blocks with settings that nobody edits. Poles that stand still go through a [Direct].
// The rest go through a lattice.
type Offline struct {
	direct     Direct
	rest       *Lattice
	oscillator Oscillator
}

// NewOffline takes a stable, real cascade, and the sweep that applies to it.
func NewOffline(c model.Cascade, sweep model.Sweep, rateHz float64) *Offline {
	o, feedback := &Offline{oscillator: NewOscillator(sweep)}, 0.0
	if sweep.On {
		feedback = sweep.Feedback
	} else {
		isLine := func(s model.Section) bool { return s.Kind == model.Delay }
		o.direct.Reset(slices.DeleteFunc(slices.Clone(c), isLine))
		c = slices.DeleteFunc(slices.Clone(c), func(s model.Section) bool { return !isLine(s) })
	}
	if len(c) > 0 || feedback != 0 {
		o.rest = NewLattice(NewPlan(c, feedback), rateHz, o.oscillator.Octaves())
	}
	return o
}

// ExpandRepeats returns a cascade with a section for each repeat.
func ExpandRepeats(c model.Cascade) model.Cascade {
	var out model.Cascade
	for _, s := range c {
		count := s.Repeat
		s.Repeat = 1
		out = append(out, slices.Repeat(model.Cascade{s}, count)...)
	}
	return out
}

// Process filters a block in place.
func (o *Offline) Process(block []Frame) {
	o.direct.Process(block)
	if o.rest == nil {
		return
	}
	for short := range slices.Chunk(block, 32) {
		o.rest.Process(short, o.oscillator.Advance(float64(len(short))/o.rest.rateHz))
	}
}
