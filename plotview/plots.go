package plotview

import (
	"slices"
)

// Plot names one part of a figure.
type Plot string

// The plots of [Frequency]. In each group, those before the blank line make the usual view.
const (
	PlotMagnitude Plot = "magnitude"
	PlotPhase     Plot = "phase"
	PlotDelay     Plot = "delay"

	PlotPhasors Plot = "phasors" // the two paths as arrows at the cursor, and their sum
)

// The plots of [Time].
const (
	PlotImpulse  Plot = "impulse"
	PlotStep     Plot = "step" // of the closed loop, where the reference is one
	PlotWave     Plot = "wave"
	PlotSpectrum Plot = "spectrum"

	PlotSpectrogram Plot = "spectrogram"
	PlotBurst       Plot = "burst"
)

// The plots of [Equation].
const (
	PlotFormula Plot = "formula"
	PlotFlow    Plot = "flow"
	PlotBlocks  Plot = "blocks"

	PlotProof Plot = "proof"
)

// The plots of [Analog].
const (
	PlotSPlane    Plot = "s-plane"
	PlotTwinPhase Plot = "twin-phase"
	PlotSchematic Plot = "schematic"
)

// Plots chooses which parts of a figure are drawn. Its zero value is the usual view.
type Plots struct {
	// Only lists the plots that are wanted. A figure that has none of them draws its usual ones.
	Only []Plot
	// Buttons draws a button for enlarging on each plot.
	Buttons bool

	spots []spot
}

// spot is where a plot was last drawn, with its heading.
type spot struct {
	plot Plot
	area box
}

// choose returns the plots to draw, in the figure's own order, and forgets where the last ones were.
func (c *Plots) choose(usual []Plot, others ...Plot) []Plot {
	c.spots = c.spots[:0]
	wanted := slices.DeleteFunc(slices.Concat(usual, others), func(p Plot) bool { return !slices.Contains(c.Only, p) })
	if len(wanted) == 0 {
		return usual
	}
	return wanted
}

const buttonRoom = 20

// headingEnd is how much of a heading's right end the button takes.
func (c *Plots) headingEnd() float64 {
	if c.Buttons {
		return buttonRoom
	}
	return 0
}

// mark records a plot, whose heading lies above its area, and draws its button: two corners that point apart.
func (c *Plots) mark(p *pen, plot Plot, area box) {
	area.top -= titleRoom
	c.spots = append(c.spots, spot{plot, area})
	if !c.Buttons {
		return
	}
	middle, with := complex(area.right-8, area.top+titleRoom-12), ink{colour: p.Muted, width: 1.2}
	p.line(with, middle+1-5i, middle+5-5i, middle+5-1i)
	p.line(with, middle-1+5i, middle-5+5i, middle-5+1i)
	p.line(with, middle+5-5i, middle-5+5i)
}

// PlotAt finds the plot at a place, or returns "". It also says whether the place is on that plot's button.
func (c *Plots) PlotAt(at complex128) (plot Plot, onButton bool) {
	for _, s := range c.spots {
		if s.area.holds(at) {
			return s.plot, c.Buttons && real(at) > s.area.right-buttonRoom-4 && imag(at) < s.area.top+titleRoom
		}
	}
	return "", false
}
