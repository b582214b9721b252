package plotview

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
	return degrees(apartRad(d, s.beforeMix(d, model.PathA), s.beforeMix(d, model.PathB)))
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
	return degrees(s.references[model.PathA].PhaseRad - s.references[model.PathB].PhaseRad)
}

// curveOf draws a value of each sample.
func (f *Frequency) curveOf(with ink, name string, samples []sample, value func(sample) float64) curve {
	c := curve{ink: with, name: name, x: make([]float64, len(samples)), y: make([]float64, len(samples))}
	for i, one := range samples {
		c.x[i], c.y[i] = f.Design.Hz(one.omega), value(one)
	}
	return c
}

func (f *Frequency) pathCurve(p *pen, path model.Path, samples []sample, value func(model.Point) float64) curve {
	with := ink{colour: []color.NRGBA{model.PathA: p.Accent, model.PathB: p.Good}[path], width: 1.4}
	return f.curveOf(with, p.fitted(report.Name(f.Design, path), 110), samples, func(s sample) float64 {
		return value(s.beforeMix(f.Design, path))
	})
}

// fillSumLevels shows each loudspeaker alone, and their sum: as measured, as aligned, and at best.
func (f *Frequency) fillSumLevels(p *pen, c *chart) {
	d, r := f.Design, f.responses
	// An all-pass changes no level, so only feedback or a loose zero makes a path's differ from its reference's.
	samples, add := r.samples, c.addMain
	if f.Loose == nil && d.Feedback() == 0 {
		samples, add = r.stillSamples, c.addStill
	}
	for _, path := range slices.Backward(d.Paths()) {
		add(f.pathCurve(p, path, samples, model.Point.MagnitudeDB))
	}
	best := f.curveOf(ink{p.Text, 1.2, dashed}, "best possible", r.stillSamples, sample.bestDB)
	c.addStill(best)
	c.addStill(f.curveOf(ink{colour: p.Warning, width: 1.5}, "as measured", r.stillSamples, sample.measuredDB))
	c.addMain(f.curveOf(heavy(p.Result), "as aligned", r.samples, func(s sample) float64 { return s.alignedDB(d) }))
	top := 6 * math.Ceil(noSpan.with(-400).with(best.y...).high/6+0.3)
	c.y = f.Hold.apply(&f.ranges[magnitudeChart], span{top - 36, top})
	c.title, c.yTicks = "Sum (dB)", ruler{max(c.area.height()/24, 2.7), decibelStep, plainLabel}
}

func (f *Frequency) fillSumPhase(p *pen, c *chart) {
	r, faded := f.responses, ink{colour: tint.Faded(p.Warning, 0.7), width: 1.5}
	c.addStill(wrapped(f.curveOf(faded, "", r.stillSamples, sample.measuredApartDeg)))
	c.addMain(wrapped(f.curveOf(heavy(p.Result), "", r.samples, func(s sample) float64 {
		return s.alignedApartDeg(f.Design)
	})))
	c.y = f.Hold.apply(&f.ranges[phaseChart], span{-180, 180}.padded(0.05))
	c.title, c.yTicks = "Phase difference (degrees)", ruler{c.area.height() / 24, degreeStep, plainLabel}
}

func (f *Frequency) fillSumDelays(p *pen, c *chart) {
	unit, perSample := f.Axes.delayUnit(f.Design.SampleRate)
	extent := noSpan
	for _, path := range f.Design.Paths() {
		line := f.pathCurve(p, path, f.responses.samples, func(p model.Point) float64 {
			return p.DelaySamples * perSample
		})
		c.addMain(line)
		extent = extent.join(c.extentInBand(line))
	}
	c.y = f.Hold.apply(&f.ranges[delayChart], extent.padded(0.15).rounded(decimalStep, perSample))
	c.title, c.yTicks = "Group delay ("+unit+")", ruler{c.area.height() / 26, decimalStep, plainLabel}
}

func (f *Frequency) readSum(here sample) (readings [3]float64, texts [3]string) {
	d := f.Design
	unit, perSample := f.Axes.delayUnit(d.SampleRate)
	var delays []string
	for _, path := range d.Paths() {
		readings[delayChart] = here.beforeMix(d, path).DelaySamples * perSample
		delays = append(delays, numerals.Digits(readings[delayChart], 3))
	}
	readings[magnitudeChart], readings[phaseChart] = here.alignedDB(d), math.Remainder(here.alignedApartDeg(d), 360)
	return readings, [3]string{
		"loss " + levelText(readings[magnitudeChart]-here.bestDB()),
		numerals.Fixed(readings[phaseChart], 0) + "° apart", strings.Join(delays, " and ") + " " + unit,
	}
}
