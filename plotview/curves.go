package plotview

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot"

	"apzexplorer/internal/present/numerals"
	"apzexplorer/internal/present/tint"
	"apzexplorer/model"
)

// look gives a response's ink and its name in the legend. Beside a result, all else steps back.
func (f *Frequency) look(p *pen, which int, r response) (with ink, name string) {
	backed := f.mainRole(which) > rolePathA
	switch r.role {
	case roleSection:
		if backed && r.section != f.Selected || f.responses.has(rolePathB) && r.section != f.Selected {
			return ink{colour: tint.Faded(f.hue(p, r.section), 0.3), width: 1}, ""
		}
		return thin(tint.Faded(f.hue(p, r.section), 0.9)), ""
	case roleReference:
		return ink{colour: p.Muted, width: 1.8}, "reference"
	case rolePathB:
		return ink{p.Text, 1.4, dashed}, "B"
	case roleHeard:
		return heavy(p.Result), "heard"
	case roleBetween:
		return heavy(p.Result), "left − right"
	case roleTogether:
		return heavy(p.Result), "together"
	case rolePathA:
	}
	switch {
	case f.responses.has(rolePathB):
		return ink{colour: p.Text, width: 1.4}, "A"
	case backed:
		return ink{colour: tint.Faded(p.Text, 0.55), width: 1.2}, "all-pass"
	case f.responses.result().role != rolePathA:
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

// mainRole is that of a chart's topmost curve.
func (f *Frequency) mainRole(which int) (main role) {
	for _, r := range f.responses.all {
		if shown(which, r.role) {
			main = r.role
		}
	}
	return main
}

// addCurves adds a quantity of each response to a chart, and returns the range that matters:
// that of the result if there is one, and with a reference, what happens in its band.
func (f *Frequency) addCurves(p *pen, which int, value func(model.Point) float64) span {
	c, extent, main := &f.charts[which], noSpan, f.mainRole(which)
	for _, r := range f.responses.all {
		if !shown(which, r.role) {
			continue
		}
		line := curve{x: r.hz, y: make([]float64, len(r.points))}
		line.ink, line.name = f.look(p, which, r)
		for i, point := range r.points {
			line.y[i] = value(point)
		}
		switch {
		case which == magnitudeChart:
			extent = extent.with(line.y...)
		case r.role == main || main <= rolePathA:
			extent = extent.join(c.extentInBand(line))
		}
		if r.role == roleSection && !isMoving(f.Scene, r.section) || r.role == roleReference && main != roleReference {
			c.addStill(line)
		} else {
			c.addMain(line)
		}
	}
	return extent
}

func (f *Frequency) fillMagnitude(p *pen, c *chart) {
	extent := f.addCurves(p, magnitudeChart, model.Point.MagnitudeDB)
	c.title = "Magnitude (dB)"
	if f.responses.levelDB != 0 {
		c.title = "Magnitude (dB re " + numerals.Fixed(f.responses.levelDB, 1) + ")"
	}
	depth := 42.0
	if f.Design.Reference != nil {
		depth = 66
	}
	top := 6 * math.Ceil(max(1, extent.high/6-1e-6))
	hold := f.Hold
	if f.Loose != nil && hold == Frozen {
		hold = Growing // the bend is what is being shown
	}
	c.y = hold.apply(&f.ranges[magnitudeChart],
		span{max(min(-6, 6*math.Floor(extent.low/6+1e-6)), min(-6, top-depth)) - 2, top + 2})
	c.yTicks = ruler{max(c.area.height()/20, 2.7), decibelStep, plainLabel}
}

func (f *Frequency) fillPhase(p *pen, c *chart) {
	if f.fillQuadrature(p, c) {
		return
	}
	extent := f.addCurves(p, phaseChart, func(p model.Point) float64 { return degrees(p.PhaseRad) })
	if delay, ok := f.pureDelay(); ok {
		phase := func(one sample) float64 { return degrees(-one.omega * delay) }
		c.curves = append(c.curves, f.curveOf(ink{p.Warning, 1.3, dashed}, "pure delay", f.responses.samples, phase))
	}
	extent = extent.with(0).rounded(func(size float64) float64 { return degreeStep(size / 2) }, 90)
	if f.Axes.Wrapped {
		extent = span{-180, 180}
		for i := range c.curves {
			c.curves[i] = wrapped(c.curves[i])
		}
	}
	c.y = f.Hold.apply(&f.ranges[phaseChart], held(f.Aids.PhaseDeg, 1, extent).padded(0.05))
	label := plainLabel
	c.title = "Phase (degrees)"
	if f.Axes.Radians {
		c.title, label = "Phase (radians)", piLabel
	}
	c.yTicks = ruler{c.area.height() / 26, degreeStep, label}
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
		// too quick to follow, so it fills the height
		if before := c.y[max(i-1, 0)]; math.Abs(turn(y)-turn(before)) >= 2 {
			out.x = append(out.x, c.x[i], c.x[i])
			out.y = append(out.y, 180, -180)
		} else if math.Abs(turn(y)-turn(before)) >= 1 {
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
	extent := f.addCurves(p, delayChart, func(p model.Point) float64 { return p.DelaySamples * perSample })
	if f.Axes.PhaseDelay && f.responses.has(rolePathA) {
		delay := func(one sample) float64 { return one.phaseDelaySamples() * perSample }
		c.curves = append(c.curves, f.curveOf(ink{p.Accent, 2, dashed}, "phase delay", f.responses.samples, delay))
	}
	if delay, ok := f.pureDelay(); ok {
		level := delay * perSample
		c.curves = append(c.curves, curve{
			ink: ink{p.Warning, 1.3, dashed}, x: []float64{c.x.low, c.x.high}, y: []float64{level, level},
		})
	}
	if f.responses.has(roleTogether) {
		// equalising by hand adds delay, while the axis stands still
		extent = f.bringReferenceNear(c, extent, unit).padded(0.2)
	} else {
		extent = extent.with(0)
		extent = span{extent.low * 1.04, extent.high * 1.04}
	}
	if f.Aids.Audibility {
		extent = extent.with(f.inDelayUnits(audibility)...)
	}
	extent = extent.with(f.inDelayUnits(f.Goal)...).with(f.inDelayUnits(f.Sketch)...).rounded(decimalStep, perSample)
	c.y = f.Hold.apply(&f.ranges[delayChart], held(f.Aids.DelayMs, perSample*f.Design.SampleRate/1000, extent))
	c.title, c.yTicks = "Group delay ("+unit+")", ruler{c.area.height() / 30, decimalStep, plainLabel}
}

// bringReferenceNear widens the result's range to hold the reference. Where the all-pass adds much delay, the
// reference is raised by a constant to lie beside it, since it is their shapes that are compared.
func (f *Frequency) bringReferenceNear(c *chart, result span, unit string) span {
	line := &c.curves[slices.IndexFunc(c.curves, func(c curve) bool { return c.name == "reference" })]
	own := c.extentInBand(*line)
	if f.Hold != Frozen {
		f.raisedBy = 0
		if gap := result.low - own.low; own.size() > 0 && gap > 2*max(own.size(), result.size()) {
			step := decimalStep(own.size() / 8)
			f.raisedBy = step * math.Floor(gap/step)
		}
	}
	if f.raisedBy != 0 {
		floats.AddConst(f.raisedBy, line.y)
		line.name += " + " + numerals.Short(f.raisedBy, 4) + " " + unit
	}
	return result.with(own.low+f.raisedBy, own.high+f.raisedBy)
}

// fillQuadrature shows how far two paths are from 90° apart, if they are near that over most of the axis.
func (f *Frequency) fillQuadrature(p *pen, c *chart) bool {
	const nearDeg = 12
	if f.responses.result().role != roleBetween || !f.responses.has(rolePathB) {
		f.showsError = false
		return false
	}
	between := f.responses.result()
	aim := math.Copysign(90, math.Remainder(degrees(between.points[len(between.points)/2].PhaseRad), 360))
	line := curve{ink: heavy(p.Result), name: "left − right", x: between.hz}
	var near, turns int
	worst := 0.0
	for i, point := range between.points {
		line.y = append(line.y, math.Remainder(degrees(point.PhaseRad)-aim, 360))
		if math.Abs(line.y[i]) < nearDeg {
			near++
		}
		if i > 1 && (line.y[i]-line.y[i-1])*(line.y[i-1]-line.y[i-2]) < 0 && math.Abs(line.y[i-1]) < nearDeg {
			turns, worst = turns+1, max(worst, math.Abs(line.y[i-1]))
		}
	}
	if f.Hold != Frozen {
		f.showsError = turns > 0 && 2*near > len(line.y)
	}
	if !f.showsError {
		return false
	}
	reach := decimalStep(max(1.4*worst, 1e-6))
	c.addMain(line)
	c.y = f.Hold.apply(&f.ranges[phaseChart], span{-reach, reach}.padded(0.05))
	c.title = "Error from " + numerals.Fixed(aim, 0) + "° (degrees)"
	c.yTicks = ruler{c.area.height() / 30, decimalStep, plainLabel}
	c.note = []string{"Within ±" + numerals.Digits(worst, 2) + "° between the edges"}
	return true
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
