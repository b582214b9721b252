package source

import (
	"math"

	"gonum.org/v1/gonum/dsp/fourier"

	"apzexplorer/audio/internal/resample"
)

// tableSize keeps the error of interpolating even the thousandth harmonic of a saw below −110 dB.
const tableSize = 1 << 15

// tone plays one period that was summed from harmonics below Nyquist, so it has no aliases.
type tone struct {
	table       []float64
	phase, step float64
}

// newTone takes each harmonic's amplitude: the real part is its cosine's, and the imaginary part its sine's.
func newTone(rateHz, freqHz float64, harmonic func(k float64) complex128) resample.Stream {
	spectrum := make([]complex128, tableSize/2+1)
	for k := 1; k < tableSize/16 && float64(k)*freqHz < min(rateHz, deviceRateHz)/2; k++ {
		h := harmonic(float64(k))
		spectrum[k] = complex(real(h)/2, -imag(h)/2)
	}
	table := fourier.NewFFT(tableSize).Sequence(nil, spectrum)
	return &tone{table: append(table, table[0]), step: math.Mod(freqHz/rateHz, 1) * tableSize}
}

func (t *tone) Fill(dst [][2]float64) {
	for i := range dst {
		at := int(t.phase)
		v := t.table[at] + (t.phase-float64(at))*(t.table[at+1]-t.table[at])
		dst[i] = [2]float64{v, v}
		t.phase += t.step
		if t.phase >= tableSize {
			t.phase -= tableSize
		}
	}
}

// Sine returns a pure tone.
func Sine(rateHz, freqHz float64) resample.Stream {
	return newTone(rateHz, freqHz, func(k float64) complex128 { return complex(0, max(0, 2-k)) })
}

// Square returns a band-limited square wave of ±0.7, which leaves room for its ringing.
func Square(rateHz, freqHz float64) resample.Stream {
	return newTone(rateHz, freqHz, func(k float64) complex128 { return complex(0, math.Mod(k, 2)*0.7*4/(math.Pi*k)) })
}

// Saw returns a band-limited falling sawtooth.
func Saw(rateHz, freqHz float64) resample.Stream {
	return newTone(rateHz, freqHz, func(k float64) complex128 { return complex(0, 0.8*2/(math.Pi*k)) })
}

// Harmonics returns five equal cosines, whose peaks line up until a filter moves them apart.
func Harmonics(rateHz, freqHz float64) resample.Stream {
	return newTone(rateHz, freqHz, func(k float64) complex128 {
		if k > 5 {
			return 0
		}
		return 0.2
	})
}
