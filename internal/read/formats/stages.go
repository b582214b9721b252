package formats

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"apzexplorer/internal/text"
	"apzexplorer/internal/text/note"
	"apzexplorer/model"
)

// listing is a filter as a text gives it, before it is factored.
type listing struct {
	Options
	channels
	stages []stage
	gain   text.Number
	// anyFilter is set when the text is read as a reference, which need not be all-pass.
	anyFilter bool
	// otherFilters is set when a filter was passed over because it is not all-pass.
	otherFilters bool

	what     string // ends the sentence "Read as …"
	statedHz float64
	rateless bool // the form has no place for a rate
	raised   bool // the rate was chosen to reach a measurement
	notes    note.List
	unused   text.Unused
}

// stage is one numerator and denominator, or else a section that needs no factoring.
type stage struct {
	b, a []text.Number
	// computed marks values that we worked out rather than read.
	computed bool
	section  *model.Section
	channels []string
}

func (s stage) same(other stage) bool {
	if s.section != nil || other.section != nil {
		return s.section != nil && other.section != nil && *s.section == *other.section
	}
	return slices.Equal(s.b, other.b) && slices.Equal(s.a, other.a)
}

// account returns the notes of an import: what the text was taken for, then what was assumed or left out.
func (l *listing) account() []note.Note {
	summary := note.Noticef("Read as %s. The rate is %.10g Hz, %s.", l.what, l.rateHz(), l.rateSource())
	return slices.Concat([]note.Note{summary}, l.notes, l.unused.Notes())
}

func (l *listing) add(b, a []text.Number) {
	l.stages = append(l.stages, stage{b: b, a: a, channels: l.selected})
}

func (l *listing) addComputed(b, a []float64) {
	l.stages = append(l.stages, stage{b: numbers(b...), a: numbers(a...), computed: true, channels: l.selected})
}

func (l *listing) addSection(s model.Section) {
	l.stages = append(l.stages, stage{section: &s, channels: l.selected})
}

// addDelay takes a delay line. A reference has only roots, so there it is written out.
func (l *listing) addDelay(samples, feedback float64) error {
	if !(samples >= 0 && samples <= model.MaxDelaySamples) {
		return fmt.Errorf("a delay has from 0 samples to the limit of %d, not %g", model.MaxDelaySamples, samples)
	}
	s := model.NewDelay(int(samples+0.5), feedback)
	err := model.New(l.rateHz(), s).Validate()
	switch {
	case err != nil || s.Samples == 0:
		return err
	case !l.anyFilter:
		l.addSection(s)
	case s.Samples > model.MaxOrder:
		return fmt.Errorf("a delay of %d samples is past the limit of %d for a reference; add it to the design instead",
			s.Samples, model.MaxOrder)
	default:
		b, a := s.Coefficients()
		l.addComputed(realParts(b), realParts(a))
	}
	return nil
}

// addSparse is [listing.add] for a target that holds Schroeder's all-pass as two long rows of zeros.
func (l *listing) addSparse(b, a []text.Number) error {
	if last := len(a) - 1; last > 2 && len(b) == len(a) {
		s := model.NewDelay(last, -a[last].Value)
		wantB, wantA := s.Coefficients()
		if s.Stability() == model.Stable && slices.Equal(values(b), realParts(wantB)) &&
			slices.Equal(values(a), realParts(wantA)) {
			return l.addDelay(float64(last), real(s.Pole))
		}
	}
	l.add(b, a)
	return nil
}

var errOrder = fmt.Errorf("the filter is past the limit of %d on the total order", model.MaxOrder)

func (l *listing) read(f Format, data []byte) ([][]stage, error) {
	source, err := text.Decode(data[:min(len(data), 4*model.MaxFileBytes+8)]) // UTF-32 takes four bytes a letter
	switch {
	case err != nil:
		return nil, err
	case len(source) > model.MaxFileBytes:
		return nil, errors.New("the text is past the limit of 4 MiB for coefficients")
	case strings.TrimSpace(source) == "":
		return nil, errors.New("the text is empty")
	case !f.hasOwnLimit && tooManyNumbers(source):
		return nil, errOrder
	}
	l.gain.Value, l.what = 1, f.Title
	if err := l.findRate(source); err != nil {
		return nil, err
	}
	if err := f.read(l, l.fencedPart(f, source)); err != nil {
		return nil, err
	}
	if err := model.New(l.rateHz()).Validate(); err != nil {
		return nil, err
	}
	if err := l.validate(); err != nil {
		return nil, err
	}
	return l.paths()
}

// fencedPart returns the code block of a message that has the settings in one, and lists the lines round it.
func (l *listing) fencedPart(f Format, source string) string {
	inside, outside, found := text.CutFence(source)
	if !found || f.marks == nil || !f.marks().MatchString(text.Head(inside)) || f.marks().MatchString(outside) {
		return source
	}
	for place, line := range text.Lines(outside) {
		if strings.TrimSpace(line) != "" {
			l.unused.Add(place, line, "it is outside the code block")
		}
	}
	return inside
}

// errNoFilter is for a form that was recognised, and gave nothing.
func (l *listing) errNoFilter() error {
	cause := fmt.Sprintf("no active filter for %.10g Hz was found", l.rateHz())
	return errors.New(strings.Join(append([]string{cause}, note.Lines(l.unused.Notes())...), "\n  "))
}

func (l *listing) validate() error {
	if len(l.stages) == 0 && len(l.routes) == 0 && !l.otherFilters {
		return l.errNoFilter()
	}
	var top, bottom int
	for i := range l.stages {
		s := &l.stages[i]
		s.b, s.a = trimZeros(s.b), trimZeros(s.a)
		switch {
		case s.section != nil:
			continue
		case len(s.a) == 0 || s.a[0].Value == 0:
			return fmt.Errorf("stage %d: a0, the denominator's first coefficient, is 0", i+1)
		case len(s.b) == 0 || l.gain.Value == 0:
			return fmt.Errorf(
				"stage %d: the numerator is 0, so the filter passes nothing; if it was rounded, give more digits", i+1)
		case slices.ContainsFunc(values(slices.Concat(s.b, s.a)), func(v float64) bool {
			return !(math.Abs(v) <= math.MaxFloat64)
		}):
			return fmt.Errorf("stage %d: its settings give coefficients that are not finite", i+1)
		}
		top, bottom = top+len(s.b)-1, bottom+len(s.a)-1
	}
	if max(top, bottom) > model.MaxOrder {
		return errOrder
	}
	return nil
}

func trimZeros(c []text.Number) []text.Number {
	for len(c) > 0 && c[len(c)-1].Value == 0 {
		c = c[:len(c)-1]
	}
	return c
}

func numbers(values ...float64) []text.Number {
	out := make([]text.Number, len(values))
	for i, v := range values {
		out[i].Value = v
	}
	return out
}

func values(c []text.Number) []float64 {
	out := make([]float64, len(c))
	for i, n := range c {
		out[i] = n.Value
	}
	return out
}

// numberList reads numbers with commas or spaces between them, as code has them.
func numberList(list string) ([]text.Number, error) {
	var row []text.Number
	for cell := range strings.FieldsFuncSeq(list, func(r rune) bool { return strings.ContainsRune(", \t\n", r) }) {
		n, ok := text.ParseNumber(cell)
		if !ok {
			return nil, notANumber(cell)
		}
		row = append(row, n)
	}
	return row, nil
}

// lineAt is the number of the line that holds an offset.
func lineAt(source string, offset int) int { return 1 + strings.Count(source[:offset], "\n") }

// skipped is what a reader returns for a line that it passes over without harm. It holds the reason, if there is one.
type skipped string

func (s skipped) Error() string { return string(s) }

// listIfSkipped lists a line whose reading gave [skipped]. It returns any other error, with the number of the line.
func (l *listing) listIfSkipped(place int, line string, err error) error {
	var reason skipped
	if errors.As(err, &reason) {
		l.unused.Add(place, line, string(reason))
		return nil
	}
	return atLine(place, err)
}

func atLine(place int, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("line %d: %w", place, err)
}
