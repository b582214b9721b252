package export

import (
	"fmt"
	"strings"
)

func writeFaust(j *job) error {
	j.writeHeader("//", subtractsFeedback, "Compile with -double to keep every digit.")
	j.printf("import(\"stdfaust.lib\");\n\n")
	var names []string
	for i, ch := range j.channels {
		names = append(names, j.channelName(i, "allpass", "left", "right"))
		j.printf("%s = %s;\n\n", names[i], strings.Join(faustFilters(ch), "\n    : "))
	}
	j.printf("process = %s;\n", strings.Join(names, ", "))
	return nil
}

func faustFilters(ch channel) []string {
	var filters []string
	for _, line := range ch.lines {
		filter := fmt.Sprintf("@(%d)", line.Samples)
		if line.Pole != 0 {
			filter = fmt.Sprintf("fi.allpass_comb(%d, %[1]d, %s)", line.Samples, floatLiteral(-real(line.Pole)))
		}
		filters = append(filters, filter)
	}
	for _, s := range ch.stages() {
		v := s.coefficients()
		if s.order == 2 {
			filters = append(filters, "fi.tf2("+join(v, ", ", floatLiteral)+")")
		} else {
			filters = append(filters, "fi.tf1("+join([]float64{v[0], v[1], v[3]}, ", ", floatLiteral)+")")
		}
	}
	return filters
}
