package export

func writeSoX(j *job) error {
	j.printf("%s\n", join(stages(j.cascade), " ", func(s stage) string {
		return "biquad " + join(s.row(), " ", plain)
	}))
	j.note("SoX clips after every effect, and an all-pass raises peaks: put gain -10 or lower first.")
	j.note("The text carries no sample rate. It is right only for sound at %s Hz.", plain(j.rateHz))
	return nil
}
