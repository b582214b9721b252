package solve

import (
	"fmt"
	"math"

	"apzexplorer/model"
)

const maxHilbertOrder = 128

// Hilbert returns the design of least order whose path A lags path B by 90°, within maxErrorDeg,
// from lowHz to Nyquist minus lowHz. It also returns the error that it reaches. The paths are those of an
// elliptic half-band filter (Valenzuela and Constantinides, 1983), turned by a quarter of the sample rate.
func Hilbert(lowHz, maxErrorDeg, rateHz float64) (d model.Design, errorDeg float64, err error) {
	if err := model.New(rateHz).Validate(); err != nil {
		return d, 0, err
	}
	if !(lowHz > 0 && lowHz < rateHz/4) {
		return d, 0,
			fmt.Errorf("the low edge %g Hz must lie above 0 and below a quarter of the sample rate, %.10g Hz",
				lowHz, rateHz/4)
	}
	if !(maxErrorDeg >= 1e-6 && maxErrorDeg < 90) {
		return d, 0, fmt.Errorf("the largest error must be from 0.000001° to under 90°, not %g", maxErrorDeg)
	}
	// In tan(ω/2) the band runs from edge to 1/edge. The equiripple solution spaces real poles
	// evenly in the argument of an elliptic function, and deals them to the two paths in turn.
	low := 2 * math.Pi * lowHz / rateHz
	edge := math.Tan(low / 2)
	m := newModulus(complementOf(edge*edge), edge*edge)
	for order := 1; order <= maxHilbertOrder; order++ {
		d = model.New(rateHz, make([]model.Section, order)...)
		d.Output = model.OutputSplit
		for i := range (order + 1) / 2 {
			sn := real(m.sn(complex(float64(2*i+1)/float64(2*order), 0)))
			t := edge * sn / complementOf(sn)
			pole := complex((1-t)/(1+t), 0)
			d.Sections[i], d.Sections[order-1-i] = model.NewSection(model.Real,
				pole), model.NewSection(model.Real, -pole)
		}
		if order%2 == 1 {
			d.Sections[order/2].Pole = 0
		}
		for i := range d.Sections {
			d.Sections[i].Path = model.Path(i % 2)
		}
		// The error is largest, among other places, at the edge of the band.
		errorDeg = math.Abs(d.OutputAt(low).PhaseRad*180/math.Pi + 90)
		if errorDeg <= maxErrorDeg {
			return d, errorDeg, d.Validate()
		}
	}
	return model.Design{}, 0, fmt.Errorf("%g° from %g Hz takes more than the limit of order %d; raise either",
		maxErrorDeg, lowHz, maxHilbertOrder)
}
