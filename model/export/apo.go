package export

import (
	"slices"
	"strings"
)

// apoMaxOrder is the highest order written as one IIR line. Equalizer APO matches the coefficients with a recursive
// regular expression, which on x64 runs out of stack from order 73, and then it skips the line. This leaves a margin.
const apoMaxOrder = 64

func writeAPO(j *job) error {
	j.writeHeader("#", subtractsFeedback)
	var lines []string
	rateBound := false // whether any line is right only at the design's rate
	iir := func(b, a []complex128) string {
		return "Filter: ON IIR Order " + decimal(float64(len(a)-1)) + " Coefficients " +
			join(realParts(slices.Concat(b, a)), " ", decimal)
	}
	for i, ch := range j.channels {
		if name := j.channelName(i, "", "L", "R"); name != "" {
			lines = append(lines, "Channel: "+name)
		}
		rateBound = rateBound || ch.hasFactoredFeedback
		for _, line := range ch.lines {
			if line.Pole == 0 {
				lines = append(lines, "Delay: "+decimal(j.milliseconds(line.Samples))+" ms")
				continue
			}
			rateBound = true
			lines = append(lines, iir(line.Coefficients()))
		}
		for _, s := range ch.stages() {
			if freqHz, q, ok := s.centreAndQ(j.rateHz); ok && s.order == 2 {
				lines = append(lines, "Filter: ON AP Fc "+apoFrequency(freqHz)+" Hz Q "+decimal(q))
				continue
			}
			length := max(s.order, 1) + 1
			rateBound = rateBound || s.order > 0
			lines = append(lines, iir(s.b[:length], s.a[:length]))
		}
	}
	if len(j.channels) > 1 {
		lines = append(lines, "Channel: all")
	}
	if slices.ContainsFunc(j.channels, func(ch channel) bool { return ch.hasFactoredFeedback }) {
		j.note("A delay with feedback of more than %d samples is written as many sections, "+
			"since Equalizer APO skips an IIR line that is too long.", apoMaxOrder)
	}
	if rateBound {
		lines = append(append([]string{"If: sampleRate == " + decimal(j.rateHz)}, lines...), "EndIf:")
		j.note("The filter acts only while the device runs at %s Hz. At any other rate, the sound is not filtered.",
			decimal(j.rateHz))
	}
	j.printf("%s\n", strings.Join(lines, "\n"))
	return nil
}

// apoFrequency avoids exactly three decimals, which Equalizer APO reads as thousands.
func apoFrequency(freqHz float64) string {
	s := decimal(freqHz)
	if _, decimals, _ := strings.Cut(s, "."); len(decimals) == 3 {
		s += "0"
	}
	return s
}
