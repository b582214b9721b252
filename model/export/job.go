package export

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"

	"apzexplorer/model"
)

// job is one export being written.
type job struct {
	Result
	options Options
	format  Format
	// channels has one path, or both. A format with no channels takes the first.
	channels []channel
	channel
	rateHz float64
	// remedy returns the clause that ends a refusal or a warning.
	remedy func() string
	out    bytes.Buffer
}

func (j *job) printf(format string, args ...any) { fmt.Fprintf(&j.out, format, args...) }

func (j *job) note(format string, args ...any) {
	j.Notes = append(j.Notes, fmt.Sprintf(format, args...))
}

// The difference equations, by the sign with which a target stores its feedback coefficients.
const (
	subtractsFeedback = "y[n] = b0 x[n] + b1 x[n-1] + b2 x[n-2] - a1 y[n-1] - a2 y[n-2]"
	addsFeedback      = "y[n] = b0 x[n] + b1 x[n-1] + b2 x[n-2] + a1 y[n-1] + a2 y[n-2]"
)

// head writes the opening comment: the sample rate, then the given lines.
func (j *job) head(mark string, lines ...string) {
	order := 0
	for _, ch := range j.channels {
		order = max(order, ch.whole.Order()+ch.whole.LineSamples())
	}
	j.printf("%s All-pass filter of order %d, from apzexplorer\n", mark, order)
	j.printf("%s Sample rate: %s Hz\n", mark, plain(j.rateHz))
	for _, line := range lines {
		j.printf("%s %s\n", mark, line)
	}
}

// channelName picks the word for a channel: alone, or as the first or second of two.
func (j *job) channelName(i int, alone, first, second string) string {
	if len(j.channels) == 1 {
		return alone
	}
	return [2]string{first, second}[i]
}

// stage is one copy of a section, padded to a biquad.
type stage struct {
	section   model.Section
	order     int // 0 for the identity
	b, a      []complex128
	centre, q float64 // the section's, in radians a sample
}

// stages writes out the repeats. An empty cascade is one identity stage.
func stages(c model.Cascade) []stage {
	var all []stage
	for _, s := range c {
		for range s.Repeat {
			all = append(all, newStage(s))
		}
	}
	if len(all) == 0 {
		return []stage{{b: []complex128{1, 0, 0}, a: []complex128{1, 0, 0}}}
	}
	return all
}

func newStage(s model.Section) stage {
	b, a := s.Coefficients()
	return stage{
		section: s, order: len(a) - 1, b: append(b, 0, 0)[:3], a: append(a, 0, 0)[:3], centre: s.Centre(), q: s.Q(),
	}
}

// row returns b0, b1, b2, a0, a1, a2.
func (s stage) row() []float64 { return append(realParts(s.b), realParts(s.a)...) }

// feedbackSign says how a target stores a1 and a2.
type feedbackSign float64

const (
	plainFeedback   feedbackSign = 1  // as in the denominator
	negatedFeedback feedbackSign = -1 // as in the difference equation that adds them
)

// coefficients returns b0, b1, b2, a1, a2.
func (s stage) coefficients(sign feedbackSign) []float64 {
	return append(realParts(s.b), float64(sign)*real(s.a[1]), float64(sign)*real(s.a[2]))
}

// tuned returns the stage's centre frequency and Q, if a target's own all-pass of its order can stand for it.
func (s stage) tuned(rateHz float64) (freqHz, q float64, ok bool) {
	ok = s.order > 0 && !s.section.Invert && s.section.Stability() == model.Stable && s.section.Pole != 0
	return model.New(rateHz).Hz(s.centre), s.q, ok
}

func realParts(values []complex128) []float64 {
	out := make([]float64, len(values))
	for i, v := range values {
		out[i] = real(v)
	}
	return out
}

// plain writes the shortest decimal that reads back exactly, with no exponent and no −0.
func plain(v float64) string { return strconv.FormatFloat(v+0, 'f', -1, 64) }

// shortest is plain, with an exponent where that saves a long run of zeros.
func shortest(v float64) string {
	if s := plain(v); len(s) <= 24 {
		return s
	}
	return strconv.FormatFloat(v, 'e', -1, 64)
}

// pointed makes a number a floating-point literal in languages where 1 is an integer.
func pointed(number string) string {
	if strings.ContainsAny(number, ".e") {
		return number
	}
	return number + ".0"
}

func floatLiteral(v float64) string { return pointed(shortest(v)) }

// complexLiteral writes a+bj, with the language's imaginary unit, or a alone when b is 0.
func complexLiteral(unit string) func(complex128) string {
	return func(v complex128) string {
		switch {
		case imag(v) > 0:
			return floatLiteral(real(v)) + "+" + shortest(imag(v)) + unit
		case imag(v) < 0:
			return floatLiteral(real(v)) + shortest(imag(v)) + unit
		}
		return floatLiteral(real(v))
	}
}

func join[T any](values []T, separator string, write func(T) string) string {
	cells := make([]string, len(values))
	for i, v := range values {
		cells[i] = write(v)
	}
	return strings.Join(cells, separator)
}

// named writes each value after its name, as in b0=0.81.
func named(names, equals string, values []float64, write func(float64) string) []string {
	cells := strings.Fields(names)
	for i := range cells {
		cells[i] += equals + write(values[i])
	}
	return cells
}
