package measured

import (
	"math"
	"slices"
	"strings"

	"apzexplorer/internal/text"
	"apzexplorer/internal/text/pattern"
	"apzexplorer/model"
)

// remarks returns the lines of a text's head that hold words, in lower case, other than those that name its columns.
func remarks(source string, headers ...string) []string {
	const mostLines, longestLine = 200, 2048 // regular expressions are slow
	var lines []string
	for _, line := range text.Lines(text.Head(source)) {
		if len(lines) < mostLines && line != "" && !text.LooksNumeric(line) && !slices.Contains(headers, line) {
			lines = append(lines, strings.ToLower(line[:min(len(line), longestLine)]))
		}
	}
	return lines
}

const minimumPhaseWords = `(?:min(?:imum|imal)?[\W_]{0,2}phase|phase[\W_]{0,2}min(?:imum)?\b)`

var (
	noReference = pattern.New(`\b(?:no|without(?: an?| any)?)[ _]+tim(?:ing|e)[ _]+ref|` +
		`tim(?:ing|e)[ _]*ref\w*\W+(?:none|off|no)\b`)
	acousticReference = pattern.New(`acoustic(?:al)?[ _]+(?:tim(?:ing|e)[ _]+)?ref|ref(?:erence)?\W+acoustic`)
	wiredReference    = pattern.New(`(?:loop[ -]?back|wired)(?: as)?(?: an?| the)?[ _]+(?:tim(?:ing|e)[ _]+)?ref|` +
		`(?:ref(?:erence)?|relative to)\W+(?:loop[ -]?back|wired)`)

	minimumPhase = pattern.New(minimumPhaseWords + `|hilbert|^\W*measurement:.*-mp\s*$`) // REW adds -MP to the name
	// notMinimumPhase matches a denial, and a filter of that kind in the measured system.
	notMinimumPhase = pattern.New(`\b(?:not?|non|without|isn't)\W+(?:\w+ ){0,2}(?:` + minimumPhaseWords + `|hilbert)|` +
		minimumPhaseWords + `(?: version)?\W+(?:no\b|off\b|false|0\b|eq|filter|fir\b|iir|cross|xo|correction|target)`)
)

// statedTiming reads what a file's remarks say about its time zero. Of several statements, the one that leaves
// the least trust in the time of arrival counts.
func statedTiming(lines []string) model.Provenance {
	says := func(p pattern.Lazy) bool { return slices.ContainsFunc(lines, p().MatchString) }
	var stated model.Provenance
	offsetSeconds, certain := statedOffset(lines)
	switch {
	case slices.ContainsFunc(lines, func(line string) bool {
		return minimumPhase().MatchString(line) && !notMinimumPhase().MatchString(line)
	}):
		return model.Provenance{Timing: model.TimingMinimumPhase}
	case says(noReference):
		stated.Timing = model.TimingNone
	case !certain:
		stated.Timing = model.TimingUnknownOffset
	case says(acousticReference):
		stated.Timing = model.TimingAcoustic
	case says(wiredReference):
		stated.Timing = model.TimingLoopback
	}
	stated.OffsetSeconds = offsetSeconds
	return stated
}

const (
	offsetWords = `(?:tim(?:ing|e)|t ?= ?0)[ _-]*offset`
	timeNumber  = `(?P<number>[-+]?(?:\d[\d.,]*|[.,]\d+)(?:e[-+]?\d+)?)`
	timeUnit    = `(?P<unit>(?:[muµμ]|milli|micro)?s(?:ec(?:ond)?s?)?)\b`
)

var (
	offsetMention = pattern.New(offsetWords)
	zeroOffset    = pattern.New(`\b(?:no|zero|without(?: an?| any)?)[ _]+` + offsetWords + `|` +
		offsetWords + `[\s:=,;]+(?:none|off|no|0(?:[.,]0+)?)\s*$`)
	// offsetForms are the ways to state the amount. The first is REW's, which adds a distance in brackets.
	offsetForms = []pattern.Lazy{
		pattern.New(`(?:^|[\s(:=;*#])` + timeNumber + `\s*` + timeUnit +
			`\s*(?:\((?:[^()]|\([^()]*\))*\)\s*)?(?:of )?` + offsetWords),
		pattern.New(offsetWords + `(?: of| is| was)?[\s:=,;"]*` + timeNumber + `[\s,;"]*` + timeUnit),
		pattern.New(offsetWords + `[\s_(\[]+(?:in )?` + timeUnit + `[)\]\s:=,;"]+` + timeNumber),
		pattern.New(`^[\s"]*` + timeNumber + `\s*//\s*` + offsetWords + `[\s(\[]+` + timeUnit),
	}
	// otherShift matches a shift in time whose sign cannot be told from its name.
	otherShift = pattern.New(`(?:offset|shift(?:ed)?|delay (?:removed|compensation)|removed delay)` +
		`(?: of| by)?[\s:=]*[-+]?[0.,]*[1-9][\d.,]*\s*` + timeUnit + `|` +
		`[1-9][\d.,]*\s*[muµμ]?s (?:\w+ )?(?:offset|shift|removed)`)
)

// statedOffset returns the timing offset, or 0 if none is stated. It is not certain when one is mentioned with no
// amount that can be read, or with two amounts.
func statedOffset(lines []string) (seconds float64, certain bool) {
	var amounts []float64
	for _, line := range lines {
		before := len(amounts)
		switch {
		case !offsetMention().MatchString(line):
			if otherShift().MatchString(line) {
				return 0, false
			}
			continue
		case zeroOffset().MatchString(line):
			amounts = append(amounts, 0)
		}
		for _, form := range offsetForms {
			for _, match := range form().FindAllStringSubmatch(line, -1) {
				amounts = append(amounts,
					inSeconds(match[form().SubexpIndex("number")], match[form().SubexpIndex("unit")]))
			}
		}
		if len(amounts) == before {
			return 0, false
		}
	}
	const longestSeconds = 10
	switch {
	case len(amounts) == 0:
		return 0, true
	case !(slices.Max(amounts)-slices.Min(amounts) < 1e-9 && math.Abs(amounts[0]) <= longestSeconds):
		return 0, false
	}
	return amounts[0], true
}

// inSeconds returns NaN for a number that cannot be read with certainty.
func inSeconds(number, unit string) float64 {
	number = strings.TrimRight(number, ",.")
	n, ok := text.ParseNumber(number)
	switch {
	case !ok:
		return math.NaN()
	case unit[0] == 's':
		return n.Value
	case strings.HasPrefix(unit, "ms"), strings.HasPrefix(unit, "milli"):
		return n.Value / 1e3
	case strings.Contains(number, ",") && text.MayBeThousands().MatchString(number): // 1,500 µs is as likely as 1.5 µs
		return math.NaN()
	}
	return n.Value / 1e6
}

// timingClauses continue the sentence "Read as …".
var timingClauses = map[model.Timing]string{
	model.TimingLoopback:      ", timed by a loopback",
	model.TimingAcoustic:      ", timed by an acoustic reference",
	model.TimingNone:          ", measured with no timing reference",
	model.TimingPeak:          ", where the export seems to have put it",
	model.TimingMinimumPhase:  ", with minimum phase in place of the measured phase",
	model.TimingUnknownOffset: ", with a timing offset of unknown size",
}

var contentClauses = map[model.Content]string{
	model.ContentImpedance: ", which looks like an impedance in ohms",
	model.ContentRecording: ", which looks like a recording, since it does not die away",
}

// setProvenance records how the measurement was made, and says so. It gives no warning, since those are
// derived from the design, which keeps the provenance.
func (r *Result) setProvenance(p model.Provenance) {
	r.Provenance = p
	r.Description += timingClauses[p.Timing] + contentClauses[p.Content]
	if p.Normalised {
		r.Description += ", normalised to full scale"
	}
	if p.OffsetSeconds != 0 {
		r.Notes.Add("The file states a timing offset of %.6g ms, which was added to its delay.", 1000*p.OffsetSeconds)
	}
}
