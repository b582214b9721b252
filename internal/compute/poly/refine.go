package poly

import (
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// centre is a repeated root. One off the real axis stands for its conjugate too.
type centre struct {
	root  complex128
	count int
}

func expand(centres []centre) []complex128 {
	var roots []complex128
	for _, c := range centres {
		for range c.count {
			roots = append(roots, c.root)
			if imag(c.root) != 0 {
				roots = append(roots, cmplx.Conj(c.root))
			}
		}
	}
	return roots
}

// refine takes one Gauss-Newton step on the centres, towards the coefficients c.
func refine(c []float64, centres []centre) {
	roots := expand(centres)
	n := len(roots)
	if n != len(c)-1 {
		return
	}
	residual := mat.NewVecDense(n, nil)
	for i, v := range FromRoots(roots)[1:] {
		residual.SetVec(i, c[i+1]/c[0]-real(v))
	}
	var columns []float64
	for _, at := range centres {
		i := slices.Index(roots, at.root)
		if i < 0 {
			return // not a number
		}
		others := FromRoots(slices.Delete(slices.Clone(roots), i, i+1))
		weight := -float64(at.count)
		if imag(at.root) != 0 {
			weight *= 2
			for _, v := range others {
				columns = append(columns, -weight*imag(v))
			}
		}
		for _, v := range others {
			columns = append(columns, weight*real(v))
		}
	}
	var step mat.VecDense
	if step.SolveVec(mat.NewDense(len(columns)/n, n, columns).T(), residual) != nil {
		return // singular: the means stand as they are
	}
	next := 0
	for i := range centres {
		if imag(centres[i].root) != 0 {
			centres[i].root += complex(0, step.AtVec(next))
			next++
		}
		centres[i].root += complex(step.AtVec(next), 0)
		next++
	}
}
