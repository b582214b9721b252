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

// apoSurround are the names that Equalizer APO gives to a device's channels after L and R.
var apoSurround = []string{"C", "LFE", "RL", "RR", "RC", "SL", "SR"}

// apoSummand is a channel, with or without a factor such as 0.5* or -6dB*.
var apoSummand = pattern.New(`(?i)^(?:(-?[\d.]+(?:e-?\d+)?)(db)?\*)?(\w+)$`)

// apoChannel gives each channel one name, where that is possible. What a number past 2 means depends on the device.
func apoChannel(word string) string {
	switch word = strings.ToUpper(word); word {
	case "1":
		return "L"
	case "2":
		return "R"
	case "SUB":
		return "LFE"
	}
	return word
}

func isChannelNumber(name string) bool {
	number, err := strconv.Atoi(name)
	return err == nil && number > 0
}

func isDeviceChannel(name string) bool {
	return name == "L" || name == "R" || slices.Contains(apoSurround, name) || isChannelNumber(name)
}

// takeChannels takes what follows the colon of a Channel line. "all" includes the virtual channels made so far.
func (r *apoReader) takeChannels(list string) {
	var names []string
	for word := range strings.FieldsSeq(strings.ReplaceAll(list, ",", " ")) {
		names = append(names, apoChannel(word))
	}
	if slices.Contains(names, everyOutput) {
		names = append(names, r.virtual...)
	}
	r.noChannelSelected = names == nil
	r.selectChannels(sortedSet(names)...)
}

// takeCopy takes assignments such as L=0.5*L+-6dB*R. A target that is no channel of a device becomes a virtual one.
func (r *apoReader) takeCopy(assignments string, lineNumber int) error {
	sums := map[string][]source{}
	var targets []string
	for assignment := range strings.FieldsSeq(assignments) {
		target, sum, _ := strings.Cut(assignment, "=")
		if target == "" || sum == "" {
			return fmt.Errorf("%.40q is not an assignment; write each with no spaces, as in L=0.5*L+-0.5*R", assignment)
		}
		sources, err := r.copySources(sum)
		if err != nil {
			return err
		}
		sums[apoChannel(target)] = sources
		targets = append(targets, apoChannel(target))
	}
	for _, name := range targets {
		if !r.exists(name) && len(r.virtual) <= maxChannels {
			r.virtual = append(r.virtual, name)
		}
	}
	r.nameOutputs(targets...)
	return r.addRoute(route{lineNumber: lineNumber, sums: sums})
}

func (r *apoReader) exists(name string) bool {
	return isDeviceChannel(name) || slices.Contains(r.virtual, name)
}

func (r *apoReader) copySources(sum string) ([]source, error) {
	var sources []source
	for summand := range strings.SplitSeq(sum, "+") {
		if constant, err := strconv.ParseFloat(summand, 64); summand == "" || err == nil && constant == 0 {
			continue
		}
		m := apoSummand().FindStringSubmatch(summand)
		if m == nil {
			return nil, fmt.Errorf("%.40q cannot be copied; write a channel, with a factor such as -1*L, 0.5*L or "+
				"-6dB*L if you like, or 0 for silence", summand)
		}
		from := source{apoChannel(m[3]), 1}
		if !r.exists(from.channel) {
			return nil, fmt.Errorf("%.20q is not a channel of a device, and no Copy line before this one makes it",
				m[3])
		}
		if m[1] != "" {
			var err error
			if from.gain, err = text.ParseDecimal(m[1]); err != nil {
				return nil, err
			}
		}
		if m[2] != "" {
			from.gain = math.Pow(10, from.gain/20)
		}
		sources = append(sources, from)
	}
	return sources, nil
}

// finishChannels adds the channels that the text need not name: L, R, and the one that was asked for.
func (r *apoReader) finishChannels() error {
	all := r.allNames()
	if slices.ContainsFunc(all, isChannelNumber) &&
		slices.ContainsFunc(all, func(name string) bool { return slices.Contains(apoSurround, name) }) {
		return errors.New("channels past L and R are given both by number and by name, and which are the same " +
			"depends on the device; use only numbers or only names")
	}
	r.implied = []string{"L", "R"}
	if wanted := apoChannel(r.Channel); isDeviceChannel(wanted) {
		r.implied = append(r.implied, wanted)
	}
	return nil
}
