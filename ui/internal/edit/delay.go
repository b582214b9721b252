package edit

import (
	"fmt"
	"math"
	"math/cmplx"
	"strings"

	"apzexplorer/internal/present/numerals"
	"apzexplorer/model"
	"apzexplorer/model/parse"
)

// A delay section's values share the table's columns with those of a pole.
const (
	feedback = Radius
	samples  = Angle
	duration = Centre
	distance = Q
)

const (
	metresPerSecond = 343 // sound, in air at 20 °C
	maxFeedback     = 0.99
	noFeedback      = "none"
)

// IsPolarity reports whether a section does nothing but invert the sound. It is stored as a delay of no length.
func IsPolarity(s model.Section) bool {
	return s.Kind == model.Delay && s.Samples == 0 && s.Pole == 0 && s.Invert
}

// OneMillisecond is the length, in samples, that a new delay starts with.
func OneMillisecond(d model.Design) int { return max(1, int(d.SampleRate/1000)) }

func (f Field) delayValue(d model.Design, s model.Section) float64 {
	seconds := float64(s.Samples) / d.SampleRate
	return [...]float64{
		feedback: real(s.Pole), samples: float64(s.Samples), duration: 1000 * seconds,
		distance: metresPerSecond * seconds,
	}[f]
}

func (f Field) delayText(v float64) string {
	switch f {
	case feedback:
		if v == 0 {
			return noFeedback
		}
		return numerals.Fixed(v, 3)
	case samples:
		return numerals.Fixed(v, 0)
	case duration:
		return numerals.Digits(v, 3) + " ms"
	default:
		return numerals.Fixed(v, 2) + " m"
	}
}

// typedDelay takes a length in the column's unit, or in any that is written after it.
func (f Field) typedDelay(d model.Design, s model.Section, typed string) (model.Section, error) {
	if f == feedback {
		if strings.EqualFold(strings.TrimSpace(typed), noFeedback) {
			typed = "0"
		}
		g, err := parse.Number(strings.TrimPrefix(typed, "g"))
		s.Pole = complex(g, 0)
		return s, err
	}
	perMetre := d.SampleRate / metresPerSecond
	perUnit := map[string]float64{
		"samples": 1, "ms": d.SampleRate / 1000, "s": d.SampleRate, "m": perMetre, "cm": perMetre / 100,
		"mm": perMetre / 1000, "ft": 0.3048 * perMetre,
	}
	typed = strings.ToLower(strings.TrimSpace(typed))
	number := strings.TrimRight(typed, "abcdefghijklmnopqrstuvwxyz")
	unit := typed[len(number):]
	if unit == "" {
		unit = [...]string{samples: "samples", duration: "ms", distance: "m"}[f]
	}
	v, err := parse.Number(number)
	length := math.Round(v * perUnit[unit])
	switch {
	case err != nil || perUnit[unit] == 0:
		return s, fmt.Errorf("%.40q is not a length; write one such as 96 samples, 2 ms, 0.7 m or 3 ft", typed)
	case v < 0 || length > model.MaxDelaySamples:
		return s, fmt.Errorf("a delay must be from 0 to %d samples long", model.MaxDelaySamples)
	}
	s.Samples = int(length)
	return s, nil
}

func withLength(s model.Section, length float64) model.Section {
	least := 0.0
	if s.Pole != 0 {
		least = 1
	}
	s.Samples = int(max(least, min(math.Round(length), model.MaxDelaySamples)))
	return s
}

func withFeedback(s model.Section, g float64) model.Section {
	s.Pole = complex(max(-maxFeedback, min(g, maxFeedback)), 0)
	return withLength(s, float64(s.Samples))
}

// peakPerSample is the height of a delay section's peaks, for each sample of its length.
func peakPerSample(s model.Section) float64 {
	g := cmplx.Abs(s.Pole)
	return float64(s.Repeat) * (1 + g) / (1 - g)
}

// moveRing sets the feedback from the pointer's distance from the centre. A short line's ring follows the pointer.
// A long one's lies almost on the unit circle at any feedback, so there the pointer works as on a slider.
func (d *Drag) moveRing(s model.Section, options DragOptions) error {
	const longestFollowedSamples, unitsForFullFeedback = 16, 160
	radius := cmplx.Abs(d.plane.True(d.pointer))
	pulled := cmplx.Abs(d.pointer) - cmplx.Abs(d.plane.Drawn(d.grip.Z))
	if d.grip.Zero {
		radius, pulled = 1/radius, -pulled
	}
	size := math.Pow(min(radius, 1), float64(s.Samples))
	if s.Samples > longestFollowedSamples {
		size = max(0, math.Abs(d.feedback)+pulled*options.Scale/unitsForFullFeedback)
	}
	return d.editor.Set(d.grip.Section, withFeedback(s, math.Copysign(size, d.feedback)))
}

// nudgedDelay changes the length by about a hundredth, and the feedback by a fiftieth.
func nudgedDelay(s model.Section, longer, stronger float64) model.Section {
	if longer != 0 {
		step := max(1, math.Abs(longer)*float64(s.Samples)/100)
		return withLength(s, float64(s.Samples)+math.Copysign(step, longer))
	}
	return withFeedback(s, math.Round(1000*real(s.Pole)+20*stronger)/1000)
}
