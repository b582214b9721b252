package export

import (
	"cmp"
	"math/cmplx"
	"slices"

	"apzexplorer/model"
	"apzexplorer/model/internal/poly"
)

const sosColumns = "One second-order section a row: b0,b1,b2,a0,a1,a2"

func writeSOS(j *job) error {
	j.head("#", sosColumns, subtractsFeedback)
	for _, s := range stages(j.cascade) {
		j.printf("%s\n", join(s.row(), ",", shortest))
	}
	return nil
}

const polynomialEquation = "y[n] = b[0] x[n] + ... + b[N] x[n-N] - a[1] y[n-1] - ... - a[N] y[n-N]"

func writeBA(j *job) error {
	j.head("#", "Two rows: b, then a", polynomialEquation)
	b, a := j.cascade.Polynomial()
	j.printf("%s\n%s\n", join(realParts(b), ",", floatLiteral), join(realParts(a), ",", floatLiteral))
	return nil
}

// FilterSOS writes any real filter in the sos format. Each pair of poles takes the nearest
// zeros, which keeps the level between sections moderate.
func FilterSOS(f model.Filter, rateHz float64) []byte {
	var j job
	j.printf("# Filter from apzexplorer\n# Sample rate: %s Hz\n# %s\n# %s\n", plain(rateHz), sosColumns,
		subtractsFeedback)
	zeros, poles, gain := couples(f.Zeros), couples(f.Poles), f.Gain
	count := max(len(zeros), len(poles), 1)
	zeros = append(zeros, make([][2]complex128, count-len(zeros))...)
	poles = append(poles, make([][2]complex128, count-len(poles))...)
	for _, pole := range poles {
		nearest := slices.MinFunc(zeros, func(a, b [2]complex128) int {
			return cmp.Compare(cmplx.Abs(a[0]-pole[0]), cmplx.Abs(b[0]-pole[0]))
		})
		i := slices.Index(zeros, nearest)
		zeros = slices.Delete(zeros, i, i+1)
		row := realParts(append(poly.FromRoots(nearest[:]), poly.FromRoots(pole[:])...))
		for k := range 3 {
			row[k] *= gain
		}
		gain = 1
		j.printf("%s\n", join(row, ",", shortest))
	}
	for range f.Delay {
		j.printf("0,1,0,1,0,0\n")
	}
	return j.out.Bytes()
}

// couples groups roots in twos that give real coefficients, the largest first.
func couples(roots []complex128) [][2]complex128 {
	var out [][2]complex128
	var reals []complex128
	for _, root := range roots {
		if imag(root) > 0 {
			out = append(out, [2]complex128{root, cmplx.Conj(root)})
		} else if imag(root) == 0 {
			reals = append(reals, root)
		}
	}
	for two := range slices.Chunk(reals, 2) {
		out = append(out, [2]complex128(append(two, 0)[:2]))
	}
	slices.SortStableFunc(out, func(a, b [2]complex128) int { return cmp.Compare(cmplx.Abs(b[0]), cmplx.Abs(a[0])) })
	return out
}
