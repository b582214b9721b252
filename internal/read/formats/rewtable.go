package formats

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"apzexplorer/internal/text"
	"apzexplorer/internal/text/pattern"
)

var (
	rewTableSignature = pattern.New(`(?im)^"?Number"?([\t,; ])\W*Enabled\b.*\bType\b`)
	// rewTypes gives a type of REW's table as a line of settings has it, where that differs.
	rewTypes = map[string]string{
		"ALL_PASS": "AP", "LOW_PASS": "LP", "HIGH_PASS": "HP", "LP_Q": "LPQ", "HP_Q": "HPQ",
		"NOTCH": "NO", "NOTCH_Q": "NO", "LS_Q": "LSC", "HS_Q": "HSC",
		"LS_6DB": "LS 6dB", "LS_12DB": "LS 12dB", "HS_6DB": "HS 6dB", "HS_12DB": "HS 12dB",
	}
)

// readREWTable reads what REW's EQ window copies. Each row is reworded as a line of filter settings.
func readREWTable(l *stageList, source string) error {
	if strings.Count(source, "\n") > maxSettingsLines {
		return errOrder
	}
	var names []string
	separator := " "
	for lineNumber, line := range text.Lines(source) {
		if m := rewTableSignature().FindStringSubmatch(line); m != nil {
			separator = m[1]
			names = text.Split(nil, strings.ToLower(line), separator)
			continue
		}
		cells := text.Split(nil, line, separator)
		cell := func(prefix string) string {
			i := slices.IndexFunc(names, func(name string) bool { return strings.HasPrefix(name, prefix) })
			if i < 0 || i >= len(cells) {
				return ""
			}
			return cells[i]
		}
		switch enabled := strings.ToLower(cell("enabled")); {
		case strings.Trim(text.Uncomment(line), "\t,; ") == "", enabled == "false":
		case strings.Trim(line, "\t,; \"") == "Generic", strings.Trim(line, "\t,; \"") == "Compound_filters":
		case enabled != "true":
			l.unused.Add(lineNumber, line, "")
		case separator == " " && len(cells) > 5:
			return atLine(lineNumber,
				errors.New("the table has lost its tabs, so an empty cell cannot be seen; copy it again"))
		default:
			if err := l.listIfSkipped(lineNumber, line, l.takeFilter(rewSettings(cell))); err != nil {
				return err
			}
		}
	}
	return nil
}

func rewSettings(cell func(prefix string) string) string {
	kind := strings.ToUpper(strings.ReplaceAll(cell("type"), " ", "_"))
	kind = cmp.Or(rewTypes[kind], kind)
	settings := "ON " + kind
	if hz, err := text.ParseDecimal(cell("freq")); err == nil {
		settings += fmt.Sprintf(" Fc %.12e Hz", hz) // with an exponent, a point is never a mark for thousands
	}
	if gain := cell("gain"); gain != "" {
		settings += " Gain " + gain + " dB"
	}
	if q := cell("q"); q != "" && kind != "LS" && kind != "HS" && kind != "LP" && kind != "HP" {
		settings += " Q " + q
	}
	return settings
}
