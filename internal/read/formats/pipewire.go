package formats

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"apzexplorer/internal/text"
	"apzexplorer/internal/text/pattern"
)

var (
	pipeWireSignature = pattern.New(`libpipewire-module-filter-chain|\blabel\s*=\s*"?bq_`)
	pipeWireSetting   = pattern.New(`(?:"([^"]+)"|([\w.-]+))\s*[=:]\s*(?:"([^"]*)"|([^\s,{}\[\]]+))`)
	pipeWireComment   = pattern.New(`#[^\n]*`)
	pipeWireNodes     = pattern.New(`\bnodes"?\s*[=:]\s*\[`)
	pipeWireLinks     = pattern.New(`\blinks"?\s*[=:]\s*\[`)
	pipeWireRates     = pattern.New(`\bcoefficients"?\s*[=:]\s*\[`)
)

// graphObject is a part in braces of PipeWire's relaxed JSON, with the settings at every depth within it.
type graphObject struct {
	source     string
	lineNumber int
	settings   map[string]string
}

// graphObjects returns those of the list that an opening starts.
func graphObjects(source string, opening pattern.Lazy) []graphObject {
	at := opening().FindStringIndex(source)
	if at == nil {
		return nil
	}
	var all []graphObject
	lineNumber := lineAt(source, at[1])
	for i, depth, start := at[1], 0, 0; i < len(source) && depth >= 0; i++ {
		switch source[i] {
		case '\n':
			lineNumber++
		case '{', '[':
			if depth == 0 {
				start = i
				all = append(all, graphObject{lineNumber: lineNumber, settings: map[string]string{}})
			}
			depth++
		case '}', ']':
			depth--
			if depth == 0 {
				all[len(all)-1].source = source[start:i]
			}
		}
	}
	for _, o := range all {
		for _, m := range pipeWireSetting().FindAllStringSubmatch(o.source, -1) {
			o.settings[m[1]+m[2]] = m[3] + m[4]
		}
	}
	return all
}

func (o graphObject) numbers(keys ...string) ([]text.Number, error) {
	row := make([]text.Number, len(keys))
	for i, key := range keys {
		var ok bool
		row[i], ok = text.ParseNumber(o.settings[key])
		if !ok {
			return nil, fmt.Errorf("%q is missing, or is not a number", key)
		}
	}
	return row, nil
}

// readPipeWire follows the links of a graph that is one chain, or one for each channel.
func readPipeWire(l *stageList, source string) error {
	if strings.Count(source, "{") > 4*maxSettingsLines {
		return errOrder
	}
	source = pipeWireComment().ReplaceAllString(source, "")
	if len(pipeWireNodes().FindAllString(source, 2)) != 1 || strings.Count(source, "{") != strings.Count(source, "}") {
		return errors.New("the text must hold one whole graph, with its list of nodes")
	}
	nodes, byName := graphObjects(source, pipeWireNodes), map[string]graphObject{}
	for _, node := range nodes {
		byName[node.settings["name"]] = node
	}
	next, hasInput := map[string]string{}, map[string]bool{}
	for _, link := range graphObjects(source, pipeWireLinks) {
		from, _, _ := strings.Cut(link.settings["output"], ":")
		to, _, _ := strings.Cut(link.settings["input"], ":")
		if next[from] != "" || hasInput[to] || byName[from].lineNumber == 0 || byName[to].lineNumber == 0 {
			return atLine(link.lineNumber,
				errors.New("only nodes in series are read, and this link does not continue a chain"))
		}
		next[from], hasInput[to] = to, true
	}
	chainStarts := slices.DeleteFunc(nodes, func(node graphObject) bool { return hasInput[node.settings["name"]] })
	for channel, node := range chainStarts {
		if len(chainStarts) > 1 {
			l.selectChannels(fmt.Sprint(channel + 1))
		}
		for more := true; more; {
			if err := l.listIfSkipped(node.lineNumber, node.settings["label"], l.takePipeWire(node)); err != nil {
				return err
			}
			name := next[node.settings["name"]]
			node, more = byName[name], name != ""
		}
	}
	return nil
}

var pipeWireShapes = map[string]shape{
	"bq_allpass": allPass, "bq_peaking": peaking, "bq_notch": notch, "bq_bandpass": bandPass,
}

func (l *stageList) takePipeWire(node graphObject) error {
	label := node.settings["label"]
	if shape, shaped := pipeWireShapes[label]; shaped {
		v, err := node.numbers("Freq", "Q")
		if err != nil {
			return err
		}
		switch { // the limits, which PipeWire takes too
		case shape == allPass && v[0].Value == 0:
			l.add(numbers(1), numbers(1))
			return nil
		case shape == allPass && v[1].Value == 0:
			l.add(numbers(-1), numbers(1))
			return nil
		}
		gain, _ := text.ParseNumber(node.settings["Gain"]) // absent means 0 dB
		if !l.accepts(shape) {
			return notAllPass
		}
		if v[1].Value > 10.000001 {
			l.notes.Warn("line %d has a Q of %.6g, which was kept. PipeWire 1.6 limits it to 10.",
				node.lineNumber, v[1].Value)
		}
		return l.addBand(band{shape: shape, freqHz: v[0].Value, q: v[1].Value, gainDB: gain.Value})
	}
	switch label {
	case "bq_raw":
		return l.takeRawBiquad(graphObjects(node.source, pipeWireRates))
	case "delay":
		v, err := node.numbers("Delay (s)")
		if err != nil {
			return err
		}
		return l.addDelay(math.Floor(v[0].Value*l.rateHz()+1e-6), 0)
	case "mixer":
		v, err := node.numbers("Gain 1")
		if err != nil {
			return err
		}
		l.add(v, numbers(1))
	case "invert":
		l.add(numbers(-1), numbers(1))
	case "copy":
		l.add(numbers(1), numbers(1))
	default:
		return fmt.Errorf("nodes with the label %.40q are not read", label)
	}
	return nil
}

// takeRawBiquad takes the coefficients for the nearest rate, as PipeWire does.
func (l *stageList) takeRawBiquad(rates []graphObject) error {
	var nearest []text.Number
	for _, entry := range rates {
		v, err := entry.numbers("rate", "b0", "b1", "b2", "a0", "a1", "a2")
		if err != nil {
			return err
		}
		if nearest == nil || math.Abs(v[0].Value-l.rateHz()) < math.Abs(nearest[0].Value-l.rateHz()) {
			nearest = v
		}
	}
	if nearest == nil {
		return errors.New("bq_raw has no coefficients")
	}
	if math.Abs(nearest[0].Value-l.rateHz()) >= 1 {
		l.notes.Warn("coefficients for %.10g Hz were taken, being the nearest.", nearest[0].Value)
	}
	l.add(nearest[1:4], nearest[4:])
	return nil
}
