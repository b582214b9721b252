package measured

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"apzexplorer/internal/text/pattern"
)

// role is what a column holds.
type role int

const (
	unused role = iota
	frequency
	level
	phase
	realPart
	imaginaryPart
	delay
)

// column is a role and a unit. The unit is one of [Units], or empty when the name does not give it.
type column struct {
	role       role
	unit, name string
	// derived marks a second choice, such as minimum phase beside the measured one.
	derived bool
}

// Unit is a word for what a column holds, which a user gives when the file is ambiguous.
type Unit struct {
	Name, Title string

	role  role
	scale float64 // to hertz, degrees or seconds
}

// Units lists the words of [Options.Columns].
var Units = []Unit{
	{"-", "Not used", unused, 0},
	{"hz", "Frequency, Hz", frequency, 1},
	{"khz", "Frequency, kHz", frequency, 1e3},
	{"mhz", "Frequency, MHz", frequency, 1e6},
	{"ghz", "Frequency, GHz", frequency, 1e9},
	{"rad/s", "Frequency, rad/s", frequency, 1 / (2 * math.Pi)},
	{"db", "Level, dB", level, 1},
	{"gain", "Level, linear", level, 1},
	{"deg", "Phase, degrees", phase, 1},
	{"rad", "Phase, radians", phase, 180 / math.Pi},
	{"re", "Real part", realPart, 1},
	{"im", "Imaginary part", imaginaryPart, 1},
	{"ms", "Delay, ms", delay, 1e-3},
	{"s", "Delay, s", delay, 1},
	{"us", "Delay, µs", delay, 1e-6},
	{"samples", "Delay, samples", delay, 1},
}

func findUnit(name string) (Unit, bool) {
	i := slices.IndexFunc(Units, func(u Unit) bool { return u.Name == name })
	return Units[max(i, 0)], i >= 0
}

func (c column) scale() float64 {
	unit, _ := findUnit(c.unit)
	return unit.scale
}

// columnsOf reads a list such as hz,-,db,rad.
func columnsOf(list string) ([]column, error) {
	var columns []column
	for name := range strings.SplitSeq(strings.ToLower(list), ",") {
		unit, known := findUnit(strings.TrimSpace(name))
		if !known {
			var names []string
			for _, u := range Units {
				names = append(names, u.Name)
			}
			return nil, fmt.Errorf("%.20q is not a kind of column; use %s", name, strings.Join(names, ", "))
		}
		if unit.role != unused && find(columns, unit.role) >= 0 {
			return nil, fmt.Errorf("the columns %.60q name the same thing twice", list)
		}
		columns = append(columns, column{role: unit.role, unit: unit.Name})
	}
	return columns, nil
}

// findAll returns the columns that have a role. Derived ones count only when there is no other.
func findAll(columns []column, wanted role) []int {
	var measured, derived []int
	for i, c := range columns {
		switch {
		case c.role != wanted:
		case c.derived:
			derived = append(derived, i)
		default:
			measured = append(measured, i)
		}
	}
	if measured == nil {
		return derived
	}
	return measured
}

// find returns the best column for a role, or −1.
func find(columns []column, wanted role) int { return append(findAll(columns, wanted), -1)[0] }

// heading is a column's name, in lower case.
type heading struct {
	text  string
	words []string
}

func headingOf(name string) heading {
	lower := strings.ToLower(name)
	return heading{lower, strings.FieldsFunc(lower, func(r rune) bool { return !unicode.IsLetter(r) })}
}

func (h heading) hasWord(words ...string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return slices.Contains(h.words, word) })
}

func (h heading) contains(parts ...string) bool {
	return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(h.text, part) })
}

// unreadable stands for a unit that is stated, and is not one of ours.
const unreadable = "?"

var (
	bracketed = pattern.New(`[(\[][^)\]]+[)\]]`)
	decibels  = pattern.New(`(?:^|[^a-z]|v|mag|gain|level|magnitude)db|\bspl\b`)
)

// columnNamed tells what a heading stands for.
func columnNamed(name string) column {
	h := headingOf(name)
	c := column{name: name, derived: h.contains("min", "excess", "smooth", "target") && !h.contains("admin")}
	inDB := decibels().MatchString(h.text)
	inOhms := ohms().MatchString(h.text)
	isPhase := h.contains("phase", "fase", "degree", "winkel", "°") ||
		h.hasWord("deg", "grad", "arg", "ph", "cph", "vp", "phi", "ang") || h.hasWord("angle")
	switch {
	case h.contains("delay", "laufzeit") || h.hasWord("gd"):
		c.role, c.unit = delay, cmp.Or(timeUnitOf(h), "ms")
		c.derived = c.derived || h.contains("phase")
	case h.contains("thd", "coheren", "distort", "noise", "error", "remark", "comment"):
	case isPhase:
		c.role, c.unit = phase, phaseUnit(h)
	case inDB:
		c.role, c.unit = level, "db"
	case h.contains("freq", "fréq", "frecu", "hz", "rad/s", "omega") || h.contains("ω") && !inOhms ||
		len(h.words) > 0 && h.words[0] == "f":
		c.role, c.unit = frequency, frequencyUnit(h, name)
	case h.contains("radian") || h.hasWord("rad"):
		c.role, c.unit = phase, "rad"
	case h.hasWord("re", "real", "vr", "realteil"):
		c.role, c.unit = realPart, "re"
	case h.contains("imag") || h.hasWord("im", "vi"):
		c.role, c.unit = imaginaryPart, "im"
	case inOhms || h.contains("linear", "ratio", "|") ||
		h.hasWord("v", "volt", "volts", "lin", "abs", "vm", "pa", "vrms"):
		c.role, c.unit = level, "gain"
	case h.contains("level", "pegel", "spl"):
		c.role, c.unit = level, "db"
	case h.contains("mag", "gain", "ampli", "betrag", "modul") || h.hasWord("amp", "ampl"):
		c.role = level
	case h.hasWord("ms"):
		c.role, c.unit = delay, "ms"
	}
	return c
}

func frequencyUnit(h heading, name string) string {
	switch {
	case h.contains("normal", "sample", "π", "nyq") || h.hasWord("log", "pi") || strings.Contains(name, "mHz"):
		return unreadable
	case h.contains("khz", "kilohertz"):
		return "khz"
	case h.contains("mhz", "megahertz"):
		return "mhz"
	case h.contains("ghz"):
		return "ghz"
	case h.contains("hz", "hertz"):
		return "hz"
	case h.contains("rad", "omega", "ω", "angular"):
		return "rad/s"
	case bracketed().MatchString(h.text):
		return unreadable
	}
	return "hz"
}

func phaseUnit(h heading) string {
	switch {
	case h.contains("π", "cycle", "turn") || h.hasWord("pi", "mrad"):
		return unreadable
	case h.contains("deg", "°", "grad"):
		return "deg"
	case h.contains("rad") || h.hasWord("cph"):
		return "rad"
	}
	return ""
}

// timeUnitOf returns nothing for a heading that gives no unit.
func timeUnitOf(h heading) string {
	switch {
	case h.hasWord("us", "µs", "μs", "usec", "µsec", "μsec") || h.contains("micro"):
		return "us"
	case h.hasWord("ms", "msec") || h.contains("milli"):
		return "ms"
	case h.hasWord("s", "sec", "secs", "second", "seconds"):
		return "s"
	case h.contains("sample"):
		return "samples"
	case bracketed().MatchString(h.text):
		return unreadable
	}
	return ""
}
