package export

import "strings"

func writeFFmpeg(j *job) error {
	j.printf("%s\n", join(stages(j.cascade), ",", func(s stage) string {
		return "biquad=" + strings.Join(named("b0 b1 b2 a0 a1 a2", "=", s.row(), plain), ":") + ":precision=f64"
	}))
	j.note("The text carries no sample rate. It is right only for sound at %s Hz.", plain(j.rateHz))
	return nil
}
