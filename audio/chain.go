package audio

import (
	"apzexplorer/audio/internal/kernel"
	"apzexplorer/model"
)

// chain runs a design on two channels offline, in two halves that can go on different cores.
type chain struct {
	early, late, b     *kernel.Offline // path A is split between early and late
	weightsA, weightsB kernel.Frame
	references         *convolvers
}

func newChain(d model.Design, gain float64) *chain {
	a, b := paths(d)
	a = kernel.Singles(a)
	// A loop, or a sweep, cannot be cut. Otherwise the cut is where it evens out the work, on a whole group
	// of the kernel's.
	cut := len(a)
	if !d.Sweep.On {
		const group = 8
		cut = min(len(a), (len(a)+len(kernel.Singles(b))+group)/(2*group)*group)
	}
	c := &chain{
		early: kernel.NewOffline(a[:cut], d.Sweep, d.SampleRate),
		late:  kernel.NewOffline(a[cut:], model.Sweep{}, d.SampleRate),
		b:     kernel.NewOffline(b, model.Sweep{}, d.SampleRate),
	}
	wa, wb := d.Weights()
	c.weightsA = kernel.Frame{gain * wa[0], gain * wa[1]}
	c.weightsB = kernel.Frame{gain * wb[0], gain * wb[1]}
	return c
}

func (c *chain) hearsB() bool { return c.weightsB != kernel.Frame{} }

// finish takes a, which has been through the early half, and the dry b, if that is heard. It leaves the output in a.
func (c *chain) finish(a, b []kernel.Frame) {
	c.late.Process(a)
	switch wa, wb := c.weightsA, c.weightsB; {
	case c.hearsB():
		c.b.Process(b[:len(a)])
		for i := range a {
			a[i] = kernel.Frame{wa[0]*a[i][0] + wb[0]*b[i][0], wa[1]*a[i][1] + wb[1]*b[i][1]}
		}
	case wa != unity:
		for i := range a {
			a[i] = kernel.Frame{wa[0] * a[i][0], wa[1] * a[i][1]}
		}
	}
}
