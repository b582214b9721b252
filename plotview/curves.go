package plotview

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"

	"apzexplorer/internal/numerals"
	"apzexplorer/internal/tint"
	"apzexplorer/model"
)

// look gives a response's ink and its name in the legend.
func (f *Frequency) look(p *pen, r response) (with ink, name string) {
	switch r.role {
	case roleSection:
		return thin(tint.Faded(f.hue(p, r.section), 0.9)), ""
	case roleReference:
		return ink{colour: p.Muted, width: 1.8}, "reference"
	case rolePathB:
		return ink{p.Text, 1.8, dashed}, "B"
	case roleHeard:
		return heavy(p.Result), "heard"
	case roleBetween:
		return heavy(p.Result), "left − right"
	case roleTogether:
		return heavy(p.Result), "together"
	case rolePathA:
	}
	switch {
	case f.computed.has(rolePathB):
		return ink{colour: p.Text, width: 1.8}, "A"
	case f.computed.all[len(f.computed.all)-1].role != rolePathA:
		name = "all-pass"
	}
	return heavy(p.Text), name
}

// shown says which responses a chart has.
func shown(which int, r role) bool {
	if which == magnitudeChart {
		return r != roleSection && r != rolePathB && r != roleBetween
	}
	return r != roleHeard
}

// addCurves adds a quantity of each response to a chart, and returns the range that matters:
// with a reference, what happens in its band.
func (f *Frequency) addCurves(p *pen, which int, value func(model.Point) float64) span {
	c, extent := &f.charts[which], noSpan
	for _, r := range f.computed.all {
		if !shown(which, r.role) {
			continue
		}
		line := curve{x: f.computed.hz, y: make([]float64, len(r.points))}
		line.ink, line.name = f.look(p, r)
		banded := c.band.size() > 0 && which != magnitudeChart && c.band.low < c.x.high && c.band.high > c.x.low
		for i, point := range r.points {
			line.y[i] = value(point)
			if !banded || line.x[i] >= c.band.low && line.x[i] <= c.band.high {
				extent = extent.with(line.y[i])
			}
		}
		if r.role == roleSection && r.section != f.Selected {
			c.curves, c.still = slices.Insert(c.curves, c.still, line), c.still+1
		} else {
			c.curves = append(c.curves, line)
		}
	}
	return extent
}

func (f *Frequency) fillMagnitude(p *pen, c *chart) {
	extent := f.addCurves(p, magnitudeChart, model.Point.MagnitudeDB)
	c.title = "Magnitude (dB)"
	if f.computed.levelDB != 0 {
		c.title = "Magnitude (dB re " + numerals.Fixed(f.computed.levelDB, 1) + ")"
	}
	depth := 42.0
	if f.Design.Reference != nil {
		depth = 66
	}
	top := 6 * math.Ceil(max(1, extent.high/6-1e-6))
	hold := f.Hold
	if f.Loose != nil {
		hold = Growing // the bend is what is being shown
	}
	c.y = hold.apply(&f.ranges[magnitudeChart],
		span{max(min(-6, 6*math.Floor(extent.low/6+1e-6)), min(-6, top-depth)) - 2, top + 2})
	c.yTicks = ruler{max(c.area.height()/20, 2.7), decibelStep, plainLabel}
}

func (f *Frequency) fillPhase(p *pen, c *chart) {
	extent := f.addCurves(p, phaseChart, func(p model.Point) float64 { return degrees(p.PhaseRad) })
	if delay, ok := f.pureDelay(); ok {
		line := curve{ink: ink{p.Warning, 1.3, dashed}, name: "pure delay", x: f.computed.hz}
		for _, w := range f.computed.omega {
			line.y = append(line.y, degrees(-w*delay))
		}
		c.curves = append(c.curves, line)
	}
	extent = extent.with(0).rounded(func(size float64) float64 { return degreeStep(size / 2) }, 90)
	if f.Axes.Wrapped {
		extent = span{-180, 180}
		for i := range c.curves {
			c.curves[i] = wrapped(c.curves[i])
		}
	}
	c.y = f.Hold.apply(&f.ranges[phaseChart], span{extent.low - extent.size()/20, extent.high + extent.size()/20})
	label := plainLabel
	c.title = "Phase (degrees)"
	if f.Axes.Radians {
		c.title, label = "Phase (radians)", piLabel
	}
	c.yTicks = ruler{c.area.height() / 30, degreeStep, label}
}

// piLabel writes degrees as a multiple of π.
func piLabel(degrees float64) string {
	if degrees == 0 {
		return "0"
	}
	for _, below := range []float64{1, 2, 4, 12} {
		if above := degrees / 180 * below; above == math.Round(above) {
			text := numerals.Fixed(above, 0)
			if math.Abs(above) == 1 {
				text = strings.TrimSuffix(text, "1")
			}
			return strings.TrimSuffix(text+"π/"+numerals.Fixed(below, 0), "/1")
		}
	}
	return numerals.Short(degrees/180, 3) + "π"
}

// wrapped folds a phase curve into ±180°, and breaks it where it leaves one edge for the other.
func wrapped(c curve) curve {
	out := curve{ink: c.ink, name: c.name}
	turn := func(y float64) float64 { return math.Round(y / 360 * (1 - 1e-12)) }
	for i, y := range c.y {
		if before := c.y[max(i-1, 0)]; math.Abs(turn(y)-turn(before)) >= 1 {
			edge := math.Copysign(180, y-before)
			x := c.x[i-1] + (c.x[i]-c.x[i-1])*(360*turn(before)+edge-before)/(y-before)
			out.x = append(out.x, x, x, x)
			out.y = append(out.y, edge, math.NaN(), -edge)
		}
		out.x = append(out.x, c.x[i])
		out.y = append(out.y, y-360*turn(y))
	}
	return out
}

// pureDelay is the delay to compare with, in samples: the design's target, or on request its delay at 0 Hz.
func (f *Frequency) pureDelay() (samples float64, ok bool) {
	if d := f.Design; d.TargetDelaySeconds > 0 {
		return d.TargetDelaySeconds * d.SampleRate, true
	}
	return f.Design.Cascade(model.PathA).At(0).DelaySamples, f.Axes.PureDelay
}

func (f *Frequency) fillDelay(p *pen, c *chart) {
	unit, perSample := f.Axes.delayUnit(f.Design.SampleRate)
	extent := f.addCurves(p, delayChart, func(p model.Point) float64 { return p.DelaySamples * perSample }).with(0)
	for _, r := range f.computed.all {
		if r.role == rolePathA && f.Axes.PhaseDelay {
			line := curve{ink: ink{p.Accent, 2, dashed}, name: "phase delay", x: f.computed.hz}
			for i, point := range r.points {
				line.y = append(line.y, point.PhaseDelaySamples(f.computed.omega[i])*perSample)
			}
			c.curves = append(c.curves, line)
		}
	}
	if delay, ok := f.pureDelay(); ok {
		level := delay * perSample
		c.curves = append(c.curves, curve{
			ink: ink{p.Warning, 1.3, dashed}, x: []float64{c.x.low, c.x.high}, y: []float64{level, level},
		})
	}
	headroom := 1.04
	if c.band.size() > 0 {
		headroom = 1.25 // equalising by hand adds delay, while the axis stands still
	}
	c.y = f.Hold.apply(&f.ranges[delayChart],
		span{extent.low * 1.04, extent.high * headroom}.rounded(decimalStep, perSample))
	c.title, c.yTicks = "Group delay ("+unit+")", ruler{c.area.height() / 30, decimalStep, plainLabel}
	c.xUnit = " Hz"
	if f.Axes.Normalised {
		c.xUnit = " × π rad/sample"
	}
}

func (f *Frequency) frequencyTicks(width float64) plot.Ticker {
	r, unit := ruler{width / 62, decimalStep, numerals.Kilo}, 1.0
	if f.Axes.Normalised {
		r.label, unit = plainLabel, f.Design.SampleRate/2
	}
	var ticker plot.Ticker = r
	if f.log() {
		ticker = decades(r)
	}
	return plot.TickerFunc(func(low, high float64) []plot.Tick {
		ticks := ticker.Ticks(low/unit, high/unit)
		for i := range ticks {
			ticks[i].Value *= unit
		}
		return ticks
	})
}
