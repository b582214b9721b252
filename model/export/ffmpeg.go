package export

import (
	"slices"
	"strings"
)

func writeFFmpeg(j *job) error {
	var filters []string
	if len(j.channels) > 1 {
		// A mono input has only FC, which neither path would filter. pan ignores the channels that an input lacks.
		filters = append(filters, "pan=stereo|FL=FL+FC|FR=FR+FC")
		j.note("The result is stereo, and a mono input feeds both paths. " +
			"Of surround sound, the centre is added to left and right, and the other channels are dropped.")
	}
	total := func(ch channel) string { return decimal(float64(ch.lines.LineSamples())) + "S" }
	if slices.ContainsFunc(j.channels, func(ch channel) bool { return len(ch.lines) > 0 }) {
		filters = append(filters, "adelay=delays="+join(j.channels, "|", total)+":all=1")
	}
	for i, ch := range j.channels {
		for _, s := range ch.stages() {
			values := strings.Join(assignments("b0 b1 b2 a0 a1 a2", "=", s.row(), decimal), ":")
			filters = append(filters, "biquad="+values+":precision=f64"+j.channelName(i, "", ":c=FL", ":c=FR"))
		}
	}
	j.printf("%s\n", strings.Join(filters, ","))
	j.noteFixedRate()
	return nil
}
