package plotview

import (
	"math"
	"math/cmplx"
	"reflect"
	"slices"

	"apzexplorer/internal/tint"
	"apzexplorer/model"
)

// Frequency is the magnitude, phase and group delay of a scene, stacked over one axis.
type Frequency struct {
	Scene
	Axes Axes
	Hold Hold

	zoom      span // the chosen range in hertz, or none
	ranges    [4]span
	charts    [3]chart
	handles   []handle
	stability model.Stability

	// Moving the cursor draws the same curves again, which for a large design are worth keeping.
	computed    *responses
	computedFor computation
}

type computation struct {
	scene Scene
	hz    span
	log   bool
	width float64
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

func (f *Frequency) twoSided() bool { return !f.Design.Heard().IsReal() && !f.Axes.PositiveOnly }
func (f *Frequency) log() bool      { return !f.Axes.Linear && !f.twoSided() }

// whole is the widest range that the axis can show.
func (f *Frequency) whole() span {
	nyquist := f.Design.SampleRate / 2
	switch {
	case f.twoSided():
		return span{-nyquist, nyquist}
	case f.log():
		return span{nyquist / 1e7, nyquist}
	}
	return span{0, nyquist}
}

// fitted is the range that holds all that the design does.
func (f *Frequency) fitted() span {
	d, whole := f.Design, f.whole()
	if zoom := (span{max(f.zoom.low, whole.low), min(f.zoom.high, whole.high)}); zoom.size() > 0 {
		return zoom
	}
	if !f.log() {
		return whole
	}
	lowest := whole.high / 100
	for _, s := range d.Sections {
		if hz := math.Abs(d.Hz(s.Centre())); hz > 0 && !s.Bypass {
			lowest = min(lowest, hz/4)
		}
	}
	if ref := d.Reference; ref != nil {
		lowest = min(lowest, ref.HighHz/20)
		if ref.LowHz > 0 {
			lowest = min(lowest, ref.LowHz)
		}
	}
	return span{max(whole.low, math.Pow(10, math.Floor(math.Log10(lowest)))), whole.high}
}

func (f *Frequency) draw(p *pen, area box) {
	shares := []float64{1, 2.9, 3.05}
	if !f.Design.IsFlat() || f.Design.Reference != nil {
		shares = []float64{2, 2.1, 3}
	}
	boxes := stack(area, 8, shares...)
	// Across the unit circle the curves turn upside down, so even frozen axes fit once more.
	if stability := f.Design.Heard().Stability(); stability != f.stability {
		f.stability, f.ranges[phaseChart], f.ranges[delayChart] = stability, span{}, span{}
	}
	hz := f.Hold.apply(&f.ranges[frequencyRange], f.fitted())
	if f.log() && hz.low <= 0 {
		hz = Free.apply(&f.ranges[frequencyRange], f.fitted())
	}
	wanted := computation{f.Scene, hz, f.log(), boxes[0].width()}
	wanted.scene.CursorHz, wanted.scene.HasCursor = 0, false
	if f.computed == nil || !reflect.DeepEqual(wanted, f.computedFor) {
		f.computedFor = wanted
		f.computed = evaluate(f.Scene, frequencyGrid(f.Scene, hz, wanted.log, wanted.width)).annotate(f.Design)
	}
	for i := range f.charts {
		f.charts[i] = chart{area: boxes[i], x: hz, log: f.log(), xTicks: f.frequencyTicks(boxes[i].width())}
		if ref := f.Design.Reference; ref != nil && !ref.Loop {
			f.charts[i].band = span{ref.LowHz, ref.HighHz}
		}
	}
	f.fillMagnitude(p, &f.charts[magnitudeChart])
	f.fillPhase(p, &f.charts[phaseChart])
	f.fillDelay(p, &f.charts[delayChart])
	cursor := f.readCursor()
	still := stillPart{wanted.scene, f.Axes, f.ranges}
	if f.Selected >= 0 {
		still.scene.Design.Sections = slices.Clone(f.Design.Sections)
		still.scene.Design.Sections[f.Selected].Pole = 0
	}
	p.layer(still, func() {
		for i := range f.charts {
			f.charts[i].drawStill(p)
		}
	})
	for i := range f.charts {
		f.charts[i].drawMoving(p)
	}
	f.drawCursor(p, cursor)
	f.drawNotes(p)
	f.drawHandles(p)
}

// drawHandles puts a grip on each section's own delay curve, at its pole's angle.
func (f *Frequency) drawHandles(p *pen) {
	c := &f.charts[delayChart]
	_, perSample := f.Axes.delayUnit(f.Design.SampleRate)
	f.handles = f.handles[:0]
	for _, r := range f.computed.all {
		if r.role != roleSection {
			continue
		}
		s := f.Design.Sections[r.section]
		omega := s.Angle()
		if s.Kind == model.Real {
			omega = s.Centre()
		}
		hz := f.Design.Hz(omega)
		if s.Kind == model.Pair && f.zoom.size() == 0 {
			hz = max(hz, c.x.low) // a low Q puts the angle far below the centre
		}
		if hz < c.x.low || hz > c.x.high*(1+1e-9) {
			continue
		}
		at := c.place(hz, max(c.y.low, min(s.At(omega).DelaySamples*perSample, c.y.high)))
		f.handles = append(f.handles, handle{r.section, at})
		if r.section == f.Selected {
			p.dot(tint.Faded(f.hue(p, r.section), 0.25), at, 11)
		}
		p.dot(p.Panel, at, 7*math.Sqrt(p.weight))
		p.dot(f.hue(p, r.section), at, 5.5*math.Sqrt(p.weight))
	}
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
	hz, delay := c.valueAt(at)
	return hz, delay / perSample, c.area.width() > 0 && real(at) >= c.area.left-4
}

// Step returns the frequency that lies some units to the right of another.
func (f *Frequency) Step(hz, units float64) float64 {
	c := &f.charts[delayChart]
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
