package export

import (
	"strconv"
	"strings"
)

func realParts(values []complex128) []float64 {
	out := make([]float64, len(values))
	for i, v := range values {
		out[i] = real(v)
	}
	return out
}

// decimal writes the shortest decimal that reads back exactly, with no exponent and no −0.
func decimal(v float64) string { return strconv.FormatFloat(v+0, 'f', -1, 64) }

// shortest is decimal, with an exponent where that saves a long run of zeros.
func shortest(v float64) string {
	if s := decimal(v); len(s) <= 24 {
		return s
	}
	return strconv.FormatFloat(v, 'e', -1, 64)
}

// withPoint makes a number a floating-point literal in languages where 1 is an integer.
func withPoint(number string) string {
	if strings.ContainsAny(number, ".e") {
		return number
	}
	return number + ".0"
}

// decimalWithPoint always has a point and never an exponent. YAML 1.1, for one, reads 1e-05 as text.
func decimalWithPoint(v float64) string { return withPoint(decimal(v)) }

func floatLiteral(v float64) string { return withPoint(shortest(v)) }

// complexLiteral writes a+bj, with the language's imaginary unit, or a alone when b is 0.
func complexLiteral(unit string) func(complex128) string {
	return func(v complex128) string {
		if imag(v) == 0 {
			return floatLiteral(real(v))
		}
		return floatLiteral(real(v)) + signed(shortest(imag(v))) + unit
	}
}

// signed puts a plus before a number that has no minus.
func signed(number string) string { return strings.Replace("+"+number, "+-", "-", 1) }

// signedTerms writes each value times its symbol, with a sign before every term, as in "+ 0.5 x - y".
func signedTerms(values []complex128, symbols []string, times string, write func(complex128) string) string {
	var terms []string
	for i, v := range values {
		sign := "+ "
		if imag(v) == 0 && real(v) < 0 {
			sign, v = "- ", -v
		}
		if v == 1 && symbols[i] != "" {
			terms = append(terms, sign+symbols[i])
		} else if v != 0 {
			terms = append(terms, sign+strings.TrimSuffix(write(v)+times+symbols[i], times))
		}
	}
	return strings.Join(terms, " ")
}

func join[T any](values []T, separator string, write func(T) string) string {
	cells := make([]string, len(values))
	for i, v := range values {
		cells[i] = write(v)
	}
	return strings.Join(cells, separator)
}

// assignments writes each value after its name, as in b0=0.81.
func assignments(names, equals string, values []float64, write func(float64) string) []string {
	cells := strings.Fields(names)
	for i := range cells {
		cells[i] += equals + write(values[i])
	}
	return cells
}
