package formats

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"apzexplorer/internal/text"
	"apzexplorer/internal/text/pattern"
)

var camillaSignature = pattern.New(`(?m)\btype"?\s*:\s*["']?(?:Biquad|BiquadCombo|DiffEq|Delay|Gain|Conv|Mixer)\b`)

type camillaConfig struct {
	Devices  struct{ Capture, Playback struct{ Channels int } }
	Filters  yaml.Node
	Mixers   map[string]yaml.Node
	Pipeline []yaml.Node
}

type camillaFilter struct {
	Type       string
	Parameters struct {
		camillaGain                      `yaml:",inline"`
		Type, Unit                       string
		Freq, Q, Bandwidth, Slope, Delay float64
		Order                            int
		Subsample                        bool
		B0, B1, B2, A1, A2               *float64
		B, A, Values                     []float64
		Others                           map[string]yaml.Node `yaml:",inline"`
	}
}

// readCamillaDSP follows the pipeline. With none, as in what REW exports, the filters are in series.
func readCamillaDSP(l *stageList, source string) error {
	var config camillaConfig
	if err := yaml.Unmarshal([]byte(source), &config); err != nil {
		return yamlError(err)
	}
	if config.Filters.Kind != yaml.MappingNode && (config.Mixers == nil || len(config.Filters.Content) > 0) {
		return errors.New(`CamillaDSP's filters stand under a line "filters:", which the text lacks`)
	}
	var names []string
	filters := map[string]*yaml.Node{}
	for pair := range slices.Chunk(config.Filters.Content, 2) {
		if filters[pair[0].Value] != nil {
			return fmt.Errorf("line %d: the filter %.40q is defined twice", pair[0].Line, pair[0].Value)
		}
		names = append(names, pair[0].Value)
		filters[pair[0].Value] = pair[1]
		pair[1].Line = pair[0].Line // so that notes and errors give the line of its name
	}
	notInPipeline := maps.Clone(filters)
	take := func(names []string) error {
		for _, name := range names {
			if filters[name] == nil {
				return fmt.Errorf("the pipeline names the filter %.40q, which is not defined", name)
			}
			delete(notInPipeline, name)
			if err := l.takeCamilla(name, filters[name]); err != nil {
				return err
			}
		}
		return nil
	}
	if config.Pipeline == nil {
		for _, name := range slices.Sorted(maps.Keys(config.Mixers)) {
			l.unused.Add(config.Mixers[name].Line, name, "there is no pipeline to place this mixer")
		}
		return take(names)
	}
	if err := l.followPipeline(config, take); err != nil {
		return err
	}
	for _, name := range names {
		if node := notInPipeline[name]; node != nil {
			l.unused.Add(node.Line, name, "no active step of the pipeline uses it")
		}
	}
	return nil
}

func yamlError(err error) error {
	return errors.New(strings.NewReplacer("yaml: ", "", "unmarshal errors:\n  ", "", "cannot unmarshal", "cannot read",
		"found character that cannot start any token", "a character cannot stand here; indent with spaces, not tabs",
	).Replace(err.Error()))
}

var camillaShapes = map[string]shape{
	"Allpass": allPass, "Peaking": peaking, "Lowpass": lowPass, "Highpass": highPass, "Bandpass": bandPass,
	"Notch": notch, "Lowshelf": lowShelf, "Highshelf": highShelf,
	"ButterworthLowpass": lowPass, "ButterworthHighpass": highPass,
	"LinkwitzRileyLowpass": lowPass, "LinkwitzRileyHighpass": highPass,
}

func (l *stageList) takeCamilla(name string, node *yaml.Node) error {
	var f camillaFilter
	if err := node.Decode(&f); err != nil {
		return yamlError(err)
	}
	if len(l.stages) > maxSettingsLines {
		return errOrder
	}
	return l.listIfSkipped(node.Line, name, l.addCamilla(f, node.Line))
}

func (l *stageList) addCamilla(f camillaFilter, lineNumber int) error {
	p := f.Parameters
	kind, firstOrder := strings.CutSuffix(p.Type, "FO")
	shape, shaped := camillaShapes[kind]
	switch {
	case shaped && !l.accepts(shape):
		return notAllPass
	case shaped && f.Type == "BiquadCombo":
		return l.addCrossover(band{shape: shape, freqHz: p.Freq}, p.Order, strings.HasPrefix(kind, "Linkwitz"))
	case shaped:
		return l.addBand(band{
			shape: shape, firstOrder: firstOrder, freqHz: p.Freq, gainDB: p.Gain, q: p.Q, octaves: p.Bandwidth,
			slope: p.Slope / 12,
		})
	case p.Type == "Free":
		if slices.Contains([]*float64{p.B0, p.B1, p.B2, p.A1, p.A2}, nil) {
			return errors.New("a Free biquad needs b0, b1, b2, a1 and a2")
		}
		l.add(asWritten(*p.B0, *p.B1, *p.B2), asWritten(1, *p.A1, *p.A2))
	case f.Type == "DiffEq":
		return l.addSparse(asWritten(p.B...), asWritten(p.A...))
	case f.Type == "Conv" && p.Type == "Values":
		l.add(asWritten(p.Values...), numbers(1))
	case f.Type == "Delay" && len(p.Others) > 0: // it may give the unit
		return fmt.Errorf("a Delay has the parameters delay, unit and subsample, and not %.40q",
			slices.Min(slices.Collect(maps.Keys(p.Others))))
	case f.Type == "Delay":
		return l.addCamillaDelay(p.Delay, p.Unit, p.Subsample)
	case f.Type == "Gain":
		return l.addCamillaGain(p.camillaGain, lineNumber)
	case l.asReference && slices.Contains([]string{"Biquad", "BiquadCombo", "Conv"}, f.Type):
		return fmt.Errorf("a %s of type %.40q cannot be read, and the reference would be wrong without it",
			f.Type, p.Type)
	default:
		return skipped("a type that is not read")
	}
	return nil
}

// asWritten recovers how many digits YAML's numbers had. An absent list is 1.
func asWritten(values ...float64) []text.Number {
	if len(values) == 0 {
		return numbers(1)
	}
	row := numbers(values...)
	for i, v := range values {
		if n, ok := text.ParseNumber(strconv.FormatFloat(v, 'g', -1, 64)); ok {
			row[i] = n
		}
	}
	return row
}

func (l *stageList) addCamillaDelay(length float64, unit string, subsample bool) error {
	const soundMillimetresPerSecond = 343e3
	perSecond, known := map[string]float64{
		"": 1e3, "ms": 1e3, "us": 1e6, "mm": soundMillimetresPerSecond, "samples": l.rateHz(),
	}[unit]
	if !known {
		return fmt.Errorf("%.20q is not a unit of delay", unit)
	}
	if subsample {
		l.notes.Add("A delay with subsample precision was rounded to whole samples.")
	}
	return l.addDelay(length*l.rateHz()/perSecond, 0)
}

// addCrossover adds a Butterworth filter, or for Linkwitz-Riley two of half the order.
func (l *stageList) addCrossover(b band, order int, isLinkwitzRiley bool) error {
	if order < 1 || order > 64 || isLinkwitzRiley && order%2 == 1 {
		return fmt.Errorf("this filter cannot have the order %d", order)
	}
	if isLinkwitzRiley {
		return errors.Join(l.addCrossover(b, order/2, false), l.addCrossover(b, order/2, false))
	}
	for k := 1; k <= order; k += 2 {
		b.firstOrder, b.q = k == order, 1/(2*math.Sin(math.Pi*float64(k)/float64(2*order)))
		if err := l.addBand(b); err != nil {
			return err
		}
	}
	return nil
}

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
