package plotview

import (
	"math"

	"apzexplorer/internal/present/numerals"
	"apzexplorer/model"
	"apzexplorer/model/solve"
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
	d, omega := f.Design, f.Design.Omega(f.CursorHz)
	here := f.sampleAt(omega)
	var texts [3]string
	if f.isSum() {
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
	for _, r := range newResponses(f.Design, []sample{here}).all {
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
			numerals.Digits(here.paths[0].PhaseDelaySamples(here.omega)*perSample, 3) + " " + unit
	}
	switch {
	case f.showsError && f.computed.result() == roleBetween:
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

// drawNotes marks the −90° frequency, and writes a reference's ripple or margins.
func (f *Frequency) drawNotes(p *pen) {
	d, r := f.Design, f.computed
	magnitude := &f.charts[magnitudeChart]
	phase := &f.charts[phaseChart]
	delay := &f.charts[delayChart]
	switch ref := d.Reference; {
	case f.isSum():
	case ref == nil && r.quadratureHz > 0 && f.Loose == nil && !r.has(rolePathB) && !f.Aids.Unmarked:
		if at := phase.place(r.quadratureHz, -90); phase.area.holds(at) && phase.area.width() > 0 {
			p.polygon(p.Text, at-6, at-6i, at+6, at+6i)
			phase.label(p, p.Muted, at, "−90° at "+f.Axes.frequency(d, r.quadratureHz))
		}
	case ref == nil:
	case ref.Loop:
		magnitude.note = margins("Gain margin", " dB", r.margins, func(m solve.Margins) (float64, float64) {
			return m.GainDB, m.GainAtHz
		})
		phase.note = margins("Phase margin", "°", r.margins, func(m solve.Margins) (float64, float64) {
			return m.PhaseDeg, m.PhaseAtHz
		})
	default:
		unit, perSample := f.Axes.delayUnit(d.SampleRate)
		ripple := "Ripple " + numerals.Digits(rounded(r.rippleSamples)*perSample, 4) + " " + unit
		magnitude.note = []string{ref.Name}
		delay.note = []string{
			ripple + " from " + numerals.Hertz(ref.LowHz) + " to " + numerals.Hertz(ref.HighHz), ripple,
		}
	}
	for i := range f.charts {
		f.charts[i].drawNote(p)
	}
}

// rounded drops what is only the rounding of a delay.
func rounded(samples float64) float64 { return math.Round(samples*1e6) / 1e6 }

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
	return []string{word(full), word(brief), name + " " + brief[1]}
}

// isSum reports whether there are two references to add up.
func (f *Frequency) isSum() bool { return f.Design.Reference != nil && f.Design.ReferenceB != nil }

// apart is the phase of path A less that of B, as they are added.
func apart(d model.Design, a, b model.Point) float64 {
	if d.Output == model.OutputDifference {
		return a.PhaseRad - b.PhaseRad - math.Pi
	}
	return a.PhaseRad - b.PhaseRad
}
