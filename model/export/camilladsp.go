package export

import (
	"fmt"
	"strings"
)

// yamlNumber has no exponent, since YAML 1.1 reads 1e-05 as text.
func yamlNumber(v float64) string { return pointed(plain(v)) }

// camillaFilter is a type and its parameters.
type camillaFilter struct {
	kind       string
	parameters []string
	// rateBound is set when it does not follow the sample rate.
	rateBound bool
}

func writeCamillaDSP(j *job) error {
	j.head("#", subtractsFeedback)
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
		j.note("Filters of type Free and DiffEq are right only at %s Hz.", plain(j.rateHz))
	}
	return nil
}

func (j *job) camillaFilters(ch channel) []camillaFilter {
	var all []camillaFilter
	for _, line := range ch.lines {
		ms := 1000 * float64(line.Samples) / j.rateHz
		f := camillaFilter{kind: "Delay", parameters: []string{"delay: " + yamlNumber(ms), "unit: ms"}}
		if line.Pole != 0 {
			b, a := line.Coefficients()
			f = camillaFilter{"DiffEq", []string{
				"b: [" + join(realParts(b), ", ", yamlNumber) + "]",
				"a: [" + join(realParts(a), ", ", yamlNumber) + "]",
			}, true}
		}
		all = append(all, f)
	}
	for _, s := range ch.stages() {
		f := camillaFilter{kind: "Biquad"}
		freqHz, q, tuned := s.tuned(j.rateHz)
		switch {
		case s.order == 0:
			f = camillaFilter{
				kind: "Gain", parameters: []string{"gain: 0.0", fmt.Sprint("inverted: ", s.section.Invert)},
			}
		case tuned && s.order == 2:
			f.parameters = []string{"type: Allpass", "freq: " + yamlNumber(freqHz), "q: " + yamlNumber(q)}
		case tuned:
			f.parameters = []string{"type: AllpassFO", "freq: " + yamlNumber(freqHz)}
		default:
			free := named("b0 b1 b2 a1 a2", ": ", s.coefficients(plainFeedback), yamlNumber)
			f.parameters = append([]string{"type: Free"}, free...)
			f.rateBound = true
		}
		all = append(all, f)
	}
	return all
}
