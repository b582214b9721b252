package frequency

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
	"apzexplorer/plotview/internal/chart"
	"apzexplorer/plotview/internal/draw"
	"apzexplorer/plotview/internal/scene"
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
	_, perSample := scene.DelayUnit(f.Axes, f.Design.SampleRate)
	values := make([]float64, len(c.DelaySeconds))
	for i, seconds := range c.DelaySeconds {
		values[i] = seconds * f.Design.SampleRate * perSample
	}
	return values
}

// addAids adds the delay chart's further curves, or takes its own away.
func (f *Frequency) addAids(p *draw.Pen) {
	c := &f.charts[delayChart]
	if f.Aids.Hidden {
		c.Curves, c.StillCount, c.MainIndex = nil, 0, 0
	}
	add := func(with draw.Ink, name string, from solve.Curve) {
		line := chart.Curve{Ink: with, Name: name}
		for i, y := range f.inDelayUnits(from) {
			if from.FreqHz[i] > 0 || !c.Log {
				line.X = append(line.X, from.FreqHz[i])
				line.Y = append(line.Y, y)
			}
		}
		if line.X != nil {
			c.Curves = append(c.Curves, line)
		}
	}
	if f.Aids.Audibility {
		add(draw.Dashed(p.Good, 1.8), "audible above (Blauert and Laws)", audibility)
	}
	add(draw.Dashed(p.Good, 2.2), "goal", f.Goal)
	add(draw.Solid(tint.Faded(p.Warning, 0.85), 2.2), "sketch", f.Sketch)
}

// shadeUnderDelay shades the area under the delay.
func (f *Frequency) shadeUnderDelay(p *draw.Pen) {
	c := &f.charts[delayChart]
	if !f.Aids.Peak || f.Aids.Hidden || c.Area.Width() <= 0 {
		return
	}
	defer p.ClipTo(c.Area)()
	line := c.Curves[c.MainIndex]
	outline := []complex128{c.Place(c.X.High, 0), c.Place(c.X.Low, 0)}
	for i, x := range line.X {
		if !math.IsNaN(line.Y[i]) {
			outline = append(outline, c.Place(x, min(line.Y[i], c.Y.High)))
		}
	}
	p.Polygon(tint.Faded(p.Accent, 0.22), outline...)
}

func (f *Frequency) drawAids(p *draw.Pen) {
	if f.Aids.Tangent && f.HasCursor && f.charts[phaseChart].Area.Width() > 0 && !isSum(f.Design) {
		f.drawTangent(p, &f.charts[phaseChart])
	}
	if f.Aids.Peak && !f.Aids.Hidden && f.charts[delayChart].Area.Width() > 0 {
		f.drawPeak(p, &f.charts[delayChart])
	}
}

// drawTangent is straight on the screen, whichever axis the frequency has.
func (f *Frequency) drawTangent(p *draw.Pen, c *chart.Chart) {
	const reach = 130
	d := f.Design
	here := f.cursorSample().paths[model.PathA]
	phase, perHertz := scene.Degrees(here.PhaseRad), -360*here.DelaySamples/d.SampleRate
	if f.Axes.Wrapped {
		phase = math.Remainder(phase, 360)
	}
	step := 1e-6 * max(math.Abs(f.CursorHz), 1)
	at := c.Place(f.CursorHz, phase)
	along := c.Place(f.CursorHz+step, phase+perHertz*step) - at
	along *= complex(reach/cmplx.Abs(along), 0)
	if !c.Area.Contains(at) {
		return
	}
	restore := p.ClipTo(c.Area)
	p.Line(draw.Solid(p.Warning, 2), at-along, at+along)
	restore()
	p.DrawnLines = append(p.DrawnLines, [2]complex128{at - along, at + along})
	c.Label(p, p.Warning, at, "slope "+numerals.Digits(1000*perHertz, 3)+"° per kHz",
		"delay = −slope ÷ 360° = "+numerals.Digits(1000*here.DelaySamples/d.SampleRate, 3)+" ms")
}

func (f *Frequency) drawPeak(p *draw.Pen, c *chart.Chart) {
	d, line := f.Design, c.Curves[c.MainIndex]
	unit, perSample := scene.DelayUnit(f.Axes, d.SampleRate)
	top := slices.Index(line.Y, chart.Extent(line.Y...).High)
	if top < 0 {
		return
	}
	height, a := line.Y[top], d.Cascade(model.PathA)
	// the peak lies between the points
	if d.Reference == nil && !f.Design.UsesPathB() && top > 0 && top < len(line.X)-1 {
		for _, hz := range floats.Span(make([]float64, 41), line.X[top-1], line.X[top+1]) {
			height = max(height, perSample*a.At(d.Omega(hz)).DelaySamples)
		}
	}
	from, to, half := top, top, height/2
	for from > 0 && line.Y[from] > half {
		from--
	}
	for to < len(line.Y)-1 && line.Y[to] > half {
		to++
	}
	c.Label(p, p.Text, c.Place(line.X[top], min(line.Y[top], c.Y.High)),
		"height "+numerals.Digits(height, 3)+" "+unit)
	if line.Y[from] <= half && line.Y[to] <= half && from < top && to > top {
		crossing := func(i int) float64 {
			return line.X[i] + (line.X[i+1]-line.X[i])*(half-line.Y[i])/(line.Y[i+1]-line.Y[i])
		}
		left, right := c.Place(crossing(from), half), c.Place(crossing(to-1), half)
		restore := p.ClipTo(c.Area)
		p.Line(draw.Solid(p.Warning, 2), left, right)
		restore()
		c.Label(p, p.Warning, right, "width "+numerals.Hertz(crossing(to-1)-crossing(from)))
	}
	turned := a.At(d.Omega(c.X.Low)).PhaseRad - a.At(d.Omega(c.X.High)).PhaseRad
	c.Note = []string{"Shaded area = phase turned = " + scene.AngleText(turned), "Area " + scene.AngleText(turned)}
}

// drawPhasors adds the two paths head to tail, at the cursor's frequency.
func (f *Frequency) drawPhasors(p *draw.Pen, area draw.Box) {
	d, here := f.Design, f.cursorSample()
	a, b := here.beforeMix(d, model.PathA), here.beforeMix(d, model.PathB)
	if mixesPaths(d) {
		a.Gain, b.Gain = a.Gain*d.Mix, b.Gain*(1-d.Mix)
	}
	names := [2]string{"filtered", "dry"}
	if isSum(f.Design) {
		names = [2]string{p.Shorten(report.Name(d, model.PathA), 90), p.Shorten(report.Name(d, model.PathB), 90)}
	} else if d.UsesPathB() {
		names = [2]string{"A", "B"}
	}
	p.WriteTitle(complex(area.Left, area.Top-12),
		"Adding at "+scene.FrequencyText(f.Axes, d, f.CursorHz), area.Width()-chart.ButtonRoom(f.Plots))
	chart.MarkPlot(p, &f.Plots, PlotPhasors, area)
	p.Fill(p.Panel, area)
	p.Frame(area)
	if !(a.Gain+b.Gain > 0) {
		return
	}
	defer p.ClipTo(area)()
	// B lies along the axis, and A turns about its tip.
	length := min(area.Width()*0.86, area.Height()*0.8) / (a.Gain + b.Gain)
	tip := area.Middle() + complex(length*(b.Gain-a.Gain)/4, 0)
	origin, end := tip-complex(length*b.Gain, 0), tip+cmplx.Rect(length*a.Gain, -apartRad(d, a, b))
	p.Ring(draw.Solid(p.Grid, 1), tip, length*a.Gain)
	p.Arrow(draw.Solid(p.Muted, 5), origin, tip)
	p.Arrow(draw.Solid(p.Accent, 2.6), tip, end)
	p.Arrow(draw.Heavy(p.Result), origin, end)
	p.DrawnLines = append(p.DrawnLines, [2]complex128{origin, tip}, [2]complex128{tip, end}, [2]complex128{origin, end})
	sides := []complex128{-15i, 15i, 12, -12, 12 - 15i, -12 + 15i, -31i, 31i}
	p.Label(p.Muted, (origin+tip)/2, sides, names[1])
	p.Label(p.Accent, (tip+end)/2, sides, names[0]+", "+scene.AngleText(math.Remainder(apartRad(d, a, b), 2*math.Pi)))
	share := cmplx.Abs(end-origin) / length / (a.Gain + b.Gain)
	p.Label(p.Result, complex(real(area.Middle()), area.Bottom-14), []complex128{0},
		"sum: "+levelText(decibels(share)))
}
