package plotview

import (
	"math"

	"apzexplorer/internal/numerals"
	"apzexplorer/model"
	"apzexplorer/model/solve"
)

// reading is the cursor's value on a chart's topmost curve.
type reading struct {
	value  float64
	result bool
}

// readCursor fills in the charts' readouts.
func (f *Frequency) readCursor() (readings [3]reading) {
	if !f.HasCursor {
		return readings
	}
	d := f.Design
	unit, perSample := f.Axes.delayUnit(d.SampleRate)
	here := evaluate(f.Scene, []float64{d.Omega(f.CursorHz)})
	where := " at " + f.Axes.frequency(d, f.CursorHz)
	var allPass model.Point
	for _, r := range here.all {
		p := r.points[0]
		if r.role == rolePathA {
			allPass = p
		}
		for which, value := range []float64{p.MagnitudeDB(), degrees(p.PhaseRad), p.DelaySamples * perSample} {
			if shown(which, r.role) && !math.IsNaN(value) {
				readings[which] = reading{value, r.role > rolePathA}
			}
		}
	}
	f.charts[magnitudeChart].readout = numerals.Fixed(readings[magnitudeChart].value, 2) + " dB" + where
	f.charts[phaseChart].readout = f.Axes.phase(readings[phaseChart].value) + where
	delay := numerals.Digits(readings[delayChart].value, 3) + " " + unit
	if f.Axes.PhaseDelay {
		delay += ", phase delay " + numerals.Digits(allPass.PhaseDelaySamples(d.Omega(f.CursorHz))*perSample, 3) +
			" " + unit
	}
	f.charts[delayChart].readout = delay + where
	if f.Axes.Wrapped {
		readings[phaseChart].value = math.Remainder(readings[phaseChart].value, 360)
	}
	return readings
}

func (f *Frequency) drawCursor(p *pen, readings [3]reading) {
	for i := range f.charts {
		c := &f.charts[i]
		if !f.HasCursor || f.CursorHz < c.x.low || f.CursorHz > c.x.high {
			return
		}
		restore := p.within(c.area)
		at, colour := c.place(f.CursorHz, readings[i].value), p.Text
		if readings[i].result {
			colour = p.Result
		}
		p.line(ink{p.Muted, 1, dashed}, complex(real(at), c.area.top), complex(real(at), c.area.bottom))
		p.dot(colour, at, 3.6*p.weight)
		restore()
	}
}

// drawNotes marks the −90° frequency, and writes a reference's ripple or margins.
func (f *Frequency) drawNotes(p *pen) {
	d, r, phase := f.Design, f.computed, &f.charts[phaseChart]
	if r.quadratureHz > 0 && f.Loose == nil && d.Reference == nil && !r.has(rolePathB) {
		restore := p.within(phase.area)
		if x := real(phase.place(f.CursorHz, 0)); f.HasCursor {
			p.avoid = box{x, phase.area.top, x + 1, phase.area.bottom}.overlaps
		}
		if at := phase.place(r.quadratureHz, -90); phase.area.holds(at) {
			p.backLabels = true
			p.polygon(p.Text, at-6, at-6i, at+6, at+6i)
			p.label(p.Muted, at, []complex128{-10 + 14i, 12 - 8i, 12 - 2i, 12 + 14i},
				"−90° at "+f.Axes.frequency(d, r.quadratureHz))
		}
		p.avoid, p.backLabels = nil, false
		restore()
	}
	switch ref := d.Reference; {
	case ref == nil:
	case ref.Loop:
		note(p, &f.charts[magnitudeChart],
			margins("Gain margin", " dB", r.margins, func(m solve.Margins) (float64, float64) {
				return m.GainDB, m.GainAtHz
			})...)
		note(p, phase, margins("Phase margin", "°", r.margins, func(m solve.Margins) (float64, float64) {
			return m.PhaseDeg, m.PhaseAtHz
		})...)
	default:
		unit, perSample := f.Axes.delayUnit(d.SampleRate)
		note(p, &f.charts[magnitudeChart], ref.Name)
		note(p, &f.charts[delayChart],
			"Ripple "+numerals.Digits(r.rippleSamples*perSample, 4)+" "+unit+" from "+numerals.Hertz(ref.LowHz)+" to "+
				numerals.Hertz(ref.HighHz))
	}
}

// margins words one kind of margin twice: with its frequencies, and without.
func margins(name, unit string, both [2]solve.Margins, pick func(solve.Margins) (value, hz float64)) []string {
	full, brief := [2]string{"no crossing", "no crossing"}, [2]string{"none", "none"}
	for i, m := range both {
		if value, hz := pick(m); !math.IsInf(value, 0) {
			brief[i] = numerals.Fixed(value, 1) + unit
			full[i] = brief[i] + " at " + numerals.Hertz(hz)
		}
	}
	word := func(values [2]string) string { return name + ": " + values[0] + " alone; " + values[1] + " together" }
	return []string{word(full), word(brief)}
}

// note writes a line over a backing, at the left of a chart: at the top or the bottom, whichever hides less.
func note(p *pen, c *chart, wordings ...string) {
	text := p.fitting(c.area.width()-16, wordings...)
	hidden := func(at complex128) (count int) {
		backing := p.textBox(at, alignLeft, text).inset(0, -4, 0, -4)
		for _, line := range c.curves {
			for i := 0; i < len(line.y); i += 4 {
				if backing.holds(c.place(line.x[i], line.y[i])) {
					count++
				}
			}
		}
		return count
	}
	at := complex(c.area.left+8, c.area.top+12)
	if low := complex(real(at), c.area.bottom-12); hidden(low) < hidden(at) {
		at = low
	}
	p.backed(p.Text, at, alignLeft, text)
}
