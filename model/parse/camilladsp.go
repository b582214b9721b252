package parse

import (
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

var camillaMarks = pattern.New(`(?m)\btype"?\s*:\s*["']?(?:Biquad|BiquadCombo|DiffEq|Delay|Gain|Conv)\b`)

type camillaConfig struct {
	Filters  yaml.Node
	Pipeline []yaml.Node
}

type camillaStep struct {
	Type     string
	Channel  *int // before version 3
	Channels []int
	Names    []string
	Bypassed bool
}

type camillaFilter struct {
	Type       string
	Parameters struct {
		Type, Unit, Scale                      string
		Freq, Q, Gain, Bandwidth, Slope, Delay float64
		Order                                  int
		Inverted, Mute, Subsample              bool
		B0, B1, B2, A1, A2                     *float64
		B, A, Values                           []float64
	}
}

// readCamillaDSP follows the pipeline. With none, as in what REW exports, the filters are in series.
func readCamillaDSP(l *listing, source string) error {
	var config camillaConfig
	if err := yaml.Unmarshal([]byte(source), &config); err != nil {
		return yamlError(err)
	}
	if config.Filters.Kind != yaml.MappingNode {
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
	}
	idle := maps.Clone(filters)
	take := func(names []string) error {
		for _, name := range names {
			if filters[name] == nil {
				return fmt.Errorf("the pipeline names the filter %.40q, which is not defined", name)
			}
			delete(idle, name)
			if err := l.takeCamilla(name, filters[name]); err != nil {
				return err
			}
		}
		return nil
	}
	if config.Pipeline == nil {
		return take(names)
	}
	if err := l.followPipeline(config.Pipeline, take); err != nil {
		return err
	}
	for _, name := range names {
		if node := idle[name]; node != nil {
			l.unused.Add(node.Line-1, name, "no active step of the pipeline uses it")
		}
	}
	return nil
}

func (l *listing) followPipeline(pipeline []yaml.Node, take func(names []string) error) error {
	for _, node := range pipeline {
		var step camillaStep
		if err := node.Decode(&step); err != nil {
			return yamlError(err)
		}
		switch {
		case step.Bypassed:
			continue
		case step.Type == "Mixer" && slices.ContainsFunc(l.stages, func(s stage) bool { return s.channels != nil }):
			return fmt.Errorf("line %d: a mixer stands between filters, so they are not in series; "+
				"keep the steps on one side of it", node.Line)
		case step.Type != "Filter":
			l.unused.Add(node.Line, step.Type, "only filters are read")
			continue
		case step.Channel != nil:
			step.Channels = []int{*step.Channel}
		}
		var channels []string
		for _, number := range slices.Compact(slices.Sorted(slices.Values(step.Channels))) {
			channels = append(channels, strconv.Itoa(number))
		}
		l.choose(channels...)
		if err := take(step.Names); err != nil {
			return err
		}
	}
	return nil
}

func yamlError(err error) error {
	return errors.New(strings.NewReplacer("yaml: ", "", "unmarshal errors:\n  ", "", "cannot unmarshal", "cannot read").
		Replace(err.Error()))
}

var camillaShapes = map[string]shape{
	"Allpass": allPass, "Peaking": peaking, "Lowpass": lowPass, "Highpass": highPass, "Bandpass": bandPass,
	"Notch": notch, "Lowshelf": lowShelf, "Highshelf": highShelf,
	"ButterworthLowpass": lowPass, "ButterworthHighpass": highPass,
	"LinkwitzRileyLowpass": lowPass, "LinkwitzRileyHighpass": highPass,
}

func (l *listing) takeCamilla(name string, node *yaml.Node) error {
	var f camillaFilter
	if err := node.Decode(&f); err != nil {
		return yamlError(err)
	}
	if len(l.stages) > maxSettingsLines {
		return errOrder
	}
	why, err := l.addCamilla(f)
	if why != "" {
		l.unused.Add(node.Line-1, name, why)
	}
	return atLine(node.Line, err)
}

// addCamilla returns why a filter was passed over, if it was.
func (l *listing) addCamilla(f camillaFilter) (why string, err error) {
	p := f.Parameters
	kind, firstOrder := strings.CutSuffix(p.Type, "FO")
	shape, shaped := camillaShapes[kind]
	switch {
	case shaped && !l.wants(shape):
		return notAllPass, nil
	case shaped && f.Type == "BiquadCombo":
		return "", l.addCrossover(band{shape: shape, freqHz: p.Freq}, p.Order, strings.HasPrefix(kind, "Linkwitz"))
	case shaped:
		return "", l.addBand(band{
			shape: shape, firstOrder: firstOrder, freqHz: p.Freq, gainDB: p.Gain, q: p.Q, octaves: p.Bandwidth,
			slope: p.Slope / 12,
		})
	case p.Type == "Free":
		if slices.Contains([]*float64{p.B0, p.B1, p.B2, p.A1, p.A2}, nil) {
			return "", errors.New("a Free biquad needs b0, b1, b2, a1 and a2")
		}
		l.add(asWritten(*p.B0, *p.B1, *p.B2), asWritten(1, *p.A1, *p.A2))
	case f.Type == "DiffEq":
		return "", l.addSparse(asWritten(p.B...), asWritten(p.A...))
	case f.Type == "Conv" && p.Type == "Values":
		l.add(asWritten(p.Values...), numbers(1))
	case f.Type == "Delay":
		return "", l.addCamillaDelay(p.Delay, p.Unit, p.Subsample)
	case f.Type == "Gain":
		return l.addCamillaGain(f)
	case l.anyFilter && slices.Contains([]string{"Biquad", "BiquadCombo", "Conv"}, f.Type):
		return "", fmt.Errorf("a %s of type %.40q cannot be read, and the reference would be wrong without it",
			f.Type, p.Type)
	default:
		return "a type that is not read", nil
	}
	return "", nil
}

// asWritten recovers how many digits YAML's numbers had. An absent list is 1.
func asWritten(values ...float64) []text.Number {
	if len(values) == 0 {
		return numbers(1)
	}
	row := numbers(values...)
	for i, v := range values {
		if n, finite := text.ParseNumber(strconv.FormatFloat(v, 'g', -1, 64)); finite {
			row[i] = n
		}
	}
	return row
}

func (l *listing) addCamillaDelay(length float64, unit string, subsample bool) error {
	const soundMillimetresPerSecond = 343e3
	perSecond, known := map[string]float64{
		"": 1e3, "ms": 1e3, "us": 1e6, "mm": soundMillimetresPerSecond, "samples": l.rateHz(),
	}[unit]
	if !known {
		return fmt.Errorf("%.20q is not a unit of delay", unit)
	}
	if subsample {
		l.note("A delay with subsample precision was rounded to whole samples.")
	}
	return l.addDelay(length*l.rateHz()/perSecond, 0)
}

func (l *listing) addCamillaGain(f camillaFilter) (why string, err error) {
	p := f.Parameters
	gain := p.Gain
	if p.Scale != "linear" {
		gain = math.Pow(10, p.Gain/20)
	}
	if p.Inverted {
		gain = -gain
	}
	switch {
	case p.Mute:
		return "it mutes the channel", nil
	case !l.anyFilter && math.Abs(gain) != 1:
		why, gain = "only its polarity is kept", math.Copysign(1, gain)
	}
	l.addComputed([]float64{gain}, []float64{1})
	return why, nil
}

// addCrossover adds a Butterworth filter, or for Linkwitz-Riley two of half the order.
func (l *listing) addCrossover(b band, order int, twice bool) error {
	if order < 1 || order > 64 || twice && order%2 == 1 {
		return fmt.Errorf("this filter cannot have the order %d", order)
	}
	if twice {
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
