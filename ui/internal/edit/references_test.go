package edit

import (
	"math"
	"math/cmplx"
	"testing"

	"apzexplorer/model"
)

func TestOnlyWhatFallsThroughUnityLikeALoopCanBeOne(t *testing.T) {
	measure := func(response func(s complex128) complex128) *model.Reference {
		ref := &model.Reference{}
		for hz := 10.0; hz < 20000; hz *= 1.002 {
			h := response(complex(0, hz))
			ref.Measured = append(ref.Measured, model.Reading{
				FreqHz: hz, MagnitudeDB: 20 * math.Log10(cmplx.Abs(h)), PhaseDeg: cmplx.Phase(h) * 180 / math.Pi,
			})
		}
		return ref
	}
	late := func(s, seconds complex128) complex128 { return cmplx.Exp(-2 * math.Pi * s * seconds) }
	regulator := func(s complex128) complex128 { return 1000 / s / (1 + s/3000) }
	timed := measure(regulator)
	timed.Provenance.Timing = model.TimingAcoustic
	for name, c := range map[string]struct {
		ref  *model.Reference
		want bool
	}{
		"a filter":             {&model.Reference{}, true},
		"a regulator":          {measure(regulator), true},
		"acoustic timing":      {timed, false},
		"a level in dB SPL":    {measure(func(s complex128) complex128 { return 1e4 * s / (s + 50) }), false},
		"a room's reflections": {measure(func(s complex128) complex128 { return 1 + 0.5*late(s, 0.004) }), false},
		"a subwoofer": {measure(func(s complex128) complex128 {
			return 1e4 * late(s, 0.009) / cmplx.Pow(1+s/80, 4)
		}), false},
	} {
		if CanBeLoop(c.ref) != c.want {
			t.Errorf("%s: want %v", name, c.want)
		}
	}
}
