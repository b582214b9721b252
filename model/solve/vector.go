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

// poleTerms is a pole, and the sums that the vector code leaves in its lanes.
type poleTerms struct {
	re, im, height, widthScale float64
	first, secondRe, secondIm  [lanes]float64
}

// slopes fills a pole's derivatives at the active points, and returns the signed sums of 2F′ and 2F″.
// A pole's delay is Re F with F = (z+p)/(z−p), and for s = log p, F′ = (F²−1)/2 and F″ = F·F′.
func (t *poleTerms) slopes(a *activePoints, byWidth, byAngle []float64) (firstSum float64, secondSum complex128) {
	if simd.Enabled && len(a.x) > 0 {
		slopesVector(t, &a.x[0], &a.y[0], &a.root[0], &a.signed[0], &byWidth[0], &byAngle[0], len(a.x))
		return floats.Sum(t.first[:]), complex(floats.Sum(t.secondRe[:]), floats.Sum(t.secondIm[:]))
	}
	for i, x := range a.x {
		var first, second complex128
		for _, y := range [2]float64{a.y[i], -a.y[i]} { // the conjugate pole at z is the pole at conj z
			scale := 1 / ((x-t.re)*(x-t.re) + (y-t.im)*(y-t.im))
			f := complex(t.height*scale, 2*(t.im*x-t.re*y)*scale)
			first, second = first+f*f-1, second+f*(f*f-1)
		}
		byWidth[i], byAngle[i] = a.root[i]*t.widthScale*real(first), -0.5*a.root[i]*imag(first)
		firstSum += a.signed[i] * real(first)
		secondSum += complex(a.signed[i], 0) * second
	}
	return firstSum, secondSum
}
