package frequency

import (
	"image/color"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"apzexplorer/internal/present/numerals"
	"apzexplorer/internal/present/report"
	"apzexplorer/internal/present/tint"
	"apzexplorer/model"
	"apzexplorer/plotview/internal/chart"
	"apzexplorer/plotview/internal/draw"
	"apzexplorer/plotview/internal/scene"
)

func decibels(gain float64) float64 { return model.Point{Gain: gain}.MagnitudeDB() }

// alignedDB is the level of the output, scaled so that the path with more of the mix is at its own level.
// The two channels of a split output add up in the air. Both are as solve.SumLoss scores them.
func (s sample) alignedDB(d model.Design) float64 {
	switch d.Output {
	case model.OutputA:
		return s.output(d).MagnitudeDB()
	case model.OutputSplit:
		d.Output, d.Mix = model.OutputSum, 0.5
	case model.OutputSum, model.OutputDifference:
	}
	return decibels(s.output(d).Gain / max(d.Mix, 1-d.Mix))
}

func (s sample) alignedApartDeg(d model.Design) float64 {
	return scene.Degrees(apartRad(d, s.beforeMix(d, model.PathA), s.beforeMix(d, model.PathB)))
}

// bestDB is the level of the references if they were in phase.
func (s sample) bestDB() float64 {
	gain := 0.0
	for _, ref := range s.references {
		gain += ref.Gain
	}
	return decibels(gain)
}

// measuredDB is the level of the references, added up as they are.
func (s sample) measuredDB() float64 {
	var sum complex128
	for _, ref := range s.references {
		sum += ref.Value()
	}
	return decibels(cmplx.Abs(sum))
}

func (s sample) measuredApartDeg() float64 {
	return scene.Degrees(s.references[model.PathA].PhaseRad - s.references[model.PathB].PhaseRad)
}

// curveOf draws a value of each sample.
func (f *Frequency) curveOf(with draw.Ink, name string, samples []sample, value func(sample) float64) chart.Curve {
	c := chart.Curve{Ink: with, Name: name, X: make([]float64, len(samples)), Y: make([]float64, len(samples))}
	for i, one := range samples {
		c.X[i], c.Y[i] = f.Design.Hz(one.omega), value(one)
	}
	return c
}

// pathName is a loudspeaker's name with its path's letter, by which the readout and the table know it. Where it
// would take more than half a row of the legend, any details after a comma are left out.
func (f *Frequency) pathName(p *draw.Pen, path model.Path) string {
	name, letter := report.Name(f.Design, path), strings.ToUpper(path.String())
	if name == "Path "+letter || strings.HasSuffix(name, "("+letter+")") {
		return name
	}
	if p.Measure(name) > f.anyChart().Area.Width()/2-90 {
		name, _, _ = strings.Cut(name, ", ")
	}
	return letter + ": " + name
}

func (f *Frequency) pathCurve(p *draw.Pen, path model.Path, samples []sample, value quantity) chart.Curve {
	with := draw.Solid([]color.NRGBA{model.PathA: p.Accent, model.PathB: p.Good}[path], 1.4)
	return f.curveOf(with, f.pathName(p, path), samples, func(s sample) float64 {
		return value(s.beforeMix(f.Design, path))
	})
}

// fillSumLevels shows each loudspeaker alone, and their sum: as measured, as aligned, and at best.
func (f *Frequency) fillSumLevels(p *draw.Pen, c *chart.Chart) {
	d, r := f.Design, f.responses
	// An all-pass changes no level, so only feedback or a loose zero makes a path's differ from its reference's.
	samples, add := r.samples, c.AddMain
	if f.Loose == nil && d.Feedback() == 0 {
		samples, add = r.stillSamples, c.AddStill
	}
	for _, path := range slices.Backward(d.Paths()) {
		add(f.pathCurve(p, path, samples, model.Point.MagnitudeDB))
	}
	best := f.curveOf(draw.Dashed(p.Text, 1.2), "best possible", r.stillSamples, sample.bestDB)
	c.AddStill(best)
	c.AddStill(f.curveOf(draw.Solid(p.Warning, 1.5), "as measured", r.stillSamples, sample.measuredDB))
	aligned := func(s sample) float64 { return s.alignedDB(d) }
	c.AddMain(f.curveOf(draw.Heavy(p.Result), "as aligned", r.samples, aligned))
	top := 6 * math.Ceil(chart.Extent(-400).Including(best.Y...).High/6+0.3)
	c.Y = chart.Follow(f.Hold, &f.ranges[magnitudeChart], chart.Between(top-36, top))
	c.Title = "Sum (dB)"
	if smoothingText(d.Reference) != "" {
		c.Subtitle = "not smoothed" // which would hide the cancellations that the loss counts
	}
	c.YTicks = chart.EvenTicks(max(c.Area.Height()/24, 2.7), chart.DecibelStep, chart.PlainLabel)
}

func (f *Frequency) fillSumPhase(p *draw.Pen, c *chart.Chart) {
	r, faded := f.responses, draw.Solid(tint.Faded(p.Warning, 0.7), 1.5)
	c.AddStill(wrapped(f.curveOf(faded, "as measured", r.stillSamples, sample.measuredApartDeg)))
	c.AddMain(wrapped(f.curveOf(draw.Heavy(p.Result), "as aligned", r.samples, func(s sample) float64 {
		return s.alignedApartDeg(f.Design)
	})))
	c.Y = chart.Follow(f.Hold, &f.ranges[phaseChart], chart.Between(-180, 180).Padded(0.05))
	c.Title, c.SharesLegend = "Phase of A − B (degrees)", f.charts[magnitudeChart].Area.Width() > 0
	c.YTicks = chart.EvenTicks(c.Area.Height()/24, chart.DegreeStep, chart.PlainLabel)
}

func (f *Frequency) fillSumDelays(p *draw.Pen, c *chart.Chart) {
	unit, perSample := scene.DelayUnit(f.Axes, f.Design.SampleRate)
	extent := chart.EmptySpan
	for _, path := range slices.Backward(f.Design.Paths()) { // the legend starts with the last
		line := f.pathCurve(p, path, f.responses.samples, func(p model.Point) float64 {
			return p.DelaySamples * perSample
		})
		c.AddMain(line)
		extent = extent.Union(c.ExtentInBand(line))
	}
	c.Y = chart.Follow(f.Hold, &f.ranges[delayChart], extent.Padded(0.15).Rounded(chart.DecimalStep, perSample))
	c.Title, c.Subtitle = "Group delay ("+unit+")", smoothingText(f.Design.Reference)
	if f.charts[magnitudeChart].Area.Width() > 0 { // whose legend has the names in full
		for _, path := range f.Design.Paths() {
			c.Curves[c.MainIndex-int(path)].Name = strings.ToUpper(path.String())
		}
	}
	c.YTicks = chart.EvenTicks(c.Area.Height()/26, chart.DecimalStep, chart.PlainLabel)
}

func (f *Frequency) readSum(here sample) (readings [3]float64, texts [3]string) {
	d := f.Design
	unit, perSample := scene.DelayUnit(f.Axes, d.SampleRate)
	var delays []string
	for _, path := range d.Paths() {
		delay := here.beforeMix(d, path).DelaySamples * perSample
		delays = append(delays, strings.ToUpper(path.String())+" "+numerals.Digits(delay, 3))
	}
	readings[delayChart] = here.beforeMix(d, model.PathA).DelaySamples * perSample
	readings[magnitudeChart], readings[phaseChart] = here.alignedDB(d), math.Remainder(here.alignedApartDeg(d), 360)
	return readings, [3]string{
		"loss " + levelText(readings[magnitudeChart]-here.bestDB()),
		numerals.Fixed(readings[phaseChart], 0) + "° apart", strings.Join(delays, ", ") + " " + unit,
	}
}
