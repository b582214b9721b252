package parse

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"apzexplorer/internal/text/pattern"
	"apzexplorer/model"
)

var (
	apoMarks = pattern.New(
		`(?im)^[\s">]*(?:Filter[^:\n]{0,40}?[:\d]\s*(?:ON|OFF)\b|Delay:\s*[\d.,]+\s+(?:ms|samples)[\s";,]*$)`)
	apoRateCondition = pattern.New(`(?im)^[ \t"]*If\s*:\s*sampleRate\s*==\s*([\d.]+)[ \t";,]*$`)
	apoDelay         = pattern.New(`(?i)^([\d.,]+)\s+(ms|samples)$`)
	apoInversion     = pattern.New(`^(\w+)=-1(?:\.0*)?\*(\w+)$`)
	rewHeading       = pattern.New(`^(?:Filter Settings file|Room EQ V|Dated:|Notes:\s*$|Equaliser:)`)
)

// maxSettingsLines bounds the work: far more than the largest design has.
const maxSettingsLines = 8 * model.MaxOrder

// apoReader follows Equalizer APO's configuration, which REW's filter settings are a part of.
type apoReader struct {
	*listing
	branches []branch // the open If lines, outermost first
	// device is the pattern in force, and filtered the one under which filters were first taken.
	device, filtered string
}

func readAPO(l *listing, source string) error {
	if strings.Count(source, ":") > maxSettingsLines {
		return errOrder
	}
	if m := apoRateCondition().FindStringSubmatch(source); m != nil && l.statedHz == 0 {
		l.statedHz, _ = strconv.ParseFloat(m[1], 64) // a bad number is refused when the condition is judged
	}
	r, place := apoReader{listing: l}, 0
	for raw := range strings.SplitSeq(source, "\n") {
		place++
		line, _, _ := strings.Cut(raw, "#")
		line = strings.Trim(line, " \t\";,")
		if line == "" || rewHeading().MatchString(line) {
			continue
		}
		if len(line) > 1<<17 {
			return errOrder
		}
		taken, why, err := r.take(line)
		if err != nil {
			return atLine(place, err)
		}
		if !taken {
			l.unused.Add(place, line, why)
		}
	}
	return nil
}

func (r *apoReader) take(line string) (taken bool, why string, err error) {
	command, rest, isCommand := strings.Cut(line, ":")
	command, rest = strings.ToLower(strings.TrimSpace(command)), strings.TrimSpace(rest)
	switch {
	case isCommand && slices.Contains([]string{"if", "elseif", "else", "endif"}, command):
		return true, "", r.branch(command, rest)
	case slices.ContainsFunc(r.branches, func(b branch) bool { return !b.active }):
		return false, fmt.Sprintf("its condition is false at %.10g Hz", r.rateHz()), nil
	case isCommand && strings.HasPrefix(command, "filter"):
		if err := r.checkDevice(); err != nil {
			return false, "", err
		}
		return r.takeFilter(rest)
	case strings.Contains(strings.ToLower(line), "filter"):
		return false, `Equalizer APO reads only lines that start with "Filter" and have a colon`, nil
	case command == "channel":
		r.chooseAPO(strings.Fields(strings.ReplaceAll(rest, ",", " ")))
		return true, "", nil
	case command == "delay":
		return true, "", r.takeDelay(rest)
	case command == "copy":
		return r.takeInversions(strings.Fields(rest)), "", nil
	case command == "device":
		r.device = strings.ToLower(rest)
	case command == "include":
		return false, "the filters in that file are missing", nil
	}
	return false, "", nil
}

func (r *apoReader) checkDevice() error {
	if r.device == "" || r.device == "all" {
		return nil
	}
	if r.filtered != "" && r.filtered != r.device {
		return fmt.Errorf("there are filters for two devices, %.40q and %.40q; keep those of one", r.filtered, r.device)
	}
	r.filtered = r.device
	return nil
}

// apoChannel gives the first two channels one name each. What a later number means depends on the device.
func apoChannel(word string) string {
	switch word {
	case "1":
		return "L"
	case "2":
		return "R"
	}
	return strings.ToUpper(word)
}

func (r *apoReader) chooseAPO(words []string) {
	for i, word := range words {
		words[i] = apoChannel(word)
	}
	if slices.Contains(words, "ALL") {
		words = nil
	}
	r.choose(slices.Compact(slices.Sorted(slices.Values(words)))...)
}

func (r *apoReader) takeDelay(rest string) error {
	m := apoDelay().FindStringSubmatch(rest)
	if m == nil {
		return errors.New("a delay is a number, then ms or samples")
	}
	length, err := decimal(m[1])
	if err != nil {
		return err
	}
	if strings.EqualFold(m[2], "ms") {
		length *= r.rateHz() / 1000
	}
	return r.addDelay(length, 0)
}

// takeInversions takes a Copy line that does nothing but negate channels.
func (r *apoReader) takeInversions(assignments []string) bool {
	var channels []string
	for _, assignment := range assignments {
		m := apoInversion().FindStringSubmatch(assignment)
		if m == nil || m[1] != m[2] {
			return false
		}
		channels = append(channels, m[1])
	}
	selected := r.selected
	r.chooseAPO(channels)
	r.addComputed([]float64{-1}, []float64{1})
	r.selected = selected
	return true
}
