package plotview

import (
	"math"
	"math/cmplx"

	"apzexplorer/internal/present/numerals"
	"apzexplorer/internal/present/report"
	"apzexplorer/internal/present/tint"
	"apzexplorer/model"
)

// summed is two loudspeakers at one frequency, each behind its path.
type summed struct {
	a, b                          model.Point
	measuredRad, alignedRad       float64 // the phase between them
	measuredDB, alignedDB, bestDB float64
}

func sumOf(d model.Design, one sample) summed {
	s := summed{a: one.refs[0].Times(one.paths[0]), b: one.refs[1].Times(one.paths[1])}
	s.measuredRad, s.alignedRad = one.refs[0].PhaseRad-one.refs[1].PhaseRad, apart(d, s.a, s.b)
	level := func(rad float64) float64 {
		return model.Point{Gain: cmplx.Abs(cmplx.Rect(s.a.Gain, rad) + complex(s.b.Gain, 0))}.MagnitudeDB()
	}
	s.measuredDB, s.alignedDB, s.bestDB = level(s.measuredRad), level(s.alignedRad), level(0)
	return s
}

// fillSum shows each loudspeaker alone, and their sum: as measured, as aligned, and at best.
func (f *Frequency) fillSum(p *pen) {
	d, r := f.Design, f.computed
	sums := make([]summed, len(r.samples))
	for i, one := range r.samples {
		sums[i] = sumOf(d, one)
	}
	line := func(with ink, name string, value func(summed) float64) curve {
		c := curve{ink: with, name: name, x: r.hz, y: make([]float64, len(sums))}
		for i, s := range sums {
			c.y[i] = value(s)
		}
		return c
	}
	inkA, inkB := ink{colour: p.Accent, width: 1.4}, ink{colour: p.Good, width: 1.4}
	before := ink{colour: p.Warning, width: 1.5}
	nameA := p.fitted(report.Name(d, model.PathA), 110)
	nameB := p.fitted(report.Name(d, model.PathB), 110)

	c := &f.charts[magnitudeChart]
	c.addMain(line(inkB, nameB, func(s summed) float64 { return s.b.MagnitudeDB() }))
	c.addMain(line(inkA, nameA, func(s summed) float64 { return s.a.MagnitudeDB() }))
	c.addMain(line(ink{p.Text, 1.2, dashed}, "best possible", func(s summed) float64 { return s.bestDB }))
	top := 6 * math.Ceil(noSpan.with(-400).with(c.curves[c.main].y...).high/6+0.3)
	c.addMain(line(before, "as measured", func(s summed) float64 { return s.measuredDB }))
	c.still = len(c.curves) // no all-pass moves these
	c.addMain(line(heavy(p.Result), "as aligned", func(s summed) float64 { return s.alignedDB }))
	c.y = f.Hold.apply(&f.ranges[magnitudeChart], span{top - 36, top})
	c.title, c.yTicks = "Sum (dB)", ruler{max(c.area.height()/24, 2.7), decibelStep, plainLabel}
	mean := "Sum loss " + numerals.Fixed(r.losses[1].MeanDB, 2) + " dB"
	c.note = []string{
		"Sum loss " + report.Loss(r.losses[1]) + "; as measured " + numerals.Fixed(r.losses[0].MeanDB, 2) + " dB",
		"Sum loss " + report.Loss(r.losses[1]), mean,
	}

	c = &f.charts[phaseChart]
	before.colour = tint.Faded(before.colour, 0.7)
	c.addStill(wrapped(line(before, "", func(s summed) float64 { return degrees(s.measuredRad) })))
	c.addMain(wrapped(line(heavy(p.Result), "", func(s summed) float64 { return degrees(s.alignedRad) })))
	c.y = f.Hold.apply(&f.ranges[phaseChart], span{-180, 180}.padded(0.05))
	c.title, c.yTicks = "Phase difference (degrees)", ruler{c.area.height() / 24, degreeStep, plainLabel}

	c = &f.charts[delayChart]
	unit, perSample := f.Axes.delayUnit(d.SampleRate)
	c.addMain(line(inkA, nameA, func(s summed) float64 { return s.a.DelaySamples * perSample }))
	c.addMain(line(inkB, nameB, func(s summed) float64 { return s.b.DelaySamples * perSample }))
	extent := c.extentInBand(c.curves[0]).join(c.extentInBand(c.curves[1])).padded(0.15)
	c.y = f.Hold.apply(&f.ranges[delayChart], extent.rounded(decimalStep, perSample))
	c.title, c.yTicks = "Group delay ("+unit+")", ruler{c.area.height() / 26, decimalStep, plainLabel}
}

func (f *Frequency) readSum(here sample) (readings [3]float64, texts [3]string) {
	s := sumOf(f.Design, here)
	unit, perSample := f.Axes.delayUnit(f.Design.SampleRate)
	readings = [3]float64{s.alignedDB, math.Remainder(degrees(s.alignedRad), 360), s.b.DelaySamples * perSample}
	return readings, [3]string{
		"loss " + levelText(s.alignedDB-s.bestDB), numerals.Fixed(readings[phaseChart], 0) + "° apart",
		numerals.Digits(s.a.DelaySamples*perSample, 3) + " and " + numerals.Digits(readings[delayChart], 3) + " " +
			unit,
	}
}
