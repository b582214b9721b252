package export

import "slices"

func writePython(j *job) error {
	j.head("#", sosColumns, subtractsFeedback, "To filter: y = scipy.signal.sosfilt(sos, x)")
	j.printf("import numpy as np\n\nfs = %s\nsos = np.array([\n", floatLiteral(j.rateHz))
	for _, s := range stages(j.cascade) {
		j.printf("    [%s],\n", join(slices.Concat(s.b, s.a), ", ", complexLiteral("j")))
	}
	j.printf("])\n")
	return nil
}
