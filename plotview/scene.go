package plotview

import (
	"image/color"
	"math"
	"math/cmplx"
	"slices"

	"apzexplorer/internal/present/numerals"
	"apzexplorer/model"
)

// Scene is a design and what is pointed at in it.
type Scene struct {
	Design model.Design
	// Hues gives each section's colour, as an index for [Palette.Hue]. Without it they go by position.
	Hues     []int
	Selected int // a section's index, or −1
	// CursorHz is the frequency that all the figures mark, if HasCursor.
	CursorHz  float64
	HasCursor bool
	// Loose is a zero that has been pulled off its mirror, or nil.
	Loose *LooseZero
}

// LooseZero puts a section's zero somewhere other than 1/conj(pole). A pair's other zero follows it.
type LooseZero struct {
	Section int
	At      complex128
}

// NewScene shows a design with nothing selected and no cursor.
func NewScene(d model.Design) Scene { return Scene{Design: d, Selected: -1} }

func (s Scene) hue(p *pen, index int) color.NRGBA {
	if index < len(s.Hues) {
		return p.Hue(s.Hues[index])
	}
	return p.Hue(index)
}

// zero returns where a section's first zero is drawn.
func (s Scene) zero(index int) complex128 {
	if s.Loose != nil && s.Loose.Section == index {
		return s.Loose.At
	}
	return model.Mirror(s.Design.Sections[index].Pole)
}

// Bend is what a loose zero multiplies the response by: (z − loose)/(z − mirror) for each copy.
func (s Scene) Bend(omega float64) model.Point {
	bend := model.Point{Gain: 1}
	if s.Loose == nil {
		return bend
	}
	section := s.Design.Sections[s.Loose.Section]
	f := model.Filter{Gain: 1, Zeros: []complex128{s.Loose.At}, Poles: []complex128{model.Mirror(section.Pole)}}
	if section.Bypass || section.Kind == model.Delay || cmplx.IsInf(f.Poles[0]) {
		return bend
	}
	if section.Kind == model.Pair {
		f.Zeros = append(f.Zeros, cmplx.Conj(f.Zeros[0]))
		f.Poles = append(f.Poles, cmplx.Conj(f.Poles[0]))
	}
	one, n := f.At(omega), float64(section.Repeat)
	return model.Point{Gain: math.Pow(one.Gain, n), PhaseRad: n * one.PhaseRad, DelaySamples: n * one.DelaySamples}
}

// Axes chooses the units and the extras of the frequency plots. Its zero value is the default view.
type Axes struct {
	Linear       bool `json:"linear"`
	Normalised   bool `json:"normalised"` // π radians a sample, not hertz
	Radians      bool `json:"radians"`
	Wrapped      bool `json:"wrapped"`
	Samples      bool `json:"samples"` // not milliseconds
	PhaseDelay   bool `json:"phase_delay"`
	PureDelay    bool `json:"pure_delay"`    // the straight line of a pure delay
	PositiveOnly bool `json:"positive_only"` // hides a complex design's negative frequencies
}

func (a Axes) frequency(d model.Design, hz float64) string {
	if a.Normalised {
		return numerals.Short(2*hz/d.SampleRate, 4) + "π rad/sample"
	}
	return numerals.Hertz(hz)
}

func (a Axes) phase(degrees float64) string {
	if a.Wrapped {
		degrees = math.Remainder(degrees, 360)
	}
	if a.Radians {
		return numerals.Fixed(degrees*math.Pi/180, 3) + " rad"
	}
	return numerals.Fixed(degrees, 1) + "°"
}

// delayUnit returns the name of the unit of delay, and how many of it make a sample.
func (a Axes) delayUnit(rateHz float64) (name string, perSample float64) {
	if a.Samples {
		return "samples", 1
	}
	return "ms", 1000 / rateHz
}

func degrees(rad float64) float64 { return rad * 180 / math.Pi }

// angle writes an angle in whole degrees.
func angle(rad float64) string { return numerals.Fixed(degrees(rad), 0) + "°" }

// mostCurves is how many sections get a curve or a label of their own. More would only fill the figure with ink.
const mostCurves = 32

// isCrowded reports whether a design has too many sections to draw each in full.
func isCrowded(d model.Design) bool { return len(d.Sections) > mostCurves }

// isLarge reports whether a design is too costly to work out afresh for each frame.
func isLarge(d model.Design) bool {
	size := len(d.Sections)
	for _, ref := range d.References() {
		size += len(ref.Filter.Zeros) + len(ref.Filter.Poles) + len(ref.Measured)/16
	}
	return size > 48
}

// isMoving reports whether a drag may be moving a section: the selected one, or that of a loose zero.
func isMoving(s Scene, index int) bool {
	return index == s.Selected || s.Loose != nil && index == s.Loose.Section
}

// splitMoving divides a design into the section that a drag moves and the rest, whose responses multiply to its own.
// What is worked out from the rest can be cached for the whole drag. If nothing moves, the section is bypassed.
func splitMoving(s Scene) (rest model.Design, moving model.Section) {
	rest, index := s.Design, s.Selected
	if s.Loose != nil {
		index = s.Loose.Section
	}
	if index < 0 || index >= len(rest.Sections) {
		return rest, model.Section{Bypass: true}
	}
	// The polarity stays with the rest, since two inversions in a cascade make 0° and not 360°.
	moving, rest.Sections = rest.Sections[index], slices.Clone(rest.Sections)
	polarity := &rest.Sections[index]
	polarity.Kind, polarity.Pole, polarity.Samples, moving.Invert = model.Delay, 0, 0, false
	return rest, moving
}

// logRangeHz is the range of a logarithmic frequency axis that holds all that a design does.
func logRangeHz(d model.Design) span {
	whole := widestLogRangeHz(d)
	lowest := whole.high / 100
	for _, s := range d.Sections {
		if hz := math.Abs(d.Hz(s.Centre())); hz > 0 && !s.Bypass {
			if s.Kind == model.Delay {
				hz = max(4*hz, whole.high/5000) // its peaks begin a few octaves up, and go on for ever
			}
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

// widestLogRangeHz is as far as a logarithmic frequency axis can be zoomed out.
func widestLogRangeHz(d model.Design) span { return span{d.SampleRate / 2 / 1e7, d.SampleRate / 2} }
