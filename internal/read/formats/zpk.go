package formats

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"apzexplorer/internal/text"
	"apzexplorer/internal/text/pattern"
)

var (
	zpkSignature = pattern.New(
		`(?im)(?:^|[{,;])[ \t>]*["']?(?:z|p|zeros|poles)["']?[ \t]*[=:]\s*(?:[-+.\d\[(]|np\.|array)`)
	zpkName = pattern.New(`["']?([A-Za-z_]\w*)["']?[ \t]*[=:]`)
	// listNoise is what stands between the values of a list in NumPy, Python, MATLAB or JSON.
	listNoise = pattern.New(
		`(?:\w+\.)?(?:array|asarray|complex128|float64)\(|dtype\s*=\s*[\w.]+` +
			`|\d+\s*[×x]\s*\d+ .*|(?m:^>>.*)|[\[\](){},;]`)
	// spacedPart joins 0.5 + 0.2i and 0.5 +0.2j into one word.
	spacedPart = pattern.New(`([\d.])[ \t]+([-+])[ \t]*([\d.]+(?:[eE][-+]?\d+)?[ij])`)
	lastPart   = pattern.New(`^(.*[\d.])([-+][\d.]+(?:[eE][-+]?\d+)?)$`)
)

// writtenComplex is a complex number and how finely it was written.
type writtenComplex struct {
	value    complex128
	decimals int
}

func parseComplex(word string) (writtenComplex, bool) {
	re, im := word, "0"
	if bare := strings.TrimRight(word, "ij"); len(bare) == len(word)-1 {
		re, im = "0", bare
		if m := lastPart().FindStringSubmatch(bare); m != nil {
			re, im = m[1], m[2]
		}
	}
	x, okX := text.ParseNumber(re)
	y, okY := text.ParseNumber(im)
	return writtenComplex{complex(x.Value, y.Value), max(x.Decimals, y.Decimals)}, okX && okY
}

// complexLists reads the lists under some names, and lists the other lines.
func (l *stageList) complexLists(source string, roles map[string]string) (map[string][]writtenComplex, error) {
	lists, role := map[string][]writtenComplex{}, ""
	for lineNumber, raw := range text.Lines(source) {
		line := listNoise().ReplaceAllString(text.Uncomment(raw), " ")
		line = zpkName().ReplaceAllString(spacedPart().ReplaceAllString(line, "$1$2$3"), " ="+"${1} ")
		isUnused := false
		for i, word := range strings.Fields(line) {
			name, isName := strings.CutPrefix(word, "=")
			value, isNumber := parseComplex(word)
			switch {
			case isName:
				role = roles[strings.ToLower(name)]
				if _, twice := lists[role]; twice {
					return nil, fmt.Errorf("line %d: %q is given twice; keep one filter in the text", lineNumber, name)
				}
				if role != "" {
					lists[role] = []writtenComplex{}
				}
			case role != "" && isNumber:
				lists[role] = append(lists[role], value)
			case role != "" && (i > 0 || mostlyNumbers(line) || word == "..."):
				return nil, fmt.Errorf("line %d: %.40q is not a number", lineNumber, word)
			default:
				role, isUnused = "", true
			}
		}
		if isUnused && !isBoilerplate(raw) {
			l.unused.Add(lineNumber, raw, "")
		}
	}
	return lists, nil
}

var (
	zpkRoles    = map[string]string{"z": "z", "zeros": "z", "p": "p", "poles": "p", "k": "k", "gain": "k", "g": "k"}
	nestedLists = pattern.New(`\[\s*[\[{]`)
)

// readZPK reads k·∏(z − zero)/∏(z − pole), as SciPy and MATLAB mean it. Poles alone become their all-pass.
func readZPK(l *stageList, source string) error {
	if at := nestedLists().FindStringIndex(source); at != nil {
		return atLine(lineAt(source, at[0]), errors.New("write each zero and pole as one number, such as 0.5+0.2j"))
	}
	lists, err := l.complexLists(source, zpkRoles)
	if err != nil {
		return err
	}
	zeros, hasZeros := lists["z"]
	poles, hasPoles := lists["p"]
	switch {
	case !hasZeros && len(poles) > 1 && poles[0].value == 1 && l.Format == "": // MATLAB calls a polynomial p
		l.unused = text.Unused{}
		return readNumbers(l, source)
	case hasPoles && len(zeros) > len(poles) && len(poles) > 0:
		return fmt.Errorf("%d zeros over %d poles would need an output before its input; add poles at 0",
			len(zeros), len(poles))
	case len(lists["k"]) > 1 || len(lists["k"]) == 1 && imag(lists["k"][0].value) != 0:
		return errors.New("the gain must be one real number")
	case looksAnalog(poles):
		return errors.New("these poles look like those of an analog filter; " +
			"make them digital first, as scipy.signal.bilinear_zpk does")
	}
	numerators, errZeros := realFactors(zeros)
	denominators, errPoles := realFactors(poles)
	if err := errors.Join(errZeros, errPoles); err != nil {
		return err
	}
	for _, b := range numerators {
		l.add(b, numbers(1))
	}
	for _, a := range denominators {
		if hasZeros {
			l.add(numbers(1), a)
		} else {
			l.add(reversed(a), a)
		}
	}
	if !hasZeros {
		l.description = "poles alone, which become their all-pass"
		return nil
	}
	l.add(append(make([]text.Number, max(0, len(poles)-len(zeros))), numbers(1)...), numbers(1))
	if k := lists["k"]; len(k) == 1 {
		l.gain.Value = real(k[0].value)
	}
	return nil
}

func looksAnalog(poles []writtenComplex) bool {
	return !slices.ContainsFunc(poles, func(p writtenComplex) bool { return real(p.value) > 0 }) &&
		slices.ContainsFunc(poles, func(p writtenComplex) bool { return cmplx.Abs(p.value) > 2 })
}

// realFactors returns a polynomial in z⁻¹ for each real root and each conjugate pair.
func realFactors(roots []writtenComplex) ([][]text.Number, error) {
	var factors [][]text.Number
	for roots = slices.Clone(roots); len(roots) > 0; {
		r := roots[0]
		roots = roots[1:]
		factor, tolerance := numbers(1, -real(r.value)), 1e-9*cmplx.Abs(r.value)
		if math.Abs(imag(r.value)) > 1e-4*tolerance {
			partner := slices.IndexFunc(roots, func(other writtenComplex) bool {
				return cmplx.Abs(other.value-cmplx.Conj(r.value)) <= tolerance
			})
			if partner < 0 {
				return nil, fmt.Errorf("the root %v lacks its conjugate", r.value)
			}
			roots = slices.Delete(roots, partner, partner+1)
			factor = numbers(1, -2*real(r.value), real(r.value*cmplx.Conj(r.value)))
		}
		for i := range factor {
			factor[i].Decimals, factor[i].Digits = r.decimals, 17
		}
		factors = append(factors, factor)
	}
	return factors, nil
}

func reversed(row []text.Number) []text.Number {
	out := slices.Clone(row)
	slices.Reverse(out)
	return out
}
