package solve

import (
	"context"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// descent takes damped Newton steps on a soft peak-to-peak, (log Σe^{βτ} + log Σe^{−βτ})/β.
// A small β makes that least squares, which converges from a poor start, and a large one makes it minimax.
type descent struct {
	*problem
	grid delayGrid
	n    int // unknowns

	total    []float64    // delay at each point
	weights  [2][]float64 // each point's share of the soft maximum and minimum
	active   activePoints
	slopes   []float64 // a row for each unknown: the delay's derivative at each active point, times active.root
	gradient []float64
	hessian  []float64
}

// activePoints are those whose weight in the soft extremes matters. Their number is padded to a multiple of lanes.
type activePoints struct {
	x, y []float64
	// root is the square root of the sum of a point's two weights, and signed is their difference.
	root, signed []float64
	// sides holds each weight divided by the root.
	sides [2][]float64
}

func newDescent(p *problem, grid delayGrid, n int) *descent {
	m := len(grid.omega)
	vector := func(size int) []float64 { return make([]float64, size) }
	return &descent{
		problem: p, grid: grid, n: n, total: vector(m), weights: [2][]float64{vector(m), vector(m)},
		slopes: vector((m + lanes) * n), gradient: vector(n), hessian: vector(n * n),
	}
}

// pole reads the unknowns at index k. A real pole is its own conjugate, and so counts half.
func (d *descent) pole(x []float64, k int) (p complex128, sigma, share float64) {
	sigma, share = math.Exp(x[k]), 1
	if d.isReal(x, k) {
		share = 0.5
	}
	return cmplx.Rect(math.Exp(-sigma), x[k+1]), sigma, share
}

// evaluate fills total.
func (d *descent) evaluate(x []float64) {
	copy(d.total, d.grid.delay)
	for k := 0; k < len(x); k += 2 {
		p, sigma, share := d.pole(x, k)
		addDelay(d.total, d.grid.x, d.grid.y, p, -share*math.Expm1(-2*sigma))
	}
}

// objective returns the soft peak-to-peak of total, and fills the weights.
func (d *descent) objective(beta float64) float64 {
	lowest, highest := minMax(d.total)
	ends, value := [2]float64{highest, lowest}, highest-lowest
	for side, weights := range d.weights {
		sum := 0.0
		for i, v := range d.total {
			weights[i] = 0
			if gap := beta * math.Abs(v-ends[side]); gap < 25 {
				weights[i] = math.Exp(-gap)
				sum += weights[i]
			}
		}
		floats.Scale(1/sum, weights)
		value += math.Log(sum) / beta
	}
	return value
}

func (d *descent) chooseActive() {
	const leastWeight = 1e-8
	a := &d.active
	a.x, a.y, a.root, a.signed = a.x[:0], a.y[:0], a.root[:0], a.signed[:0]
	a.sides = [2][]float64{a.sides[0][:0], a.sides[1][:0]}
	add := func(i int, root, high, low float64) {
		a.x = append(a.x, d.grid.x[i])
		a.y = append(a.y, d.grid.y[i])
		a.root = append(a.root, root)
		a.signed = append(a.signed, root*(high-low))
		a.sides[0], a.sides[1] = append(a.sides[0], high), append(a.sides[1], low)
	}
	for i, high := range d.weights[0] {
		if low := d.weights[1][i]; high+low >= leastWeight {
			root := math.Sqrt(high + low)
			add(i, root, high/root, low/root)
		}
	}
	for len(a.x)%lanes != 0 {
		add(0, 0, 0, 0)
	}
}

// differentiate fills the gradient, and the upper half of the Hessian, from the weights. On each side the
// gradient is the weighted mean of the slopes, and the Hessian has β times their covariance.
func (d *descent) differentiate(x []float64, beta float64) {
	d.chooseActive()
	n, m := d.n, len(d.active.x)
	curvatures := make([][3]float64, n/2)
	for k := 0; k < n; k += 2 {
		curvatures[k/2] = d.differentiatePole(x, k, d.slopes[k*m:][:m], d.slopes[(k+1)*m:][:m])
	}
	high, low := make([]float64, n), make([]float64, n)
	dots([2][]float64{high, low}, d.active.sides, d.slopes)
	floats.SubTo(d.gradient, high, low)
	for k := 0; k < n; k += 2 {
		first := k / lanes * lanes
		dots([2][]float64{d.hessian[k*n:][first:n], d.hessian[(k+1)*n:][first:n]},
			[2][]float64{d.slopes[k*m:][:m], d.slopes[(k+1)*m:][:m]}, d.slopes[first*m:])
	}
	for k := range n {
		row := d.hessian[k*n:][:n]
		for j := k; j < n; j++ {
			row[j] = beta * (row[j] - high[k]*high[j] - low[k]*low[j])
		}
	}
	for pole, c := range curvatures {
		k := 2 * pole
		d.hessian[k*n+k] += c[0]
		d.hessian[k*n+k+1] += c[1]
		d.hessian[(k+1)*n+k+1] += c[2]
	}
}

// differentiatePole fills a pole's two rows of slopes, and returns the weighted sums of its second derivatives.
func (d *descent) differentiatePole(x []float64, k int, byWidth, byAngle []float64) [3]float64 {
	p, sigma, share := d.pole(x, k)
	terms := poleTerms{re: real(p), im: imag(p), height: -math.Expm1(-2 * sigma), widthScale: -sigma * share / 2}
	first, second := terms.slopes(&d.active, byWidth, byAngle)
	return [3]float64{terms.widthScale * (first - sigma*real(second)), sigma * imag(second) / 2, -real(second) / 2}
}

func symmetric(n int, data []float64) blas64.Symmetric {
	return blas64.Symmetric{Uplo: blas.Upper, N: n, Stride: n, Data: data}
}

// run improves x in place, at each sharpness in turn. The sharpness is β times the ripple.
func (d *descent) run(ctx context.Context, x, sharpness []float64, steps int) {
	trial, step, system := make([]float64, len(x)), make([]float64, d.n), make([]float64, d.n*d.n)
	for _, sharp := range sharpness {
		damping := 1.0
		d.evaluate(x) // from then on, total is that of the step last taken
		for range steps {
			lowest, highest := minMax(d.total)
			ripple := highest - lowest
			if ctx.Err() != nil || !(ripple > 1e-10) {
				return
			}
			beta := sharp / ripple
			value := d.objective(beta)
			d.differentiate(x, beta)
			gain := 0.0
			for ; gain <= 0 && damping < 1e12; damping *= 4 {
				if !d.solve(x, step, system, damping*ripple) {
					continue
				}
				floats.SubTo(trial, x, step)
				d.evaluate(d.bounded(trial))
				gain = value - d.objective(beta)
				if math.IsNaN(gain) {
					gain = 0
				}
			}
			if gain <= 0 {
				break
			}
			copy(x, trial)
			damping = max(damping/16, 1e-9)
			if gain < 1e-7*ripple {
				break
			}
		}
	}
}

// solve finds the damped Newton step. A radius that presses against its bound is held there.
func (d *descent) solve(x, step, system []float64, damping float64) bool {
	const held = 1e100
	copy(system, d.hessian)
	copy(step, d.gradient)
	for k := range d.n {
		diagonal := &system[k*d.n+k]
		switch {
		case k%2 == 1 && d.isReal(x, k):
			*diagonal = held
		case k%2 == 1:
			*diagonal += damping * math.Exp(-2*min(x[k-1], 0)) // an angle moves in units of the pole's width
		case x[k] <= d.minLogSigma && step[k] > 0, x[k] >= maxLogSigma && step[k] < 0:
			*diagonal = held
		default:
			*diagonal += damping
		}
	}
	factor, ok := lapack64.Potrf(symmetric(d.n, system))
	if ok {
		vector := blas64.Vector{N: d.n, Inc: 1, Data: step} // quicker than Potrs, which is made for many columns
		blas64.Trsv(blas.Trans, factor, vector)
		blas64.Trsv(blas.NoTrans, factor, vector)
	}
	return ok
}
