package solve

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// descent takes damped Newton steps on a soft peak-to-peak, (log Σe^{βτ} + log Σe^{−βτ})/β.
// A small β makes that least squares, which is forgiving, and a large one makes it minimax.
type descent struct {
	*problem
	grid samples
	n    int // unknowns

	total        []float64    // delay at each point
	weights      [2][]float64 // each point's share of the soft maximum and minimum
	slope, curve []float64    // per point: n first derivatives, and three second ones for each pole
	rows         []float64
	gradient     []float64
	hessian      []float64
}

func newDescent(p *problem, grid samples, n int) *descent {
	m := len(grid.omega)
	vector := func(size int) []float64 { return make([]float64, size) }
	return &descent{
		problem: p, grid: grid, n: n, total: vector(m), weights: [2][]float64{vector(m), vector(m)},
		slope: vector(m * n), curve: vector(3 * m * n / 2), rows: vector(2 * m * n), gradient: vector(n),
		hessian: vector(n * n),
	}
}

// evaluate fills total, and on request the derivatives. A pole's delay is Re F with F = (z+p)/(z−p),
// and for s = log p, F′ = (F²−1)/2 and F″ = F·F′.
func (d *descent) evaluate(x []float64, derivatives bool) {
	copy(d.total, d.grid.delay)
	poles := len(x) / 2
	for k := 0; k < len(x); k += 2 {
		sigma := math.Exp(x[k])
		p, height, share := cmplx.Rect(math.Exp(-sigma), x[k+1]), -math.Expm1(-2*sigma), 1.0
		if d.isReal(x, k) {
			share = 0.5 // it is its own conjugate
		}
		pr, pi := real(p), imag(p)
		for i, z := range d.grid.z {
			zr, zi := real(z), imag(z)
			across := (zr - pr) * (zr - pr)
			near, far := 1/(across+(zi-pi)*(zi-pi)), 1/(across+(zi+pi)*(zi+pi))
			d.total[i] += share * height * (near + far)
			if !derivatives {
				continue
			}
			f, g := complex(height*near, 2*(pi*zr-pr*zi)*near), complex(height*far, 2*(pi*zr+pr*zi)*far)
			f1, g1 := f*f-1, g*g-1
			first, second := f1+g1, f*f1+g*g1
			byWidth := -sigma * real(first) * share / 2
			d.slope[i*d.n+k], d.slope[i*d.n+k+1] = byWidth, -imag(first)/2
			c := d.curve[3*(i*poles+k/2):]
			c[0], c[1], c[2] = sigma*sigma*real(second)*share/2+byWidth, sigma*imag(second)/2, -real(second)/2
		}
	}
}

// objective returns the soft peak-to-peak of total, and fills the weights.
func (d *descent) objective(beta float64) float64 {
	ends := [2]float64{slices.Max(d.total), slices.Min(d.total)}
	value := ends[0] - ends[1]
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

// differentiate fills the gradient, and the upper half of the Hessian, from the weights.
func (d *descent) differentiate(beta float64) {
	n, poles, used := d.n, d.n/2, 0
	clear(d.gradient)
	clear(d.hessian)
	mean := make([]float64, n)
	for side, weights := range d.weights {
		sign := float64(1 - 2*side)
		clear(mean)
		for i, w := range weights {
			if w > 0 {
				floats.AddScaled(mean, w, d.slope[i*n:(i+1)*n])
			}
		}
		floats.AddScaled(d.gradient, sign, mean)
		for i, w := range weights {
			if w < 1e-8 {
				continue
			}
			floats.Scale(math.Sqrt(beta*w), floats.SubTo(d.rows[used*n:(used+1)*n], d.slope[i*n:(i+1)*n], mean))
			used++
			for k := 0; k < n; k += 2 {
				c := d.curve[3*(i*poles+k/2):]
				d.hessian[k*n+k] += sign * w * c[0]
				d.hessian[k*n+k+1] += sign * w * c[1]
				d.hessian[(k+1)*n+k+1] += sign * w * c[2]
			}
		}
	}
	blas64.Syrk(blas.Trans, 1, blas64.General{Rows: used, Cols: n, Stride: n, Data: d.rows}, 1, symmetric(n, d.hessian))
}

func symmetric(n int, data []float64) blas64.Symmetric {
	return blas64.Symmetric{Uplo: blas.Upper, N: n, Stride: n, Data: data}
}

// run improves x in place, at each sharpness in turn: β times the ripple.
func (d *descent) run(ctx context.Context, x, sharpness []float64, steps int) {
	trial, step, system := make([]float64, len(x)), make([]float64, d.n), make([]float64, d.n*d.n)
	for _, sharp := range sharpness {
		damping := 1.0
		for range steps {
			d.evaluate(x, true)
			ripple := slices.Max(d.total) - slices.Min(d.total)
			if ctx.Err() != nil || !(ripple > 1e-10) {
				return
			}
			beta := sharp / ripple
			value := d.objective(beta)
			d.differentiate(beta)
			gain := 0.0
			for ; gain <= 0 && damping < 1e12; damping *= 4 {
				if !d.solve(x, step, system, damping*ripple) {
					continue
				}
				floats.SubTo(trial, x, step)
				d.evaluate(d.bounded(trial), false)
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
		case x[k] <= d.lowest && step[k] > 0, x[k] >= highest && step[k] < 0:
			*diagonal = held
		default:
			*diagonal += damping
		}
	}
	factor, ok := lapack64.Potrf(symmetric(d.n, system))
	if ok {
		lapack64.Potrs(factor, blas64.General{Rows: d.n, Cols: 1, Stride: 1, Data: step})
	}
	return ok
}
