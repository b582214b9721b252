package export

import (
	"fmt"
	"slices"
	"strings"

	"apzexplorer/model"
)

// miniDSPBits is the coarser of the two kinds of unit: 5.23 fixed point, where others have float32.
const miniDSPBits = 23

func writeMiniDSP(j *job) error {
	var byHand []string
	if samples := model.Cascade(j.lines).LineSamples(); samples > 0 {
		byHand = append(byHand, fmt.Sprintf("delay %.2f ms", 1000*float64(samples)/j.rateHz))
	}
	sections := withoutDelays(j.cascade)
	if len(sections) < len(j.cascade) {
		byHand = append(byHand, "invert")
	}
	if byHand != nil {
		j.Notes = slices.Insert(j.Notes, 0, // first, since the biquads alone are the wrong filter
			"Warning: the biquads are not all of it. Set by hand on this output: "+strings.Join(byHand, ", ")+".")
	}
	all := stages(sections)
	var lines []string
	for i, s := range all {
		lines = append(lines, "biquad"+plain(float64(i+1)))
		lines = append(lines, named("b0 b1 b2 a1 a2", "=", s.coefficients(negatedFeedback), func(v float64) string {
			return pointed(plain(v))
		})...)
	}
	j.printf("%s\n", strings.Join(lines, ",\n"))
	j.note("The text carries no sample rate. It is right only at %s Hz, and many miniDSP units run at 96000 Hz: "+
		"retune to match yours.", plain(j.rateHz))
	if len(all) > 8 {
		j.note("There are %d biquads, and most miniDSP banks hold 8 or 10: spread them over several banks.", len(all))
	}
	return nil
}
