package export

import (
	"fmt"
	"math"
	"strings"
)

func writeLaTeX(j *job) error {
	j.head("%", subtractsFeedback, `Needs \usepackage{amsmath}`)
	all := []stage{stages(nil)[0]}
	if len(j.cascade) > 0 {
		all = all[:0]
		for _, s := range j.cascade {
			all = append(all, newStage(s))
		}
	}
	var factors []string
	for i, s := range all {
		factor := fmt.Sprintf("H_{%d}(z)", i+1)
		if s.section.Repeat > 1 {
			factor += fmt.Sprintf("^{%d}", s.section.Repeat)
		}
		if i > 0 && i%8 == 0 {
			factor = "\\\\\n  &\\quad " + factor
		}
		factors = append(factors, factor)
	}
	for i := range j.lines {
		factors = append(factors, fmt.Sprintf("D_{%d}(z)", i+1))
	}
	j.printf("{\\allowdisplaybreaks\n\\begin{align*}\n  H(z) &= %s, \\qquad f_s = %s\\,\\text{Hz}",
		strings.Join(factors, `\,`), plain(j.rateHz))
	powers := []string{"", "z^{-1}", "z^{-2}"}
	for i, s := range all {
		v := s.coefficients(negatedFeedback)
		j.printf(" \\\\[2ex]\n  H_{%d}(z) &= \\frac{%s}{%s} \\\\\n", i+1, latexSum(v[:3], powers),
			latexSum(realParts(s.a), powers))
		j.printf("  y[n] &= %s", latexSum(v[:3], []string{"x[n]", "x[n-1]", "x[n-2]"}))
		if feedback := latexSum(v[3:], []string{"y[n-1]", "y[n-2]"}); feedback != "" {
			if feedback[0] != '-' {
				feedback = "+ " + feedback
			}
			j.printf(" \\\\\n  &\\quad %s", feedback)
		}
	}
	for i, line := range j.lines {
		g, symbols := real(line.Pole), []string{"", fmt.Sprintf("z^{-%d}", line.Samples)}
		j.printf(" \\\\[2ex]\n  D_{%d}(z) &= \\frac{%s}{%s}", i+1, latexSum([]float64{-g, 1}, symbols),
			latexSum([]float64{1, -g}, symbols))
	}
	j.printf("\n\\end{align*}}\n")
	return nil
}

func latexSum(values []float64, symbols []string) string {
	var terms []string
	for i, v := range values {
		if v == 0 {
			continue
		}
		term := strings.TrimSuffix(plain(math.Abs(v))+`\,`+symbols[i], `\,`)
		if math.Abs(v) == 1 && symbols[i] != "" {
			term = symbols[i]
		}
		if v < 0 {
			term = "- " + term
		} else if len(terms) > 0 {
			term = "+ " + term
		}
		terms = append(terms, term)
	}
	return strings.Join(terms, " ")
}
