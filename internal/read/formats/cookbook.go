package formats

import (
	"errors"
	"math"

	"apzexplorer/model"
)

// shape is a type of filter that equalisers share. Each is the bilinear transform of an analog prototype,
// as in Bristow-Johnson's Audio EQ Cookbook.
type shape int

const (
	allPass shape = iota
	peaking
	lowPass
	highPass
	bandPass
	notch
	lowShelf
	highShelf
)

// band is one filter of an equaliser. It has one of q, octaves and slope, unless it is of first order.
type band struct {
	shape          shape
	firstOrder     bool
	freqHz, gainDB float64
	q, octaves     float64
	slope          float64 // of a shelf; 1 is the steepest that does not overshoot
}

// qFactor returns the band's Q, however it was given.
func (b band) qFactor(rateHz float64) float64 {
	amplitude := math.Pow(10, b.gainDB/40)
	switch {
	case b.firstOrder:
		return 1
	case b.octaves != 0:
		return model.BandwidthQ(b.octaves, b.freqHz, rateHz)
	case b.slope != 0:
		return 1 / math.Sqrt((amplitude+1/amplitude)*(1/b.slope-1)+2)
	}
	return b.q
}

// prototype returns the numerator and denominator in rising powers of s, with the band's frequency at 1.
func (b band) prototype(q float64) (numerator, denominator []float64) {
	a := math.Pow(10, b.gainDB/40)
	if b.firstOrder {
		switch b.shape {
		case lowPass:
			return []float64{1, 0}, []float64{1, 1}
		case highPass:
			return []float64{0, 1}, []float64{1, 1}
		case lowShelf:
			return []float64{a * a, a}, []float64{1, a}
		default:
			return []float64{a, a * a}, []float64{a, 1}
		}
	}
	plain, middle := []float64{1, 1 / q, 1}, math.Sqrt(a)/q
	switch b.shape {
	case peaking:
		return []float64{1, a / q, 1}, []float64{1, 1 / (a * q), 1}
	case lowPass:
		return []float64{1, 0, 0}, plain
	case highPass:
		return []float64{0, 0, 1}, plain
	case bandPass:
		return []float64{0, 1 / q, 0}, plain
	case notch:
		return []float64{1, 0, 1}, plain
	case lowShelf:
		return []float64{a * a, a * middle, a}, []float64{1, middle, a}
	default:
		return []float64{a, a * middle, a * a}, []float64{a, middle, 1}
	}
}

// bilinear puts (1 − z⁻¹)/(t·(1 + z⁻¹)) for s, and clears the fractions.
func bilinear(c []float64, t float64) []float64 {
	if len(c) == 2 {
		return []float64{c[0]*t + c[1], c[0]*t - c[1]}
	}
	return []float64{c[0]*t*t + c[1]*t + c[2], 2 * (c[0]*t*t - c[2]), c[0]*t*t - c[1]*t + c[2]}
}

// accepts reports whether a band belongs in what is being read. An import of all-passes lists the others.
func (l *stageList) accepts(s shape) bool {
	l.skippedNonAllPass = l.skippedNonAllPass || s != allPass && !l.asReference
	return s == allPass || l.asReference
}

const notAllPass skipped = "not an all-pass"

func (l *stageList) addBand(b band) error {
	q := b.qFactor(l.rateHz())
	if q == 0 {
		return errors.New("the filter has no Q or bandwidth")
	}
	sections, err := model.Biquad(b.freqHz, q, l.rateHz())
	if err != nil {
		return err
	}
	if b.shape != allPass {
		numerator, denominator := b.prototype(q)
		t := math.Tan(math.Pi * b.freqHz / l.rateHz())
		l.addComputed(bilinear(numerator, t), bilinear(denominator, t))
		return nil
	}
	if b.firstOrder {
		sections[0], _ = model.FirstOrder(b.freqHz, l.rateHz()) // the frequency has been checked
	}
	for _, s := range sections {
		numerator, denominator := s.Coefficients()
		l.addComputed(realParts(numerator), realParts(denominator))
	}
	return nil
}
