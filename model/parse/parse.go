// Package parse reads what people bring: coefficient text from other tools, measurements, and typed values.
package parse

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"apzexplorer/internal/text"
	"apzexplorer/model"
)

// MaxMeasurementBytes is the limit on a measurement file. Coefficients have [model.MaxFileBytes].
const MaxMeasurementBytes = 64 << 20

// Options says what the text itself may not.
type Options struct {
	Format string // one of [Formats], or empty to go by content
	// RateHz overrides a rate that the text states. DefaultRateHz serves when there is neither, and 48000 last.
	RateHz, DefaultRateHz float64
}

// Format is one kind of coefficient text.
type Format struct {
	Name, Title string

	marks *regexp.Regexp // what gives it away; nil for a shape of plain numbers
	read  func(*listing, string) error
}

// Formats lists what can be read, in the order in which content is matched.
func Formats() []Format {
	return []Format{
		{"json", "our JSON export", jsonMarks, readJSON},
		{"minidsp", "miniDSP biquads", miniDSPMarks, readMiniDSP},
		{"apo", "Equalizer APO or REW filter settings", apoMarks, readAPO},
		{"sos", "rows of b0,b1,b2,a0,a1,a2", nil, readNumbers},
		{"ba", "a row of b, then a row of a", nil, readNumbers},
		{"pyfda", "a column of b beside a column of a", nil, readNumbers},
		{"denominator", "a alone, which becomes its all-pass", nil, readNumbers},
	}
}

// listing is a filter as a text gives it, before it is factored.
type listing struct {
	Options
	stages []stage
	gain   text.Number
	// exact holds the sections when the text gives them in a form that needs no factoring.
	exact model.Cascade
	// anyFilter is set when the text is read as a reference, which need not be all-pass.
	anyFilter bool
	statedHz  float64
	notes     []string
}

// stage is one numerator and denominator. computed marks values that we worked out rather than read.
type stage struct {
	b, a     []text.Number
	computed bool
}

func (l *listing) rateHz() float64 { return cmp.Or(l.RateHz, l.statedHz, l.DefaultRateHz, 48000) }

func (l *listing) note(format string, args ...any) {
	l.notes = append(l.notes, fmt.Sprintf(format, args...))
}

var statedRate = regexp.MustCompile(
	`(?im)(?:sample[ _]rate"?\s*[:=]|^\s*fs\s*=)\s*(\d+(?:[.,]\d+)?(?:e\+?\d+)?(?: ?k)?)`)

func (l *listing) read(source string) error {
	if len(source) > model.MaxFileBytes {
		return errors.New("the text is past the limit of 4 MiB for coefficients")
	}
	if strings.TrimSpace(source) == "" {
		return errors.New("the text is empty")
	}
	l.gain.Value = 1
	head := source[:min(len(source), 16<<10)] // regular expressions are slow, and the marks come early
	if m := statedRate.FindStringSubmatch(head); m != nil {
		l.statedHz, _ = Frequency(m[1]) // an unreadable rate is as good as none
	}
	read, err := l.reader(head)
	if err != nil {
		return err
	}
	if err := read(l, source); err != nil {
		return err
	}
	if l.RateHz != 0 && l.statedHz != 0 && l.RateHz != l.statedHz {
		l.note("The text says %.10g Hz, and was read at %.10g Hz as asked.", l.statedHz, l.RateHz)
	}
	return l.validate()
}

func (l *listing) reader(head string) (func(*listing, string) error, error) {
	var names []string
	for _, f := range Formats() {
		if f.Name == l.Format || l.Format == "" && (f.marks == nil || f.marks.MatchString(head)) {
			return f.read, nil
		}
		names = append(names, f.Name)
	}
	return nil, fmt.Errorf("unknown format %q; use one of %s", l.Format, strings.Join(names, ", "))
}

var errOrder = fmt.Errorf("the filter is past the limit of %d on the total order", model.MaxOrder)

func (l *listing) validate() error {
	var top, bottom int
	for i := range l.stages {
		s := &l.stages[i]
		s.b, s.a = trimZeros(s.b), trimZeros(s.a)
		switch {
		case len(s.a) == 0 || s.a[0].Value == 0:
			return fmt.Errorf("stage %d: a0, the denominator's first coefficient, is 0", i+1)
		case len(s.b) == 0 || l.gain.Value == 0:
			return fmt.Errorf(
				"stage %d: the numerator is 0, so the filter passes nothing; if it was rounded, give more digits", i+1)
		}
		top, bottom = top+len(s.b)-1, bottom+len(s.a)-1
	}
	if max(top, bottom, l.exact.Order()) > model.MaxOrder {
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
