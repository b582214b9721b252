package parse

import (
	"errors"
	"math/cmplx"
	"regexp"
	"slices"

	"apzexplorer/internal/jsontree"
	"apzexplorer/model"
)

var jsonMarks = regexp.MustCompile(`^\s*\{\s*"`)

// readJSON takes the sections of our json export; its poles, zeros and lattice say the same again.
func readJSON(l *listing, source string) error {
	top, err := jsontree.Parse(source)
	if err != nil {
		return err
	}
	if top.Get("version").Present() {
		return errors.New("this is a design file, not a list of coefficients; open it instead")
	}
	if !top.Get("sections").Present() { // someone's own JSON, with keys such as b and a
		return readNumbers(l, source)
	}
	l.statedHz = top.Get("sample_rate").Number(0)
	sections := top.Need("sections").Items()
	if len(sections) > 2*model.MaxOrder {
		return errOrder
	}
	for _, node := range sections {
		b, a := jsonRow(node.Need("b")), jsonRow(node.Need("a"))
		if !slices.ContainsFunc(slices.Concat(b, a), func(v complex128) bool { return imag(v) != 0 }) {
			l.stages = append(l.stages, stage{b: numbers(realParts(b)...), a: numbers(realParts(a)...), computed: true})
			continue
		}
		b = append(b, 0, 0, 0)
		a = append(a, 0, 0, 0)
		s := model.NewSection(model.Complex, -a[1])
		s.Invert = b[1] == -1
		zero := func(v complex128) bool { return v != 0 }
		if a[0] != 1 || b[1]*b[1] != 1 || b[0] != b[1]*cmplx.Conj(a[1]) ||
			slices.ContainsFunc(slices.Concat(b[2:], a[2:]), zero) {
			node.Check(errors.New("a section with complex coefficients must be a first-order all-pass"))
		}
		l.exact = append(l.exact, s)
	}
	return top.Err()
}

func jsonRow(node jsontree.Node) []complex128 {
	var row []complex128
	for _, item := range node.Items() {
		if re := item.Get("re"); re.Present() {
			row = append(row, complex(re.Number(0), item.Need("im").Number(0)))
		} else {
			row = append(row, complex(item.Number(0), 0))
		}
	}
	return row
}

func realParts(row []complex128) []float64 {
	out := make([]float64, len(row))
	for i, v := range row {
		out[i] = real(v)
	}
	return out
}
