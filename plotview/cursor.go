package plotview

import (
	"math"

	"apzexplorer/internal/present/numerals"
)

// levelText gives the bottom of a notch no digits, since they would be those of rounding.
func levelText(db float64) string {
	if db < -120 {
		return "under −120 dB"
	}
	return numerals.Fixed(db, 2) + " dB"
}

// readCursor fills in the charts' readouts, and returns the cursor's value on each main curve.
func (f *Frequency) readCursor() (readings [3]float64) {
	if !f.HasCursor {
		return readings
	}
	d, here := f.Design, f.cursorSample()
	var texts [3]string
	if isSum(f.Design) {
		readings, texts = f.readSum(here)
	} else {
		readings, texts = f.readResponses(here)
	}
	for i := range f.charts {
		f.charts[i].readout = texts[i] + " at " + f.Axes.frequency(d, f.CursorHz)
		if math.IsNaN(readings[i]) {
			f.charts[i].readout = "not known at " + f.Axes.frequency(d, f.CursorHz)
		}
	}
	if f.Aids.Hidden {
		f.charts[delayChart].readout, readings[delayChart] = "", math.NaN()
	}
	return readings
}

func (f *Frequency) readResponses(here sample) (readings [3]float64, texts [3]string) {
	unit, perSample := f.Axes.delayUnit(f.Design.SampleRate)
	for _, r := range newResponses(f.Design, []sample{here}, []sample{here}).all {
		p := r.points[0]
		for which, value := range []float64{p.MagnitudeDB(), degrees(p.PhaseRad), p.DelaySamples * perSample} {
			if shown(which, r.role) {
				readings[which] = value
			}
		}
	}
	texts = [3]string{
		levelText(readings[magnitudeChart]), f.Axes.phase(readings[phaseChart]),
		numerals.Digits(readings[delayChart], 3) + " " + unit,
	}
	if f.Axes.PhaseDelay {
		texts[delayChart] += ", phase delay " +
			numerals.Digits(here.phaseDelaySamples()*perSample, 3) + " " + unit
	}
	switch {
	case f.showsError:
		readings[phaseChart] = math.Remainder(readings[phaseChart]+90, 180)
		texts[phaseChart] = numerals.Fixed(readings[phaseChart], 3) + "°"
	case f.Axes.Wrapped:
		readings[phaseChart] = math.Remainder(readings[phaseChart], 360)
	}
	return readings, texts
}

func (f *Frequency) drawCursor(p *pen, readings [3]float64) {
	for i := range f.charts {
		c := &f.charts[i]
		if !f.HasCursor || f.CursorHz < c.x.low || f.CursorHz > c.x.high || c.area.width() <= 0 {
			continue
		}
		restore := p.within(c.area)
		at := c.place(f.CursorHz, readings[i])
		line := [2]complex128{complex(real(at), c.area.top), complex(real(at), c.area.bottom)}
		p.line(ink{p.Muted, 1, dashed}, line[:]...)
		p.strokes = append(p.strokes, line)
		if len(c.curves) > 0 {
			p.dot(c.curves[c.main].colour, at, 3.6*p.weight)
		}
		restore()
	}
}
