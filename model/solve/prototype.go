package solve

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"apzexplorer/model"
)

// Families and shapes of [Prototype], named as SciPy names them.
var (
	Families = []string{"butter", "cheby1", "ellip", "lr"}
	Shapes   = []string{"lowpass", "highpass", "bandpass"}
)

const maxPrototypeOrder = 32

// Prototype is a classic filter, as SciPy designs it. "lr" is Linkwitz-Riley: a Butterworth of half the order, twice.
type Prototype struct {
	Family, Shape    string
	Order            int     // a band-pass has twice as many poles
	RippleDB, StopDB float64 // cheby1 uses the first, and ellip both
	EdgeHz, UpperHz  float64 // a band-pass uses both
}

// Reference builds the filter, with its pass band as the band.
func (p Prototype) Reference(rateHz float64) (*model.Reference, error) {
	if err := p.validate(rateHz); err != nil {
		return nil, err
	}
	zeros, poles, gain := p.analog()
	edge, upper := math.Tan(math.Pi*p.EdgeHz/rateHz), math.Tan(math.Pi*p.UpperHz/rateHz)
	ref := &model.Reference{Name: p.name(), SampleRate: rateHz, HighHz: p.EdgeHz}
	// Each shape maps a low-pass root to its own, puts the zeros at infinity somewhere, and has a
	// frequency that stands for the prototype's 0 Hz.
	transform := func(s complex128) []complex128 { return []complex128{s * complex(edge, 0)} }
	atInfinity, centre := []complex128{-1}, 0.0
	switch p.Shape {
	case "highpass":
		transform = func(s complex128) []complex128 { return []complex128{complex(edge, 0) / s} }
		atInfinity, centre, ref.LowHz, ref.HighHz = []complex128{1}, math.Pi, p.EdgeHz, rateHz/2
	case "bandpass":
		transform = func(s complex128) []complex128 {
			half := s * complex((upper-edge)/2, 0)
			spread := cmplx.Sqrt(half*half - complex(edge*upper, 0))
			return []complex128{half + spread, half - spread}
		}
		atInfinity = []complex128{1, -1}
		centre = 2 * math.Atan(math.Sqrt(edge*upper))
		ref.LowHz = p.EdgeHz
		ref.HighHz = p.UpperHz
	}
	f := model.Filter{Gain: 1, Zeros: digital(zeros, transform), Poles: digital(poles, transform)}
	for len(f.Zeros) < len(f.Poles) {
		f.Zeros = append(f.Zeros, atInfinity...)
	}
	f.Gain = gain / f.At(centre).Gain
	ref.Filter = f
	if !(f.Gain > 0) || math.IsInf(f.Gain, 0) || slices.ContainsFunc(f.Poles, func(p complex128) bool {
		return !(cmplx.Abs(p) < 1) || model.OnCircle(p)
	}) {
		return nil,
			errors.New("the prototype's poles are too near the unit circle; lower the order or ease the specification")
	}
	return ref, nil
}

// digital maps roots, of which only one of each conjugate pair is given, through the bilinear transform.
func digital(roots []complex128, transform func(complex128) []complex128) []complex128 {
	var out []complex128
	for _, root := range roots {
		for _, s := range transform(root) {
			z := (1 + s) / (1 - s)
			switch {
			case imag(root) != 0, imag(z) > 0:
				out = append(out, z, cmplx.Conj(z))
			case imag(z) == 0:
				out = append(out, z)
			}
		}
	}
	return out
}

// analog returns the low-pass with its edge at 1 rad/s, one root of each conjugate pair, and its gain at 0 Hz.
func (p Prototype) analog() (zeros, poles []complex128, gain float64) {
	if p.Family == "lr" {
		_, poles, _ = Prototype{Family: "butter", Order: p.Order / 2}.analog()
		return nil, slices.Repeat(poles, 2), 1
	}
	n, epsilon := float64(p.Order), math.Sqrt(math.Expm1(p.RippleDB*math.Ln10/10))
	var pole func(u float64) complex128 // u runs up to 1, the real pole
	gain = 1
	switch p.Family {
	case "butter":
		pole = func(u float64) complex128 { return cmplx.Rect(1, math.Pi/2*(1+u)) }
	case "cheby1":
		pole = func(u float64) complex128 { return 1i * cmplx.Cos(complex(u*math.Pi/2, -math.Asinh(1/epsilon)/n)) }
	default:
		k1 := epsilon / math.Sqrt(math.Expm1(p.StopDB*math.Ln10/10))
		// The degree equation gives the selectivity that the order can reach.
		other, complement := newModulus(complementOf(k1), k1), math.Pow(complementOf(k1), n)
		for i := 1.0; i < n; i += 2 {
			complement *= math.Pow(real(other.sn(complex(i/n, 0))), 4)
		}
		m := newModulus(complementOf(complement), complement)
		v := newModulus(k1, complementOf(k1)).inverseSnImaginary(1/epsilon) / n
		pole = func(u float64) complex128 { return 1i * m.sn(complex(1-u, v)) }
		for i := 1.0; i < n; i += 2 {
			zeros = append(zeros, complex(0, 1/(m.k*real(m.sn(complex(1-i/n, 0))))))
		}
	}
	for i := 1.0; i < n; i += 2 {
		poles = append(poles, pole(i/n))
	}
	if p.Order%2 == 1 {
		poles = append(poles, complex(real(pole(1)), 0))
	} else if p.Family != "butter" {
		gain = 1 / math.Hypot(1, epsilon)
	}
	return zeros, poles, gain
}

func (p Prototype) name() string {
	family := []string{"Butterworth", "Chebyshev I", "Elliptic", "Linkwitz-Riley"}[slices.Index(Families, p.Family)]
	edges := fmt.Sprintf("%.6g", p.EdgeHz)
	if p.Shape == "bandpass" {
		edges += fmt.Sprintf(" to %.6g", p.UpperHz)
	}
	return fmt.Sprintf("%s %s, order %d, %s Hz", family, strings.Replace(p.Shape, "pass", "-pass", 1), p.Order, edges)
}

func (p Prototype) validate(rateHz float64) error {
	switch {
	case !slices.Contains(Families, p.Family):
		return fmt.Errorf("unknown family %q; use one of %s", p.Family, strings.Join(Families, ", "))
	case !slices.Contains(Shapes, p.Shape):
		return fmt.Errorf("unknown shape %q; use one of %s", p.Shape, strings.Join(Shapes, ", "))
	case p.Order < 1 || p.Order > maxPrototypeOrder:
		return fmt.Errorf("a prototype's order must be from 1 to the limit of %d, not %d", maxPrototypeOrder, p.Order)
	case p.Family == "lr" && p.Order%2 == 1:
		return fmt.Errorf("a Linkwitz-Riley filter has an even order, not %d", p.Order)
	case !(p.EdgeHz > 0 && p.EdgeHz < rateHz/2):
		return fmt.Errorf("the edge %g Hz must lie above 0 and below half the sample rate, %.10g Hz",
			p.EdgeHz, rateHz/2)
	case p.Shape == "bandpass" && !(p.UpperHz > p.EdgeHz && p.UpperHz < rateHz/2):
		return fmt.Errorf("a band-pass needs an upper edge between %g and %.10g Hz", p.EdgeHz, rateHz/2)
	case (p.Family == "cheby1" || p.Family == "ellip") && !(p.RippleDB >= 1e-6 && p.RippleDB <= 20):
		return fmt.Errorf("the pass-band ripple must be above 0 and at most 20 dB, not %g", p.RippleDB)
	case p.Family == "ellip" && !(p.StopDB > p.RippleDB && p.StopDB <= 300):
		return fmt.Errorf("the stop-band attenuation must be above the ripple and at most 300 dB, not %g", p.StopDB)
	}
	return model.New(rateHz).Validate()
}
