package plotview

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"apzexplorer/internal/present/numerals"
	"apzexplorer/internal/present/report"
	"apzexplorer/internal/present/tint"
	"apzexplorer/model"
	"apzexplorer/model/solve"
)

// Aids are what the frequency plots add or hold back to make a point. The zero value has none.
type Aids struct {
	// Audibility draws the delay at which listeners begin to notice it.
	Audibility bool `json:"audibility"`
	// Tangent draws the phase's tangent at the cursor, whose slope is the group delay.
	Tangent bool `json:"tangent"`
	// Peak marks the height and the width of the delay's peak, and shades the area under it.
	Peak bool `json:"peak"`
	// Hidden leaves the group delay to be guessed, and Unmarked the −90° frequency.
	Hidden   bool `json:"hidden"`
	Unmarked bool `json:"unmarked"`
	// These hold an axis to a range, where it rises.
	Hz       [2]float64 `json:"hz"`
	PhaseDeg [2]float64 `json:"phase_deg"`
	DelayMs  [2]float64 `json:"delay_ms"`
}

// audibility is the threshold that Blauert and Laws found (1978). It says nothing outside its range.
var audibility = solve.Curve{
	FreqHz: []float64{500, 1000, 2000, 4000, 8000}, DelaySeconds: []float64{3.2e-3, 2e-3, 1e-3, 1.5e-3, 2e-3},
}

func (f *Frequency) inDelayUnits(c solve.Curve) []float64 {
	_, perSample := f.Axes.delayUnit(f.Design.SampleRate)
	values := make([]float64, len(c.DelaySeconds))
	for i, seconds := range c.DelaySeconds {
		values[i] = seconds * f.Design.SampleRate * perSample
	}
	return values
}

// addAids adds the delay chart's further curves, or takes its own away.
func (f *Frequency) addAids(p *pen) {
	c := &f.charts[delayChart]
	if f.Aids.Hidden {
		c.curves, c.still, c.main = nil, 0, 0
	}
	add := func(with ink, name string, from solve.Curve) {
		line := curve{ink: with, name: name}
		for i, y := range f.inDelayUnits(from) {
			if from.FreqHz[i] > 0 || !c.log {
				line.x = append(line.x, from.FreqHz[i])
				line.y = append(line.y, y)
			}
		}
		if line.x != nil {
			c.curves = append(c.curves, line)
		}
	}
	if f.Aids.Audibility {
		add(ink{p.Good, 1.8, dashed}, "audible above (Blauert and Laws)", audibility)
	}
	add(ink{p.Good, 2.2, dashed}, "goal", f.Goal)
	add(ink{colour: tint.Faded(p.Warning, 0.85), width: 2.2}, "sketch", f.Sketch)
}

// drawUnderlay shades the area under the delay.
func (f *Frequency) drawUnderlay(p *pen) {
	c := &f.charts[delayChart]
	if !f.Aids.Peak || f.Aids.Hidden || c.area.width() <= 0 {
		return
	}
	defer p.within(c.area)()
	line := c.curves[c.main]
	outline := []complex128{c.place(c.x.high, 0), c.place(c.x.low, 0)}
	for i, x := range line.x {
		if !math.IsNaN(line.y[i]) {
			outline = append(outline, c.place(x, min(line.y[i], c.y.high)))
		}
	}
	p.polygon(tint.Faded(p.Accent, 0.22), outline...)
}

func (f *Frequency) drawAids(p *pen) {
	if f.Aids.Tangent && f.HasCursor && f.charts[phaseChart].area.width() > 0 && !isSum(f.Design) {
		f.drawTangent(p, &f.charts[phaseChart])
	}
	if f.Aids.Peak && !f.Aids.Hidden && f.charts[delayChart].area.width() > 0 {
		f.drawPeak(p, &f.charts[delayChart])
	}
}

// drawTangent is straight on the screen, whichever axis the frequency has.
func (f *Frequency) drawTangent(p *pen, c *chart) {
	const reach = 130
	d := f.Design
	here := f.cursorSample().paths[model.PathA]
	phase, perHertz := degrees(here.PhaseRad), -360*here.DelaySamples/d.SampleRate
	if f.Axes.Wrapped {
		phase = math.Remainder(phase, 360)
	}
	step := 1e-6 * max(math.Abs(f.CursorHz), 1)
	at := c.place(f.CursorHz, phase)
	along := c.place(f.CursorHz+step, phase+perHertz*step) - at
	along *= complex(reach/cmplx.Abs(along), 0)
	if !c.area.holds(at) {
		return
	}
	restore := p.within(c.area)
	p.line(ink{colour: p.Warning, width: 2}, at-along, at+along)
	restore()
	p.strokes = append(p.strokes, [2]complex128{at - along, at + along})
	c.label(p, p.Warning, at, "slope "+numerals.Digits(1000*perHertz, 3)+"° per kHz",
		"delay = −slope ÷ 360° = "+numerals.Digits(1000*here.DelaySamples/d.SampleRate, 3)+" ms")
}

func (f *Frequency) drawPeak(p *pen, c *chart) {
	d, line := f.Design, c.curves[c.main]
	unit, perSample := f.Axes.delayUnit(d.SampleRate)
	top := slices.Index(line.y, noSpan.with(line.y...).high)
	if top < 0 {
		return
	}
	height, a := line.y[top], d.Cascade(model.PathA)
	// the peak lies between the points
	if d.Reference == nil && !f.Design.UsesPathB() && top > 0 && top < len(line.x)-1 {
		for _, hz := range floats.Span(make([]float64, 41), line.x[top-1], line.x[top+1]) {
			height = max(height, perSample*a.At(d.Omega(hz)).DelaySamples)
		}
	}
	from, to, half := top, top, height/2
	for from > 0 && line.y[from] > half {
		from--
	}
	for to < len(line.y)-1 && line.y[to] > half {
		to++
	}
	c.label(p, p.Text, c.place(line.x[top], min(line.y[top], c.y.high)),
		"height "+numerals.Digits(height, 3)+" "+unit)
	if line.y[from] <= half && line.y[to] <= half && from < top && to > top {
		crossing := func(i int) float64 {
			return line.x[i] + (line.x[i+1]-line.x[i])*(half-line.y[i])/(line.y[i+1]-line.y[i])
		}
		left, right := c.place(crossing(from), half), c.place(crossing(to-1), half)
		restore := p.within(c.area)
		p.line(ink{colour: p.Warning, width: 2}, left, right)
		restore()
		c.label(p, p.Warning, right, "width "+numerals.Hertz(crossing(to-1)-crossing(from)))
	}
	turned := a.At(d.Omega(c.x.low)).PhaseRad - a.At(d.Omega(c.x.high)).PhaseRad
	c.note = []string{"Shaded area = phase turned = " + angle(turned), "Area " + angle(turned)}
}

// drawPhasors adds the two paths head to tail, at the cursor's frequency.
func (f *Frequency) drawPhasors(p *pen, area box) {
	d, here := f.Design, f.cursorSample()
	a, b := here.beforeMix(d, model.PathA), here.beforeMix(d, model.PathB)
	if mixesPaths(d) {
		a.Gain, b.Gain = a.Gain*d.Mix, b.Gain*(1-d.Mix)
	}
	names := [2]string{"filtered", "dry"}
	if isSum(f.Design) {
		names = [2]string{p.fitted(report.Name(d, model.PathA), 90), p.fitted(report.Name(d, model.PathB), 90)}
	} else if d.UsesPathB() {
		names = [2]string{"A", "B"}
	}
	p.title(complex(area.left, area.top-12),
		p.fitted("Adding at "+f.Axes.frequency(d, f.CursorHz), (area.width()-f.headingEnd())/boldWidth))
	f.mark(p, PlotPhasors, area)
	p.fill(p.Panel, area)
	p.frame(area)
	if !(a.Gain+b.Gain > 0) {
		return
	}
	defer p.within(area)()
	// B lies along the axis, and A turns about its tip.
	length := min(area.width()*0.86, area.height()*0.8) / (a.Gain + b.Gain)
	tip := area.middle() + complex(length*(b.Gain-a.Gain)/4, 0)
	origin, end := tip-complex(length*b.Gain, 0), tip+cmplx.Rect(length*a.Gain, -apartRad(d, a, b))
	p.ring(ink{colour: p.Grid, width: 1}, tip, length*a.Gain)
	p.arrow(ink{colour: p.Muted, width: 5}, origin, tip)
	p.arrow(ink{colour: p.Accent, width: 2.6}, tip, end)
	p.arrow(heavy(p.Result), origin, end)
	p.strokes = append(p.strokes, [2]complex128{origin, tip}, [2]complex128{tip, end}, [2]complex128{origin, end})
	sides := []complex128{-15i, 15i, 12, -12, 12 - 15i, -12 + 15i, -31i, 31i}
	p.label(p.Muted, (origin+tip)/2, sides, names[1])
	p.label(p.Accent, (tip+end)/2, sides, names[0]+", "+angle(math.Remainder(apartRad(d, a, b), 2*math.Pi)))
	share := cmplx.Abs(end-origin) / length / (a.Gain + b.Gain)
	p.label(p.Result, complex(real(area.middle()), area.bottom-14), []complex128{0},
		"sum: "+levelText(decibels(share)))
}
