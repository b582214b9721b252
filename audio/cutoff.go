package audio

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"apzexplorer/model"
)

// probeFrames is how long to listen past the end of a file, to be sure of hearing most of what the design still
// holds. It is a second more than a bound on the group delay, which is far quicker to find than the whole decay.
func probeFrames(d model.Design) int64 {
	const mostSeconds = 30
	frames := d.SampleRate
	for _, s := range d.Heard() {
		feedback := math.Hypot(real(s.Pole), imag(s.Pole))
		frames += float64(s.Order()+s.Samples*s.Repeat) * (1 + feedback) / (1 - feedback)
	}
	return int64(min(frames, mostSeconds*d.SampleRate))
}

// cutOff measures the sound that a render with no tail leaves out.
type cutOff struct {
	channels int
	rateHz   float64

	keptEnergy, lostEnergy float64
	// Of the samples that were left out, the first lostLoud reach to the last one within 40 dB of the output's peak.
	lost, lostLoud int
}

func (c *cutOff) add(kept, lost []float64, peak float64) {
	c.keptEnergy += floats.Dot(kept, kept)
	c.lostEnergy += floats.Dot(lost, lost)
	for _, v := range lost {
		if c.lost++; math.Abs(v) > peak/100 {
			c.lostLoud = c.lost
		}
	}
}

// warning speaks if the part that was cut off matters: by its share of the energy, or by how long it is heard.
func (c *cutOff) warning() []string {
	const leastShare, leastSeconds = 0.01, 0.05
	share := c.lostEnergy / (c.keptEnergy + c.lostEnergy)
	seconds := float64(c.lostLoud/c.channels) / c.rateHz
	if !(share >= leastShare) && seconds < leastSeconds {
		return nil
	}
	return []string{fmt.Sprintf("Warning: the output ends while the filter is still sounding. That cuts off at least "+
		"%.0f ms of sound, with %.3g%% of the energy. Add the decay (--tail) to keep it.", 1000*seconds, 100*share)}
}
