package export

import (
	"fmt"
	"strings"
)

// camillaFilter is a type and its parameters.
type camillaFilter struct {
	kind       string
	parameters []string
	// rateBound is set when the filter is right only at the design's sample rate.
	rateBound bool
}

func writeCamillaDSP(j *job) error {
	j.writeHeader("#", subtractsFeedback)
	j.printf("filters:\n")
	var pipeline strings.Builder
	rateBound := false
	for i, ch := range j.channels {
		var names []string
		for n, f := range j.camillaFilters(ch) {
			names = append(names, fmt.Sprintf("%s_%d", j.channelName(i, "allpass", "allpass_a", "allpass_b"), n+1))
			j.printf("  %s:\n    type: %s\n    parameters:\n      %s\n", names[n], f.kind,
				strings.Join(f.parameters, "\n      "))
			rateBound = rateBound || f.rateBound
		}
		fmt.Fprintf(&pipeline, "  - type: Filter\n    channels: [%s]\n    names: [%s]\n",
			j.channelName(i, "0, 1", "0", "1"), strings.Join(names, ", "))
	}
	j.printf("pipeline:\n%s", pipeline.String())
	if rateBound {
		j.note("Run CamillaDSP at %s Hz: its Free and DiffEq filters are right only at that rate.", decimal(j.rateHz))
	}
	return nil
}

func (j *job) camillaFilters(ch channel) []camillaFilter {
	var all []camillaFilter
	for _, line := range ch.lines {
		ms := j.milliseconds(line.Samples)
		f := camillaFilter{kind: "Delay", parameters: []string{"delay: " + decimalWithPoint(ms), "unit: ms"}}
		if line.Pole != 0 {
			b, a := line.Coefficients()
			f = camillaFilter{"DiffEq", []string{
				"b: [" + join(realParts(b), ", ", decimalWithPoint) + "]",
				"a: [" + join(realParts(a), ", ", decimalWithPoint) + "]",
			}, true}
		}
		all = append(all, f)
	}
	for _, s := range ch.stages() {
		f := camillaFilter{kind: "Biquad"}
		freqHz, q, tunable := s.centreAndQ(j.rateHz)
		switch {
		case s.order == 0:
			f.kind, f.parameters = "Gain", []string{"gain: 0.0", fmt.Sprint("inverted: ", s.section.Invert)}
		case tunable && s.order == 2:
			f.parameters = []string{"type: Allpass", "freq: " + decimalWithPoint(freqHz), "q: " + decimalWithPoint(q)}
		case tunable:
			f.parameters = []string{"type: AllpassFO", "freq: " + decimalWithPoint(freqHz)}
		default:
			free := assignments("b0 b1 b2 a1 a2", ": ", s.coefficients(), decimalWithPoint)
			f.parameters = append([]string{"type: Free"}, free...)
			f.rateBound = true
		}
		all = append(all, f)
	}
	return all
}
