package kernel

import (
	"math"

	"apzexplorer/model"
)

// Oscillator runs a design's sweep. Its zero value is at rest, at the start of the cycle.
type Oscillator struct {
	sweep model.Sweep
	cycle float64
	// offset cancels the jump that a change of settings would make in each channel, and then dies away.
	offset [2]Smoother
}

// NewOscillator starts a sweep with no glide into it.
func NewOscillator(sweep model.Sweep) Oscillator { return Oscillator{sweep: sweep} }

// Octaves is the present shift of each channel.
func (o *Oscillator) Octaves() Frame {
	left, right := o.sweep.Octaves(o.cycle), o.sweep.Octaves(o.cycle+o.sweep.StereoDeg/360)
	return Frame{left + o.offset[0].Value, right + o.offset[1].Value}
}

// Set changes the settings without a jump in the shift.
func (o *Oscillator) Set(sweep model.Sweep) {
	if sweep == o.sweep {
		return
	}
	before := o.Octaves()
	o.sweep = sweep
	for ch, after := range o.Octaves() {
		o.offset[ch].firstPole += before[ch] - after
		o.offset[ch].Value += before[ch] - after
	}
}

// Advance moves on by some seconds and returns the new shift.
func (o *Oscillator) Advance(seconds float64) Frame {
	if o.sweep.On {
		_, o.cycle = math.Modf(o.cycle + o.sweep.RateHz*seconds)
	}
	for ch := range o.offset {
		o.offset[ch].Step(0, GlideRate(seconds))
	}
	return o.Octaves()
}
