package solve

import (
	"fmt"
	"math"
	"math/cmplx"

	"apzexplorer/internal/compute/poly"
	"apzexplorer/model"
)

// maxPadeOrder is the highest at which float64 can still find the roots of the Padé polynomial.
const maxPadeOrder = 20

// Pade returns the design whose analog twin is the Padé approximation P(−sT)/P(sT) of a delay.
func Pade(delaySeconds float64, order int, rateHz float64) (model.Design, error) {
	d := model.New(rateHz)
	d.TargetDelaySeconds = delaySeconds
	if err := checkOrder(order, maxPadeOrder); err != nil {
		return d, err
	}
	if !(delaySeconds > 0) {
		return d, fmt.Errorf("the delay must be above 0 s, not %g", delaySeconds)
	}
	if err := d.Validate(); err != nil {
		return d, err
	}
	n, p := float64(order), []float64{1}
	for k := 0.0; k < n; k++ { // from the highest power of sT down
		p = append(p, p[len(p)-1]*(n+k+1)*(n-k)/(k+1))
	}
	var poles []complex128
	for _, root := range poly.Roots(p) {
		size := cmplx.Abs(root)
		freqHz := size / delaySeconds / (2 * math.Pi)
		if freqHz >= rateHz/2 {
			return d, fmt.Errorf(
				"order %d at %g s needs a section at %.6g Hz, which is not below half the sample rate; "+
					"lower the order or raise the rate", order, delaySeconds, freqHz)
		}
		// Scaling the root keeps its Q and gives it the prewarped frequency.
		s := root * complex(math.Tan(math.Pi*freqHz/rateHz)/size, 0)
		poles = append(poles, (1+s)/(1-s))
	}
	d.Sections = model.FromPoles(poles)
	return d, d.Validate()
}
