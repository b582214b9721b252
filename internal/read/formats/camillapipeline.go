package formats

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"go.yaml.in/yaml/v3"
)

type camillaStep struct {
	Type, Name string
	Channel    *int  // before version 3
	Channels   []int // absent for every channel, and empty for none
	Names      []string
	Bypassed   bool
}

type camillaMixer struct {
	Channels struct{ Out int }
	Mapping  []struct {
		Dest    int
		Mute    bool
		Sources []struct {
			Channel     int
			camillaGain `yaml:",inline"`
		}
	}
}

// camillaGain holds the settings that a Gain filter and a mixer's source share.
type camillaGain struct {
	Gain           float64
	Scale          string
	Inverted, Mute bool
}

func (g camillaGain) factor() float64 {
	factor := g.Gain
	if g.Scale != "linear" {
		factor = math.Pow(10, factor/20)
	}
	switch {
	case g.Mute:
		return 0
	case g.Inverted:
		return -factor
	}
	return factor
}

func (l *stageList) followPipeline(config camillaConfig, take func(names []string) error) error {
	for _, node := range config.Pipeline {
		var step camillaStep
		if err := node.Decode(&step); err != nil {
			return yamlError(err)
		}
		if step.Channel != nil {
			step.Channels = []int{*step.Channel}
		}
		var err error
		switch {
		case step.Bypassed:
		case step.Type == "Mixer":
			err = atLine(node.Line, l.takeMixer(step.Name, config.Mixers[step.Name], node.Line))
		case step.Type != "Filter":
			l.unused.Add(node.Line, step.Type, "only filters and mixers are read")
		case step.Channels != nil && len(step.Channels) == 0:
			l.unused.Add(node.Line, step.Type, "its list of channels is empty")
		default:
			l.selectChannels(numberedChannels(step.Channels)...)
			err = take(step.Names)
		}
		if err != nil {
			return err
		}
	}
	if l.implied == nil {
		l.implied = firstChannels(l.camillaChannelCount(config))
	}
	return nil
}

// camillaChannelCount counts the channels of a pipeline with no mixer. If no device gives the count, a step for every
// channel is taken to mean stereo.
func (l *stageList) camillaChannelCount(config camillaConfig) int {
	guess := 1
	if slices.ContainsFunc(l.stages, func(s stage) bool { return s.channels == nil }) {
		guess = 2
	}
	return cmp.Or(config.Devices.Playback.Channels, config.Devices.Capture.Channels, guess)
}

// takeMixer routes the channels, and makes the mixer's outputs those of the pipeline so far.
func (l *stageList) takeMixer(name string, node yaml.Node, lineNumber int) error {
	if node.IsZero() {
		return fmt.Errorf("the pipeline names the mixer %.40q, which is not defined", name)
	}
	var mixer camillaMixer
	if err := node.Decode(&mixer); err != nil {
		return yamlError(err)
	}
	sums := map[string][]source{}
	for _, mapping := range mixer.Mapping {
		dest := strconv.Itoa(mapping.Dest)
		if mapping.Dest < 0 || mapping.Dest >= mixer.Channels.Out {
			return fmt.Errorf("the mixer %.40q has %d channels out, so it has no channel %s", name,
				mixer.Channels.Out, dest)
		}
		for _, from := range mapping.Sources {
			if !mapping.Mute {
				sums[dest] = append(sums[dest], source{strconv.Itoa(from.Channel), from.factor()})
			}
		}
	}
	l.implied = firstChannels(mixer.Channels.Out)
	l.named = slices.Clone(l.implied)
	return l.addRoute(route{lineNumber: lineNumber, sums: sums, silencesOthers: true})
}

func numberedChannels(numbers []int) []string {
	var names []string
	for _, number := range numbers {
		names = append(names, strconv.Itoa(number))
	}
	return sortedSet(names)
}

// firstChannels names the channels from 0. It stops just past the limit, which is reported later.
func firstChannels(count int) []string {
	var names []string
	for number := range min(count, maxChannels+1) {
		names = append(names, strconv.Itoa(number))
	}
	return names
}

func (l *stageList) addCamillaGain(g camillaGain, lineNumber int) (err error) {
	gain := g.factor()
	switch {
	case gain == 0:
		muted := map[string][]source{}
		for _, name := range l.selected {
			muted[name] = nil
		}
		return l.addRoute(route{lineNumber: lineNumber, sums: muted, silencesOthers: l.selected == nil})
	case !l.asReference && math.Abs(gain) != 1:
		err, gain = skipped("only its polarity is kept"), math.Copysign(1, gain)
	}
	l.addComputed([]float64{gain}, []float64{1})
	return err
}
