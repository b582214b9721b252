package export

import (
	"fmt"
	"strings"
)

// miniDSPBits is for the units that round to 5.23 fixed point, which is coarser than the float32 of the others.
const miniDSPBits = 23

func writeMiniDSP(j *job) error {
	var byHand []string
	if samples := j.lines.LineSamples(); samples > 0 {
		byHand = append(byHand, fmt.Sprintf("delay %.2f ms", j.milliseconds(samples)))
	}
	sections := withoutDelays(j.cascade)
	if len(sections) < len(j.cascade) {
		byHand = append(byHand, "invert")
	}
	if byHand != nil {
		j.leaveToUser("Set by hand on this output: %s. The biquads are only part of the filter.",
			strings.Join(byHand, ", "))
	}
	all := stages(sections)
	var lines []string
	for i, s := range all {
		lines = append(lines, "biquad"+decimal(float64(i+1)))
		lines = append(lines, assignments("b0 b1 b2 a1 a2", "=", s.negatedCoefficients(), decimalWithPoint)...)
	}
	j.printf("%s\n", strings.Join(lines, ",\n"))
	j.noteFixedRate()
	if j.rateHz != 96000 {
		j.note("Many miniDSP units run at 96000 Hz. If yours does, export again for that rate.")
	}
	if len(all) > 8 {
		j.note("There are %d biquads, and most miniDSP banks hold 8 or 10: spread them over several banks.", len(all))
	}
	return nil
}
