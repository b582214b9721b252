package export

import (
	"slices"
	"strings"

	"apzexplorer/model"
)

// apoMaxOrder is the highest order written as one IIR line. Equalizer APO matches the coefficients with a recursive
// regular expression, which on x64 runs out of stack from order 73, and then it skips the line. This is under half.
const apoMaxOrder = 32

func writeAPO(j *job) error {
	j.head("#", subtractsFeedback)
	var lines []string
	raw, factored := false, false
	iir := func(b, a []complex128) string {
		return "Filter: ON IIR Order " + plain(float64(len(a)-1)) + " Coefficients " +
			join(realParts(slices.Concat(b, a)), " ", plain)
	}
	for i, ch := range j.channels {
		if name := j.channelName(i, "", "L", "R"); name != "" {
			lines = append(lines, "Channel: "+name)
		}
		if slices.ContainsFunc(ch.whole, func(s model.Section) bool { return s.Samples > apoMaxOrder && s.Pole != 0 }) {
			factored = true
		}
		for _, line := range ch.lines {
			if line.Pole == 0 {
				lines = append(lines, "Delay: "+plain(1000*float64(line.Samples)/j.rateHz)+" ms")
				continue
			}
			raw = true
			lines = append(lines, iir(line.Coefficients()))
		}
		for _, s := range ch.stages() {
			if freqHz, q, ok := s.tuned(j.rateHz); ok && s.order == 2 {
				lines = append(lines, "Filter: ON AP Fc "+apoFrequency(freqHz)+" Hz Q "+plain(q))
				continue
			}
			length := max(s.order, 1) + 1
			raw = raw || s.order > 0
			lines = append(lines, iir(s.b[:length], s.a[:length]))
		}
	}
	if len(j.channels) > 1 {
		lines = append(lines, "Channel: all")
	}
	if factored {
		j.note("A delay with feedback of more than %d samples is written as many sections, "+
			"since Equalizer APO skips an IIR line that is too long.", apoMaxOrder)
	}
	if raw || factored { // these lines do not follow the device's rate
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
