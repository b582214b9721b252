package solve

import (
	"gonum.org/v1/gonum/floats"

	"apzexplorer/internal/simd"
)

// lanes is the number of values in a vector. What is left over goes through the plain loop.
const lanes = 4

// addDelay adds height/|z − p|² for a pole and for its conjugate, at the points z = x + jy.
func addDelay(total, x, y []float64, pole complex128, height float64) {
	re, im, done := real(pole), imag(pole), 0
	if simd.Enabled && len(total) >= lanes {
		done = len(total) / lanes * lanes
		addDelayVector(&total[0], &x[0], &y[0], done, re, im, height)
	}
	for i := done; i < len(total); i++ {
		across := (x[i] - re) * (x[i] - re)
		near, far := across+(y[i]-im)*(y[i]-im), across+(y[i]+im)*(y[i]+im)
		total[i] += height * (near + far) / (near * far)
	}
}

// addDots adds to each sum the dot product of v with one row. The rows lie end to end, each as long as v,
// whose length is a multiple of lanes.
func addDots(sums, v, rows []float64) {
	n := len(v)
	for ; simd.Enabled && len(sums) >= 4 && n > 0; sums, rows = sums[4:], rows[4*n:] {
		addFourDots(&sums[0], &v[0], &rows[0], n)
	}
	for i := range sums {
		sums[i] += floats.Dot(v, rows[i*n:(i+1)*n])
	}
}
