package formats

import (
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"apzexplorer/internal/compute/poly"
	"apzexplorer/internal/text"
	"apzexplorer/model"
)

// factored is one stage as roots, with what is needed to judge its rounding.
type factored struct {
	model.Filter
	b, a                 []float64
	roundingB, roundingA []float64
	// sign is ±1 when the numerator is the denominator backwards, so that the stage is all-pass by itself.
	sign float64
}

var errCannotFactor = errors.New("the coefficients differ too much in size to be factored")

func factor(stages []stage) []factored {
	p := precisionOf(stages)
	all := make([]factored, len(stages))
	for i, s := range stages {
		f := factored{
			b: values(s.b), a: values(s.a),
			roundingB: p.rounding(s.b, s.computed), roundingA: p.rounding(s.a, s.computed),
		}
		f.Delay = slices.IndexFunc(f.b, func(v float64) bool { return v != 0 })
		f.Gain = f.b[f.Delay] / f.a[0]
		f.Poles = rootsOf(f.a, f.roundingA)
		f.sign = allPassSign(f.b, f.a)
		if f.sign == 0 {
			f.Zeros = zerosOf(f.b[f.Delay:], f.roundingB[f.Delay:])
		} else {
			for _, pole := range f.Poles {
				f.Zeros = append(f.Zeros, model.Mirror(pole))
			}
		}
		all[i] = f
	}
	return all
}

// rootsOf merges the roots into which rounding has split a repeated one. A biquad's are merged only within float64's
// own rounding: with few digits, two distinct bass poles would be taken for a double one.
func rootsOf(c, rounding []float64) []complex128 {
	if len(c) <= 3 {
		rounding = make([]float64, len(c))
	}
	return poly.MergedRoots(c, rounding)
}

// zerosOf first divides out zeros at ±1. Low- and high-pass filters have many there, which rounding scatters widely.
func zerosOf(c, rounding []float64) []complex128 {
	var zeros []complex128
	if symmetric(c, rounding) {
		for _, root := range []float64{-1, 1} {
			for len(c) > 1 && len(zeros) < 64 {
				quotient, remainderErrors := slices.Clone(c), slices.Clone(rounding)
				for i := 1; i < len(c); i++ {
					quotient[i] += root * quotient[i-1]
					remainderErrors[i] += remainderErrors[i-1] + 2e-16*math.Abs(quotient[i])
				}
				last := len(c) - 1
				if math.Abs(quotient[last]) > min(4*remainderErrors[last], 1e-3*math.Abs(c[0])) {
					break
				}
				c = quotient[:last]
				rounding = remainderErrors[:last]
				zeros = append(zeros, complex(root, 0))
			}
		}
	}
	return append(zeros, rootsOf(c, rounding)...)
}

func symmetric(c, rounding []float64) bool {
	for i, v := range c {
		if math.Abs(math.Abs(v)-math.Abs(c[len(c)-1-i])) > 8*rounding[i] {
			return false
		}
	}
	return true
}

func allPassSign(b, a []float64) float64 {
	last := len(b) - 1
	sign := b[last] / a[0]
	if len(a) > len(b) || math.Abs(sign) != 1 {
		return 0
	}
	for i := range b {
		want := 0.0
		if i < len(a) {
			want = sign * a[i]
		}
		if math.Abs(b[last-i]-want) > 4e-16*math.Abs(want) {
			return 0
		}
	}
	return sign
}

// combine joins the stages, and cancels a zero against a pole at the same place.
func combine(stages []factored, gain float64) model.Filter {
	f := model.Filter{Gain: gain}
	for _, s := range stages {
		f.Gain, f.Delay = f.Gain*s.Gain, f.Delay+s.Delay
		f.Zeros = append(f.Zeros, s.Zeros...)
		f.Poles = append(f.Poles, s.Poles...)
	}
	f.Poles = slices.DeleteFunc(f.Poles, func(pole complex128) bool {
		i := slices.IndexFunc(f.Zeros, func(zero complex128) bool {
			return math.Abs(real(zero-pole)) < 1e-13 && math.Abs(imag(zero-pole)) < 1e-13 &&
				(imag(zero) == 0) == (imag(pole) == 0)
		})
		if i >= 0 {
			f.Zeros = slices.Delete(f.Zeros, i, i+1)
		}
		return i >= 0
	})
	return f
}

// roundingErrorAt bounds, in radians or nepers, how far rounding can move the denominators and numerators at omega.
func roundingErrorAt(stages []factored, omega float64) (numerator, denominator float64) {
	for _, s := range stages {
		denominator += relativeError(s.roundingA, magnitudeAt(s.a[0], s.Poles, omega))
		numerator += relativeError(s.roundingB, magnitudeAt(s.b[s.Delay], s.Zeros, omega))
	}
	return numerator, denominator
}

func hasFiniteRoots(f model.Filter) bool {
	return !slices.ContainsFunc(slices.Concat(f.Zeros, f.Poles), func(z complex128) bool {
		return !(cmplx.Abs(z) < 1e100)
	})
}

// precision is how finely a text's numbers were written, judged by the finest of them.
type precision struct{ digits, decimals int }

func precisionOf(stages []stage) precision {
	var p precision
	for _, s := range stages {
		for _, n := range slices.Concat(s.b, s.a) {
			p.digits, p.decimals = max(p.digits, n.Digits), max(p.decimals, n.Decimals)
		}
	}
	return p
}

// rounding returns how far each coefficient may be from its true value. Whole numbers are taken as exact.
// So is a text with fewer than four decimals throughout, since a person must have typed that.
func (p precision) rounding(c []text.Number, computed bool) []float64 {
	out := make([]float64, len(c))
	for i, n := range c {
		magnitude := math.Abs(n.Value)
		out[i] = 1.2e-16 * magnitude
		if !computed && p.decimals >= 4 && (magnitude != math.Trunc(magnitude) || magnitude == 0 && n.Decimals > 0) {
			out[i] = max(out[i], 0.5*math.Pow(10,
				max(-float64(p.decimals), math.Floor(math.Log10(magnitude))-float64(p.digits)+1)))
		}
	}
	return out
}

// relativeError bounds the relative change that rounding can make to a polynomial's value at omega.
// The magnitude of that value comes from [magnitudeAt].
func relativeError(rounding []float64, magnitude float64) float64 {
	if sum := floats.Sum(rounding); sum != 0 {
		return sum / magnitude
	}
	return 0
}

func magnitudeAt(lead float64, roots []complex128, omega float64) float64 {
	z, logMagnitude := cmplx.Rect(1, omega), math.Log(math.Abs(lead))
	for _, root := range roots {
		d := z - root
		logMagnitude += math.Log(real(d)*real(d)+imag(d)*imag(d)) / 2
	}
	return math.Exp(logMagnitude)
}
