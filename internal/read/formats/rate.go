package formats

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"apzexplorer/internal/read/measured"
	"apzexplorer/internal/text"
	"apzexplorer/internal/text/pattern"
)

const defaultRateHz = 48000

func (l *stageList) rateHz() float64 {
	return cmp.Or(l.RateHz, l.statedRateHz, l.DefaultRateHz, defaultRateHz)
}

// rateSource ends the sentence "The rate is 48000 Hz, …".
func (l *stageList) rateSource() string {
	switch {
	case l.rateWasRaised:
		return "high enough to reach the measurement"
	case l.RateHz != 0 && l.statedRateHz != 0 && l.RateHz != l.statedRateHz:
		return fmt.Sprintf("as asked, although the text says %.10g Hz", l.statedRateHz)
	case l.RateHz != 0:
		return "as asked"
	case l.statedRateHz != 0:
		return "as the text says"
	case l.formatHasNoRate:
		return "which is assumed: miniDSP text carries no rate, and many units run at 96000 Hz"
	case l.DefaultRateHz != 0:
		return "that of the present design, since the text states none"
	}
	return "the default, since the text states none"
}

var (
	// rateStatement captures a name, any unit in brackets after it, and what follows as its value.
	rateStatement = pattern.New(`(?im)(?:(\bsampl(?:e|ing)[ _-]?(?:rate|freq(?:uency)?)(?:_hz)?|` +
		`(?:^|[#%({,]|//|\b(?:double|float|int|const)\b)[ \t>]*["']?(?:fs|sr)\b)["']?[ \t]*` +
		`(?:[(\[](k?hz)[)\]][ \t]*)?(?:[:=]|[,;\t][ \t]*(?:\b|"))|#define[ \t]+\w*(?:SAMPLE_?RATE|\bFS)\b)` +
		`\s*([^=\n][^\n]{0,60})`)
	rateValue = pattern.New(
		`(?i)^["(]?(\d+(?:[ _.,']\d{3}\b)*(?:[.,]\d+|\.)?(?:e\+?\d+)?)(?:f\b|[ul]+\b)?[ \t]*([km]?)(?:hz)?\b[ \t]*(.?)`)
)

// statesRate reports whether a line holds a rate, which [stageList.findRate] has taken.
func statesRate(line string) bool { return len(line) < 200 && rateStatement().MatchString(line+"\n0") }

// findRate takes the rate that a text states, in a comment or in code. One that cannot be read is an error,
// unless a rate was asked for.
func (l *stageList) findRate(source string) error {
	if len(source) > 32<<10 { // regular expressions are slow, and the rate stands near one end
		source = source[:16<<10] + strings.Repeat("\n", strings.Count(source[16<<10:len(source)-16<<10], "\n")+1) +
			source[len(source)-16<<10:]
	}
	var unread error
	for _, m := range rateStatement().FindAllStringSubmatchIndex(source, -1) {
		typed, lineNumber := source[m[6]:m[7]], lineAt(source, m[0])
		hz, ok := readRate(typed, m[4] >= 0 && strings.EqualFold(source[m[4]:m[5]], "khz"))
		switch {
		case l.RateHz != 0 && (!ok || l.statedRateHz != 0):
		case !ok:
			unread = fmt.Errorf("line %d: the sample rate %.40q cannot be read; write it as 96000, or give --rate",
				lineNumber, strings.TrimSpace(typed))
			if strings.ContainsAny(typed[:1], "0123456789") {
				return unread
			}
		case l.statedRateHz != 0 && hz != l.statedRateHz:
			return fmt.Errorf("line %d: the text states two sample rates, %.10g and %.10g Hz; choose with --rate",
				lineNumber, l.statedRateHz, hz)
		default:
			l.statedRateHz = hz
		}
	}
	if l.statedRateHz != 0 {
		return nil // code may hand the rate on by name
	}
	return unread
}

func readRate(typed string, inKilohertz bool) (hz float64, ok bool) {
	m := rateValue().FindStringSubmatch(strings.ReplaceAll(typed, "_", " "))
	if m == nil || strings.ContainsAny(m[3], "*/+^0123456789") && !strings.Contains(typed, "//") &&
		!strings.Contains(typed, "*/") && !strings.Contains(typed, "/*") {
		return 0, false
	}
	digits, prefix := m[1], strings.ToUpper(m[2])
	if inKilohertz {
		prefix = "K"
	}
	if prefix == "" && text.MayBeThousands().MatchString(digits) {
		n, _ := text.ParseNumber(digits + "e3")
		return n.Value, slices.Contains(measured.UsualRatesHz, n.Value) // so 96,000 is no decimal
	}
	hz, ok = text.ParseScaled(digits+prefix, map[string]string{"K": "e3", "M": "e6"})
	return hz, ok && hz > 0
}
