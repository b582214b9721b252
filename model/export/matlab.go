package export

import "slices"

func writeMATLAB(j *job) error {
	use := "To filter: y = sosfilt(sos, x); in Octave, first: pkg load signal"
	if !j.cascade.IsReal() { // Octave's sosfilt drops imaginary parts in silence
		use = "To filter: y = x; for k = 1:size(sos, 1), y = filter(sos(k, 1:3), sos(k, 4:6), y); end"
	}
	j.head("%", sosColumns, subtractsFeedback, use)
	j.printf("fs = %s;\nsos = [\n", plain(j.rateHz))
	for _, s := range stages(j.cascade) {
		j.printf("    %s;\n", join(slices.Concat(s.b, s.a), ", ", complexLiteral("i")))
	}
	j.printf("];\n")
	return nil
}
