package export

import (
	"fmt"
	"strings"
)

func writeCamillaDSP(j *job) error {
	j.head("#", subtractsFeedback)
	j.printf("filters:\n")
	number := func(v float64) string { return pointed(plain(v)) } // YAML 1.1 reads 1e-05 as text
	var names []string
	raw := false
	for i, s := range stages(j.cascade) {
		kind, values := "Free", named("b0 b1 b2 a1 a2", ": ", s.coefficients(plainFeedback), number)
		switch freqHz, q, ok := s.tuned(j.rateHz); {
		case ok && s.order == 2:
			kind, values = "Allpass", named("freq q", ": ", []float64{freqHz, q}, number)
		case ok:
			kind, values = "AllpassFO", named("freq", ": ", []float64{freqHz}, number)
		default:
			raw = true
		}
		names = append(names, fmt.Sprintf("allpass_%d", i+1))
		j.printf("  %s:\n    type: Biquad\n    parameters:\n      type: %s\n      %s\n", names[i], kind,
			strings.Join(values, "\n      "))
	}
	j.printf("pipeline:\n  - type: Filter\n    channels: [0, 1]\n    names: [%s]\n", strings.Join(names, ", "))
	if raw {
		j.note("Filters of type Free are right only at %s Hz.", plain(j.rateHz))
	}
	return nil
}
