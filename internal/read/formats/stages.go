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

// stageList collects a filter as a text gives it, before it is factored, with the notes on how it was read.
type stageList struct {
	Options
	channels
	stages []stage
	gain   text.Number
	// asReference is set when the text is read as a reference, which need not be all-pass.
	asReference bool
	// skippedNonAllPass is set when a filter was passed over because it is not all-pass.
	skippedNonAllPass bool

	description     string // ends the sentence "Read as …"
	statedRateHz    float64
	formatHasNoRate bool // the format has no place for a rate
	rateWasRaised   bool // the rate was chosen to reach a measurement
	notes           note.List
	unused          text.Unused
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

// allNotes returns the notes of an import: what the text was taken for, then what was assumed or left out.
func (l *stageList) allNotes() []note.Note {
	summary := note.Noticef("Read as %s. The rate is %.10g Hz, %s.", l.description, l.rateHz(), l.rateSource())
	return slices.Concat([]note.Note{summary}, l.notes, l.unused.Notes())
}

func (l *stageList) add(b, a []text.Number) {
	l.stages = append(l.stages, stage{b: b, a: a, channels: l.selected})
}

func (l *stageList) addComputed(b, a []float64) {
	l.stages = append(l.stages, stage{b: numbers(b...), a: numbers(a...), computed: true, channels: l.selected})
}

func (l *stageList) addSection(s model.Section) {
	l.stages = append(l.stages, stage{section: &s, channels: l.selected})
}

// addDelay takes a delay line. A reference has only roots, so there it is written out.
func (l *stageList) addDelay(samples, feedback float64) error {
	if !(samples >= 0 && samples <= model.MaxDelaySamples) {
		return fmt.Errorf("a delay has from 0 samples to the limit of %d, not %g", model.MaxDelaySamples, samples)
	}
	s := model.NewDelay(int(samples+0.5), feedback)
	err := model.New(l.rateHz(), s).Validate()
	switch {
	case err != nil || s.Samples == 0:
		return err
	case !l.asReference:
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

// addSparse is [stageList.add] for a target that holds Schroeder's all-pass as two long rows of zeros.
func (l *stageList) addSparse(b, a []text.Number) error {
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

func (l *stageList) read(f Format, data []byte) ([][]stage, error) {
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
	l.gain.Value, l.description = 1, f.Title
	if err := l.findRate(source); err != nil {
		return nil, err
	}
	if err := f.read(l, l.codeBlock(f, source)); err != nil {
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

// codeBlock returns the code block of a message that has the settings in one, and lists the lines round it.
func (l *stageList) codeBlock(f Format, source string) string {
	inside, outside, found := text.CutFence(source)
	if !found || f.signature == nil || !f.signature().MatchString(text.Head(inside)) ||
		f.signature().MatchString(outside) {
		return source
	}
	for lineNumber, line := range text.Lines(outside) {
		if strings.TrimSpace(line) != "" {
			l.unused.Add(lineNumber, line, "it is outside the code block")
		}
	}
	return inside
}

// errNoFilter is for a text whose format was recognised, and which holds no filter.
func (l *stageList) errNoFilter() error {
	cause := fmt.Sprintf("no active filter for %.10g Hz was found", l.rateHz())
	return errors.New(strings.Join(append([]string{cause}, note.Lines(l.unused.Notes())...), "\n  "))
}

func (l *stageList) validate() error {
	if len(l.stages) == 0 && len(l.routes) == 0 && !l.skippedNonAllPass {
		return l.errNoFilter()
	}
	var zeroCount, poleCount int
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
		zeroCount, poleCount = zeroCount+len(s.b)-1, poleCount+len(s.a)-1
	}
	if max(zeroCount, poleCount) > model.MaxOrder {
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
func (l *stageList) listIfSkipped(lineNumber int, line string, err error) error {
	var reason skipped
	if errors.As(err, &reason) {
		l.unused.Add(lineNumber, line, string(reason))
		return nil
	}
	return atLine(lineNumber, err)
}

func atLine(lineNumber int, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("line %d: %w", lineNumber, err)
}
