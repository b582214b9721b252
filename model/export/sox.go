package export

import "strings"

func writeSoX(j *job) error {
	var effects []string
	for _, line := range j.lines {
		effects = append(effects, "pad "+plain(float64(line.Samples))+"s") // delay would take only the first channel
	}
	for _, s := range j.stages() {
		effects = append(effects, "biquad "+join(s.row(), " ", plain))
	}
	j.printf("%s\n", strings.Join(effects, " "))
	j.note("SoX clips after every effect, and an all-pass raises peaks: put gain -10 or lower first.")
	j.note("The text carries no sample rate. It is right only for sound at %s Hz.", plain(j.rateHz))
	return nil
}
