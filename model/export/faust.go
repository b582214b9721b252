package export

func writeFaust(j *job) error {
	j.head("//", subtractsFeedback, "Compile with -double to keep every digit.")
	j.printf("import(\"stdfaust.lib\");\n\nallpass = %s;\n\nprocess = allpass;\n",
		join(stages(j.cascade), "\n    : ", func(s stage) string {
			v := s.coefficients(plainFeedback)
			if s.order == 2 {
				return "fi.tf2(" + join(v, ", ", floatLiteral) + ")"
			}
			return "fi.tf1(" + join([]float64{v[0], v[1], v[3]}, ", ", floatLiteral) + ")"
		}))
	return nil
}
