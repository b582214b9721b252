package solve

import (
	"gonum.org/v1/gonum/floats"

	"apzexplorer/internal/compute/simd"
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

// dots sets each sums[k][i] to the dot product of v[k] with row i. The rows lie end to end, each as long as a v,
// whose length is a multiple of lanes. Two at once keep the processor's multipliers busy.
func dots(sums, v [2][]float64, rows []float64) {
	n, i := len(v[0]), 0
	for ; simd.Enabled && i+4 <= len(sums[0]) && n > 0; i += 4 {
		eightDots(&sums[0][i], &sums[1][i], &v[0][0], &v[1][0], &rows[i*n], n)
	}
	for ; i < len(sums[0]); i++ {
		row := rows[i*n:][:n]
		sums[0][i], sums[1][i] = floats.Dot(v[0], row), floats.Dot(v[1], row)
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
