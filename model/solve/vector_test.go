package solve

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"apzexplorer/internal/compute/simd"
	"apzexplorer/model"
)

// The derivatives are held to finite differences, with the vector code and without.
func TestDescentKnowsItsDerivatives(t *testing.T) {
	const beta, step = 0.3, 1e-5
	defer func(before bool) { simd.Enabled = before }(simd.Enabled)
	p := newProblem(func(omega float64) float64 {
		return 5 * math.Sin(3*omega)
	}, model.Grid(0.1, 2, 301, false, nil), 0.99).atOrder(10)
	x := p.start(0, rand.New(rand.NewPCG(1, 1)))
	d := newDescent(p, p.coarse, len(x))
	at := func(k int, by float64) (value float64, gradient []float64) {
		moved := slices.Clone(x)
		moved[k] += by
		d.evaluate(moved)
		value = d.objective(beta)
		d.differentiate(moved, beta)
		return value, slices.Clone(d.gradient)
	}
	for _, enabled := range []bool{simd.Enabled, false} {
		simd.Enabled = enabled
		for k := range x {
			above, slopeAbove := at(k, step)
			below, slopeBelow := at(k, -step)
			_, gradient := at(k, 0)
			floats.Scale(0.5/step, floats.SubTo(slopeAbove, slopeAbove, slopeBelow))
			if math.Abs((above-below)/(2*step)-gradient[k]) > 1e-4 ||
				!floats.EqualApprox(slopeAbove[k:], d.hessian[k*len(x):][k:len(x)], 1e-3) {
				t.Errorf("unknown %d, vector %v: %v, not %v", k, enabled, d.hessian[k*len(x):][k:len(x)],
					slopeAbove[k:])
			}
		}
	}
}
