package resample

import (
	"math"
	"testing"
)

type sine struct{ step, n float64 }

func (s *sine) Fill(dst [][2]float64) {
	for i := range dst {
		dst[i] = [2]float64{math.Sin(s.step * s.n), math.Cos(s.step * s.n)}
		s.n++
	}
}

// Whatever differs from the ideal tone, or from silence for one past Nyquist, is an alias, an image or a gain error.
func TestAliasesStayBelow90dB(t *testing.T) {
	for _, rates := range [][2]float64{
		{44100, 48000}, {48000, 44100}, {8000, 48000}, {96000, 48000}, {384000, 48000}, {44100, 384000},
		{12345.6, 48000},
	} {
		from, to := rates[0], rates[1]
		for _, share := range []float64{0.05, 0.5, 0.9, 1.001, 1.1, 1.9} {
			hz := share * min(from, to) / 2
			if hz >= from/2 {
				continue
			}
			out, worst := make([][2]float64, 6000), 0.0
			New(&sine{step: 2 * math.Pi * hz / from}, from, to).Fill(out)
			for n := 1000; n < len(out); n++ {
				sin, cos := math.Sincos(2 * math.Pi * hz / to * float64(n))
				if share > 1 {
					sin, cos = 0, 0
				}
				worst = max(worst, math.Hypot(out[n][0]-sin, out[n][1]-cos))
			}
			if db := 20 * math.Log10(worst); db > -90 {
				t.Errorf("%g to %g Hz: a tone of %g Hz errs by %.1f dB", from, to, hz, db)
			}
		}
	}
}
