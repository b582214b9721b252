package export

func writeFilterScript(j *job) error {
	j.head("//", polynomialEquation)
	b, a := j.cascade.Polynomial()
	j.printf("ClearH1;\n\nMain()\n\nNum = {%s};\nDen = {%s};\nGain = 1;\n", join(realParts(b), ", ", plain),
		join(realParts(a), ", ", plain))
	return nil
}
