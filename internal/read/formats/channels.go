package formats

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

const maxChannels = 64

// everyOutput stands, in a list of channels, for all that are not virtual.
const everyOutput = "ALL"

// channels is what a text says of its channels.
type channels struct {
	// selected are the channels that the next stages are on, or nil for every output.
	selected []string
	// named are the outputs that the text names. implied are those that the form has in any case.
	named, implied []string
	// virtual channels hold a signal on its way, and are not played.
	virtual []string
	routes  []route
}

// selectChannels puts the next stages on some channels, or with none on all.
func (c *channels) selectChannels(names ...string) {
	c.selected = names
	c.nameOutputs(names...)
}

func (c *channels) nameOutputs(names ...string) {
	for _, name := range names {
		if len(c.named) <= maxChannels && name != everyOutput && !slices.Contains(c.named, name) &&
			!slices.Contains(c.virtual, name) {
			c.named = append(c.named, name)
		}
	}
}

func (c *channels) isOn(s stage, name string) bool {
	everywhere := s.channels == nil || slices.Contains(s.channels, everyOutput)
	return slices.Contains(s.channels, name) || everywhere && !slices.Contains(c.virtual, name)
}

// allNames lists the outputs, the virtual channels, and every channel that a route reads or writes.
func (c *channels) allNames() []string {
	names := slices.Concat(c.named, c.implied, c.virtual)
	for _, r := range c.routes {
		for name, sources := range r.sums {
			names = append(names, name)
			for _, from := range sources {
				names = append(names, from.channel)
			}
		}
	}
	return sortedSet(names)
}

func sortedSet(names []string) []string { return slices.Compact(slices.Sorted(slices.Values(names))) }

// paths returns the stages once, or twice where two channels differ.
func (l *stageList) paths() ([][]stage, error) {
	if len(l.named) == 0 && len(l.routes) == 0 {
		return [][]stage{l.stages}, nil
	}
	all := l.allNames()
	if len(all) > maxChannels {
		return nil, fmt.Errorf("the text names more than %d channels", maxChannels)
	}
	signals := l.trace(all)
	if l.Channel != "" {
		choices := sortedSet(slices.Concat(l.named, l.implied, l.virtual))
		wanted := channelName(l.Channel, choices)
		if !slices.Contains(choices, wanted) {
			return nil, fmt.Errorf("the text has no channel %.20q, only %.200s; choose one with --channel",
				l.Channel, strings.Join(choices, ", "))
		}
		l.description += ", channel " + wanted
		return l.pathsOf(signals, wanted)
	}
	names := l.outputs(signals)
	if len(l.routes) > 0 {
		l.noteDiscardedStages(signals, names)
	}
	allAlike := !slices.ContainsFunc(names, func(name string) bool {
		one, first := signals[name], signals[names[0]]
		return one.notAChain != nil || !one.sameStages(first) || l.keptGain(one) != l.keptGain(first)
	})
	switch {
	case len(names) == 0:
		return nil, errors.New("every channel is muted or has no source, so the text passes no sound")
	case allAlike || len(names) == 1:
		l.description += ", on channel " + strings.Join(names, " and ")
		paths, err := l.pathsOf(signals, names...)
		return paths[:min(len(paths), 1)], err
	case len(names) == 2 && !l.asReference:
		l.description += fmt.Sprintf(", with channel %s on path A and channel %s on path B", names[0], names[1])
		return l.pathsOf(signals, names...)
	}
	return nil, fmt.Errorf("the text has filters for the channels %.200s; choose one with --channel",
		strings.Join(names, ", "))
}

// outputs returns the channels that are to be read, and notes those that are silent. One that the text leaves
// untouched counts only as the other half of a stereo pair, and not for a reference, which is one channel.
func (l *stageList) outputs(signals map[string]signal) []string {
	all := sortedSet(slices.Concat(l.named, l.implied))
	var names []string
	for _, name := range all {
		s := signals[name]
		untouched := !slices.Contains(l.named, name) && len(s.stages) == 0 && s.gain() == 1
		switch {
		case s.isSilent():
			l.notes.Add("Channel %s is silent, and was left out.", name)
		case !untouched || len(all) <= 2 && !l.asReference || len(l.named) == 0:
			names = append(names, name)
		}
	}
	return names
}

// noteDiscardedStages names the channels that have a filter or delay whose result is overwritten, muted or never
// played.
func (l *stageList) noteDiscardedStages(signals map[string]signal, outputs []string) {
	var names []string
	for _, s := range l.stages {
		heard := slices.ContainsFunc(outputs, func(name string) bool {
			return slices.ContainsFunc(signals[name].stages, func(other *stage) bool { return other.same(s) })
		})
		if !heard && (s.section != nil || len(s.b) > 1) {
			names = append(names, s.channels...)
		}
	}
	if names != nil {
		l.notes.Add("Some filters or delays of channel %.200s reach no output, and were left out.",
			strings.Join(sortedSet(names), " and "))
	}
}

// keptGain is as much of a signal's gain as the result can hold. An all-pass holds only its polarity.
func (l *stageList) keptGain(s signal) float64 {
	if l.asReference {
		return s.gain()
	}
	return math.Copysign(1, s.gain())
}

// pathsOf returns each channel's stages, and notes what its routing does that they cannot show.
func (l *stageList) pathsOf(signals map[string]signal, names ...string) ([][]stage, error) {
	var paths [][]stage
	for _, name := range names {
		s := signals[name]
		levelDB := 20 * math.Log10(math.Abs(s.gain()))
		switch {
		case s.notAChain != nil:
			return nil, fmt.Errorf("channel %s is not one chain of filters: %w; keep the lines before that one, "+
				"or choose another channel with --channel", name, s.notAChain)
		case s.isSilent():
			return nil, fmt.Errorf("channel %s is muted or has no source; choose another with --channel", name)
		case !(math.Abs(levelDB) < 2000):
			return nil, fmt.Errorf("the gains of channel %s are too large or too small to be used", name)
		}
		l.noteInputs(name, s.inputs)
		if !l.asReference && math.Abs(levelDB) > 0.01 {
			l.notes.Warn("channel %s has a gain of %+.4g dB. That gain was left out.", name, levelDB)
		}
		var path []stage
		for _, next := range s.stages {
			path = append(path, *next)
		}
		paths = append(paths, append(path, stage{b: numbers(l.keptGain(s)), a: numbers(1), computed: true}))
	}
	return paths, nil
}

func (l *stageList) noteInputs(name string, inputs []source) {
	var names []string
	for _, input := range inputs {
		names = append(names, input.channel)
	}
	if len(names) > 1 {
		l.notes.Add("Channel %s adds up the inputs %s. It was read for a sound that is the same in each.", name,
			strings.Join(names, " and "))
	} else if names[0] != name {
		l.notes.Add("Channel %s takes its sound from input %s.", name, names[0])
	}
}

// channelName finds a typed channel among those of the text.
func channelName(typed string, names []string) string {
	for _, name := range names {
		if strings.EqualFold(name, typed) {
			return name
		}
	}
	return apoChannel(typed)
}
