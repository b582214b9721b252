package audio

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"

	"apzexplorer/internal/text/note"
	"apzexplorer/model"
)

// probeFrames is how long to run on past the end of a file, to measure most of the sound that is still in the
// filter. It is a second more than a bound on the group delay, which is far quicker to find than the whole decay.
func probeFrames(d model.Design) int64 {
	const mostSeconds = 30
	frames := d.SampleRate
	for _, s := range d.Heard() {
		feedback := cmplx.Abs(s.Pole)
		frames += float64(s.Order()+s.Samples*s.Repeat) * (1 + feedback) / (1 - feedback)
	}
	return int64(min(frames, mostSeconds*d.SampleRate))
}

// cutOff measures the sound that a render with no tail leaves out.
type cutOff struct {
	channels int
	rateHz   float64

	keptEnergy, lostEnergy float64
	// lost counts the samples that were left out, and lostLoud those up to the last within 40 dB of the output's peak.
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

// warning returns one if the part that was cut off matters: by its share of the energy, or by how long it is heard.
func (c *cutOff) warning() []note.Note {
	const leastShare, leastSeconds = 0.01, 0.05
	share := c.lostEnergy / (c.keptEnergy + c.lostEnergy)
	seconds := float64(c.lostLoud/c.channels) / c.rateHz
	if !(share >= leastShare) && seconds < leastSeconds {
		return nil
	}
	return []note.Note{note.Warningf("the output ends while the filter is still sounding. That cuts off at least "+
		"%.0f ms of sound, with %.3g%% of the energy. Add the decay (--tail) to keep it.", 1000*seconds, 100*share)}
}
