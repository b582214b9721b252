package plotview

import (
	"math"
	"math/cmplx"
	"slices"

	"apzexplorer/internal/present/tint"
	"apzexplorer/model"
	"apzexplorer/model/solve"
	"apzexplorer/plotview/internal/cache"
)

// Frequency is the magnitude, phase and group delay of a scene, stacked over one axis.
// With a reference on each path it shows how the two add up.
type Frequency struct {
	Scene
	Plots
	Axes Axes
	Hold Hold
	Aids Aids
	// Sketch is a group delay that is being drawn, and Goal one that is to be matched.
	Sketch, Goal solve.Curve

	zoom      span // the chosen range in hertz, or none
	ranges    [4]span
	charts    [3]chart
	handles   []handle
	stability model.Stability
	// ghosts are the charts' main curves when they were last let go of.
	ghosts [3]curve
	// raisedBy lifts the reference's delay to the result's. It stands still in a drag, as the axes do.
	raisedBy float64
	// showsError is set while the phase chart shows a 90° pair's error. It too stands still in a drag.
	showsError bool

	responses                   *responses // of the last frame
	stillCache                  cache.Cache[stillSamples]
	scoresCache, unalignedCache cache.Cache[scores]
}

type handle struct {
	section int
	at      complex128
}

// The charts, from the top. ranges has one more, for the frequency axis.
const (
	magnitudeChart = iota
	phaseChart
	delayChart
	frequencyRange
)

func (f *Frequency) twoSided() bool {
	isLone := func(s model.Section) bool { return s.Kind == model.Complex }
	return !f.Axes.PositiveOnly && slices.ContainsFunc(f.Design.Sections, isLone) && !f.Design.Heard().IsReal()
}

func (f *Frequency) log() bool { return !f.Axes.Linear && !f.twoSided() }

// whole is the widest range that the axis can show.
func (f *Frequency) whole() span {
	nyquist := f.Design.SampleRate / 2
	switch {
	case f.twoSided():
		return span{-nyquist, nyquist}
	case f.log():
		return widestLogRangeHz(f.Design)
	}
	return span{0, nyquist}
}

// fitted is the range that holds all that the design does.
func (f *Frequency) fitted() span {
	d, whole := f.Design, f.whole()
	if zoom := (span{max(f.zoom.low, whole.low), min(f.zoom.high, whole.high)}); zoom.size() > 0 {
		return zoom
	}
	if held := (span{max(f.Aids.Hz[0], whole.low), min(f.Aids.Hz[1], whole.high)}); held.size() > 0 {
		return held
	}
	if isSum(f.Design) && d.Reference.LowHz > 0 && d.Reference.LowHz < whole.high {
		return span{max(whole.low, d.Reference.LowHz/3), min(d.Reference.HighHz*3, whole.high)}
	}
	if !f.log() {
		return whole
	}
	return logRangeHz(d)
}

var chartPlots = []Plot{magnitudeChart: PlotMagnitude, phaseChart: PlotPhase, delayChart: PlotDelay}

// arrange gives each chart that is wanted its place, and returns that of the phasors, which may be empty.
func (f *Frequency) arrange(area box) (phasors box) {
	wanted := f.choose(chartPlots, PlotPhasors)
	if wanted[len(wanted)-1] == PlotPhasors {
		wanted, phasors = wanted[:len(wanted)-1], area.inset(1, titleRoom, 1, 1)
		if len(wanted) > 0 {
			area.right -= min(area.width()*0.36, area.height())
			phasors.left = area.right + 14
		}
	}
	shares := []float64{1, 2.9, 3.05}
	switch {
	case isSum(f.Design):
		shares = []float64{3.2, 2, 1.6}
	case !f.Design.IsFlat() || f.Design.Reference != nil || f.Loose != nil && len(wanted) < 3:
		shares = []float64{2, 2.1, 3}
	}
	var heights []float64
	for _, plot := range wanted {
		heights = append(heights, shares[slices.Index(chartPlots, plot)])
	}
	f.charts = [3]chart{}
	for n, place := range stack(area, 8, heights...) {
		c := &f.charts[slices.Index(chartPlots, wanted[n])]
		c.area, c.headingEnd = place, f.headingEnd()
		if n == len(wanted)-1 {
			c.xUnit = " Hz"
		}
		if n == len(wanted)-1 && f.Axes.Normalised {
			c.xUnit = " × π rad/sample"
		}
	}
	return phasors
}

// anyChart returns one that is drawn, for its frequency axis.
func (f *Frequency) anyChart() *chart {
	for i := range f.charts {
		if f.charts[i].area.width() > 0 {
			return &f.charts[i]
		}
	}
	return &f.charts[0]
}

func (f *Frequency) draw(p *pen, area box) {
	phasors := f.arrange(area)
	// Across the unit circle the curves turn upside down, so even frozen axes fit once more.
	if stability := f.Design.Heard().Stability(); stability != f.stability {
		f.stability, f.ranges[phaseChart], f.ranges[delayChart] = stability, span{}, span{}
	}
	hz := f.Hold.apply(&f.ranges[frequencyRange], f.fitted())
	if f.log() && hz.low <= 0 {
		hz = Free.apply(&f.ranges[frequencyRange], f.fitted())
	}
	width := max(f.anyChart().area.width(), 16)
	f.responses = f.computeResponses(axis{hz, f.log(), width})
	for i := range f.charts {
		c := &f.charts[i]
		c.x, c.log, c.xTicks = hz, f.log(), f.frequencyTicks(width)
		c.envelopes = model.Cascade(f.Design.Sections).LineSamples() > 0
		if ref := f.Design.Reference; ref != nil && !ref.Loop {
			c.band = span{ref.LowHz, ref.HighHz}
		}
	}
	if isSum(f.Design) {
		f.fillSumLevels(p, &f.charts[magnitudeChart])
		f.fillSumPhase(p, &f.charts[phaseChart])
		f.fillSumDelays(p, &f.charts[delayChart])
	} else {
		f.fillMagnitude(p, &f.charts[magnitudeChart])
		f.fillPhase(p, &f.charts[phaseChart])
		f.fillDelay(p, &f.charts[delayChart])
	}
	f.addGhosts(p)
	f.addAids(p)
	readings := f.readCursor()
	drawStillLayer(p, f.charts[:])
	f.drawUnderlay(p)
	for i := range f.charts {
		if c := &f.charts[i]; c.area.width() > 0 {
			c.drawMoving(p)
			f.mark(p, chartPlots[i], c.area)
		}
	}
	f.drawCursor(p, readings)
	f.drawHandles(p)
	f.drawAids(p)
	f.drawNotes(p)
	if phasors.width() > 0 {
		f.drawPhasors(p, phasors)
	}
}

// addGhosts keeps each main curve as it was when a drag began.
func (f *Frequency) addGhosts(p *pen) {
	for i := range f.charts {
		c := &f.charts[i]
		switch {
		case (f.Hold == Free || f.Hold == Changing) && len(c.curves) > 0:
			f.ghosts[i] = c.curves[c.main]
		case f.Hold == Frozen && f.ghosts[i].x != nil && !f.Aids.Hidden:
			ghost := f.ghosts[i]
			ghost.ink, ghost.name = ink{colour: tint.Faded(p.Muted, 0.45), width: 2.2}, ""
			c.addStill(ghost)
		}
	}
}

// handleOmega is where a section's grip lies: at its pole's angle, or for a delay in the middle of what is shown.
func (f *Frequency) handleOmega(s model.Section, c *chart) float64 {
	d := f.Design
	switch {
	case s.Kind == model.Delay && c.band.low > 0:
		return d.Omega(math.Sqrt(c.band.low * c.band.high))
	case s.Kind == model.Delay:
		return d.Omega(max(c.x.low, min(d.Hz(s.Angle()+2*math.Pi/float64(s.Samples)), c.x.high)))
	case s.Kind == model.Real:
		return s.Centre()
	case s.Kind == model.Pair && f.zoom.size() == 0:
		return max(s.Angle(), d.Omega(c.x.low)) // a low Q puts the angle far below the centre
	}
	return s.Angle()
}

// drawHandles puts a grip for each section on its own delay curve, or on the result where the axis fits that.
func (f *Frequency) drawHandles(p *pen) {
	c := &f.charts[delayChart]
	_, perSample := f.Axes.delayUnit(f.Design.SampleRate)
	f.handles = f.handles[:0]
	for _, r := range f.responses.all {
		if r.role != roleSection || c.area.width() <= 0 || f.Aids.Hidden {
			continue
		}
		s := f.Design.Sections[r.section]
		if s.Kind == model.Delay && s.Samples == 0 {
			continue
		}
		omega := f.handleOmega(s, c)
		hz, delay := f.Design.Hz(omega), s.At(omega).DelaySamples*perSample
		if slack := 1e-9 * c.x.size(); hz < c.x.low-slack || hz > c.x.high+slack {
			continue
		}
		if f.Design.Reference != nil {
			delay = f.carrier(s.Path).at(hz)
		}
		if math.IsNaN(delay) { // beyond the reference
			delay = c.y.low
		}
		at := c.place(hz, max(c.y.low, min(delay, c.y.high)))
		f.handles = append(f.handles, handle{r.section, at})
		p.reserve(at, 8)
		if r.section == f.Selected {
			p.dot(tint.Faded(f.hue(p, r.section), 0.25), at, 11)
		}
		p.dot(p.Panel, at, 7*math.Sqrt(p.weight))
		p.dot(f.hue(p, r.section), at, 5.5*math.Sqrt(p.weight))
	}
}

// carrier is the delay curve on which a path's grips ride when there is a reference.
func (f *Frequency) carrier(path model.Path) curve {
	c := &f.charts[delayChart]
	if isSum(f.Design) {
		return c.curves[c.still+int(path)]
	}
	return c.curves[c.main]
}

// HandleAt finds the section whose grip is at a place, and where the grip's middle is.
func (f *Frequency) HandleAt(at complex128) (section int, middle complex128, ok bool) {
	nearest := grabReach
	for _, h := range f.handles {
		if d := cmplx.Abs(h.at - at); d < nearest {
			section, middle, ok, nearest = h.section, h.at, true, d
		}
	}
	return section, middle, ok
}

// ValueAt returns the frequency at a place, and the delay in samples that its height stands for.
// inside is false left of the plots, and before they are drawn.
func (f *Frequency) ValueAt(at complex128) (hz, delaySamples float64, inside bool) {
	c := &f.charts[delayChart]
	_, perSample := f.Axes.delayUnit(f.Design.SampleRate)
	across := f.anyChart()
	if across.area.width() <= 0 {
		return 0, 0, false
	}
	hz, _ = across.valueAt(at)
	if c.area.width() > 0 {
		_, delaySamples = c.valueAt(at)
	}
	return hz, delaySamples / perSample, real(at) >= across.area.left-4 && real(at) <= across.area.right+8
}

// Step returns the frequency that lies some units to the right of another.
func (f *Frequency) Step(hz, units float64) float64 {
	c := f.anyChart()
	if c.area.width() <= 0 {
		return hz
	}
	hz, _ = c.valueAt(c.place(max(c.x.low, min(hz, c.x.high)), 0) + complex(units, 0))
	return hz
}

// Zoom magnifies the frequency axis about a frequency. Zooming out past the whole range fits it again.
func (f *Frequency) Zoom(aboutHz, factor float64) {
	now, whole := f.ranges[frequencyRange], f.whole()
	aboutHz = max(now.low, min(aboutHz, now.high))
	scale := func(hz float64) float64 { return aboutHz + (hz-aboutHz)/factor }
	if f.log() {
		scale = func(hz float64) float64 { return aboutHz * math.Pow(hz/aboutHz, 1/factor) }
	}
	if next := (span{max(scale(now.low), whole.low), min(scale(now.high), whole.high)}); next.size() > 1e-6*whole.high {
		f.zoom, f.ranges[frequencyRange] = next, next
	}
}

// Fit undoes any zoom.
func (f *Frequency) Fit() { f.zoom = span{} }
