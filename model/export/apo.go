package export

import "strings"

func writeAPO(j *job) error {
	j.head("#", subtractsFeedback)
	var lines []string
	raw := false
	for _, s := range stages(j.cascade) {
		if freqHz, q, ok := s.tuned(j.rateHz); ok && s.order == 2 {
			lines = append(lines, "Filter: ON AP Fc "+apoFrequency(freqHz)+" Hz Q "+plain(q))
			continue
		}
		raw = true
		order := max(s.order, 1)
		values := append(realParts(s.b[:order+1]), realParts(s.a[:order+1])...)
		lines = append(lines, "Filter: ON IIR Order "+plain(float64(order))+" Coefficients "+join(values, " ", plain))
	}
	if raw {
		lines = append(append([]string{"If: sampleRate == " + plain(j.rateHz)}, lines...), "EndIf:")
		j.note("The filter acts only while the device runs at %s Hz.", plain(j.rateHz))
	}
	j.printf("%s\n", strings.Join(lines, "\n"))
	return nil
}

// apoFrequency avoids exactly three decimals, which Equalizer APO reads as thousands.
func apoFrequency(freqHz float64) string {
	s := plain(freqHz)
	if _, decimals, _ := strings.Cut(s, "."); len(decimals) == 3 {
		s += "0"
	}
	return s
}
