package formats

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"apzexplorer/internal/text"
	"apzexplorer/internal/text/pattern"
)

var (
	cSignature = pattern.New(`\w\s+\w+\s*(?:\[[^\]\n]*\]\s*)+=\s*\{`)
	cArray     = pattern.New(`(\w+)\s+(\w+)\s*((?:\[[^\]\n]*\]\s*)+)=\s*\{([^;]*)\}\s*(?:;|$)`)
	cComment   = pattern.New(`(?s)/\*.*?\*/|//[^\n]*`)
	cSuffix    = pattern.New(`([\d.])[fFlLuU]+\b`)
	cBiquad    = pattern.New(`(?i)biquad|iir`)
	cPostShift = pattern.New(`(?i)post_?shift\s*=?\s*(\d)\b`)
)

// lineEndsOnly replaces some text by its line ends, so that lines keep their numbers.
func lineEndsOnly(part string) string { return strings.Repeat("\n", strings.Count(part, "\n")) }

// readC reads arrays by their names, or else by the layouts of SciPy and CMSIS-DSP.
func readC(l *stageList, source string) error {
	code := cComment().ReplaceAllStringFunc(source, lineEndsOnly)
	var arrays []matrix
	types := map[string]string{}
	for _, m := range cArray().FindAllStringSubmatchIndex(code, -1) {
		array := matrix{name: code[m[4]:m[5]], lineNumber: lineAt(code, m[0])}
		for row := range strings.SplitSeq(strings.ReplaceAll(code[m[8]:m[9]], "{", " "), "}") {
			cells, err := numberList(cSuffix().ReplaceAllString(row, "$1"))
			if err != nil {
				return atLine(array.lineNumber, err)
			}
			if cells != nil {
				array.rows = append(array.rows, cells)
			}
		}
		if array.rows != nil {
			arrays = append(arrays, array)
			types[array.name] = code[m[2]:m[3]]
		}
	}
	l.listCode(cArray().ReplaceAllStringFunc(code, lineEndsOnly))
	if len(arrays) == 0 {
		return errors.New("no whole array was found; the text may be cut short")
	}
	named, others, err := byRole(arrays)
	if err != nil {
		return err
	}
	if err := l.takeDelays(named); err != nil {
		return err
	}
	if b, a := named["b"].rows, named["a"].rows; len(b) > 1 && len(b) == len(a) { // a row for each section
		for i := range b {
			l.add(b[i], a[i])
		}
		l.listBlocks(others)
		return nil
	}
	if len(others) == 1 && !hasFilter(named) {
		return atLine(others[0].lineNumber, l.takeBiquadArray(others[0], types[others[0].name], source))
	}
	err = l.takeBlocks(named, others)
	l.description = "C arrays of " + l.description
	return err
}

// listCode lists what is left of a program, apart from the lines that every one has.
func (l *stageList) listCode(rest string) {
	for lineNumber, line := range text.Lines(rest) {
		if !isBoilerplate(line) {
			l.unused.AddNumberOnly(lineNumber)
		}
	}
}

var boilerplate = pattern.New(
	`^(?:import\b.*|from \S+ import .*|pkg load .*|>>>? *\w*|Main\(\)|ClearH1;|static const|static|const|[\W_]*)$`)

func isBoilerplate(line string) bool {
	line = text.Uncomment(line)
	return boilerplate().MatchString(line) || statesRate(line)
}

// takeBiquadArray takes an array whose name says nothing.
func (l *stageList) takeBiquadArray(array matrix, cType, source string) error {
	flat := array.flat()
	cmsis := strings.Contains(source, "arm_biquad") || cPostShift().MatchString(source)
	width := len(array.rows[0])
	fractionBits := map[string]int{"int16_t": 15, "q15_t": 15, "int32_t": 31, "q31_t": 31}[cType]
	switch {
	case cmsis && fractionBits == 15:
		width = 6
	case cmsis, len(array.rows) == 1 && width%5 == 0 && sosRows(flat) == nil && cBiquad().MatchString(array.name):
		width = 5
	case width != 5 || len(array.rows) == 1 && !strings.Contains(source, "b0"):
		if sections := sosRows(flat); sections != nil && len(array.rows) == 1 {
			array.rows = sections
		}
		err := l.takeUnnamed([]matrix{array})
		l.description = "a C array of " + l.description
		return err
	}
	if len(flat)%width != 0 {
		return fmt.Errorf("%s has %d numbers, which is not %d for each stage", array.name, len(flat), width)
	}
	if fractionBits > 0 {
		shift := cPostShift().FindStringSubmatch(source)
		if shift == nil {
			return errors.New(
				"the scale of the fixed-point numbers is not known; add a line such as: #define POST_SHIFT 1")
		}
		postShift, _ := strconv.Atoi(shift[1]) // one digit
		for i, n := range flat {
			flat[i] = fromFixed(n.Value, fractionBits-postShift)
		}
	}
	var rows [][]text.Number
	for row := range slices.Chunk(flat, width) {
		rows = append(rows, slices.Concat(row[:1], row[width-4:])) // q15 pads after b0
	}
	l.description = "a C array of b0, b1, b2, a1, a2"
	if cmsis {
		l.description = "coefficients for CMSIS-DSP"
		return l.chooseConvention(stagesWithoutA0(rows), []convention{{negated: true}}, source)
	}
	return l.chooseConvention(stagesWithoutA0(rows), []convention{{}, {negated: true}}, source)
}

// fromFixed scales an integer, and notes that it is good to one step.
func fromFixed(value float64, fractionBits int) text.Number {
	return text.Number{
		Value: math.Ldexp(value, -fractionBits), Digits: 17, Decimals: int(float64(fractionBits) * 0.301),
	}
}

func stagesWithoutA0(rows [][]text.Number) []stage {
	stages := make([]stage, len(rows))
	for i, row := range rows {
		stages[i] = stage{b: row[:3], a: append(numbers(1), row[3:]...)}
	}
	return stages
}
