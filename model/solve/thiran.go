package solve

import (
	"fmt"
	"math"

	"apzexplorer/internal/compute/poly"
	"apzexplorer/model"
)

const (
	maxThiranOrder = 64
	// Unless an order is asked for, a longer delay is whole samples plus a filter of this order.
	usualThiranOrder = 16
)

// Thiran returns the all-pass whose group delay is maximally flat at delaySamples around 0 Hz.
// The coefficients are those of Thiran (1971). An order of 0 chooses the delay rounded up.
func Thiran(delaySamples float64, order int, rateHz float64) (model.Design, error) {
	if !(delaySamples > 0 && delaySamples <= model.MaxOrder) {
		return model.Design{}, fmt.Errorf("the delay must be above 0 and at most the limit of %d samples, not %g",
			model.MaxOrder, delaySamples)
	}
	whole := 0
	if order == 0 {
		order = min(int(math.Ceil(delaySamples)), usualThiranOrder)
		whole = int(math.Ceil(delaySamples)) - order
	}
	if err := checkOrder(order, maxThiranOrder); err != nil {
		return model.Design{}, err
	}
	n := float64(order)
	excess := delaySamples - float64(whole) - n
	if excess <= -1 {
		return model.Design{},
			fmt.Errorf("order %d is unstable at %g samples: it needs a delay above %d; use order %.0f or less",
				order, delaySamples, order-1, math.Ceil(delaySamples))
	}
	a := []float64{1}
	for k := 0.0; k < n; k++ {
		a = append(a, -a[len(a)-1]*(n-k)/(k+1)*(excess+k)/(excess+n+k+1))
	}
	cascade := model.FromPoles(append(poly.Roots(a), make([]complex128, whole)...))
	if cascade.Stability() != model.Stable || math.Abs(cascade.At(0).DelaySamples/delaySamples-1) > 1e-6 {
		return model.Design{},
			fmt.Errorf("order %d at %g samples is beyond the precision of float64; leave the order out, "+
				"or bring it nearer the delay", order, delaySamples)
	}
	d := model.New(rateHz, cascade...)
	d.TargetDelaySeconds = delaySamples / rateHz
	return d, d.Validate()
}
