// Package source synthesises the sounds that are played through the filter.
// Each is an endless resample.Stream with the same sound in both channels, and peaks near ±1.
// noise.go, tone.go and loops.go each have one kind of sound. Of ours, the package imports only resample.
package source

import (
	"math"
	"math/rand/v2"

	"apzexplorer/audio/internal/resample"
)

const (
	noiseRMS = 0.22
	// deviceRateHz limits what is heard. The bandwidth that a higher rate adds does not count in the level.
	deviceRateHz = 48000
)

// mono is a stream that has the function's next sample in both channels.
type mono func() float64

func (next mono) Fill(dst [][2]float64) {
	for i := range dst {
		v := next()
		dst[i] = [2]float64{v, v}
	}
}

// White returns Gaussian noise with a flat spectrum.
func White(rateHz, _ float64) resample.Stream {
	random, gain := rand.New(rand.NewPCG(1, 2)), noiseRMS*math.Sqrt(max(1, rateHz/deviceRateHz))
	return mono(func() float64 { return gain * random.NormFloat64() })
}

// Pink returns noise that falls by 3 dB an octave from 20 Hz: poles and zeros alternate, an octave apart.
func Pink(rateHz, _ float64) resample.Stream {
	type shelf struct{ pole, zero, state float64 }
	var shelves []shelf
	for hz := 14.0; hz < rateHz/2; hz *= 4 {
		shelves = append(shelves, shelf{math.Exp(-2 * math.Pi * hz / rateHz), math.Exp(-4 * math.Pi * hz / rateHz), 0})
	}
	filter := func(x float64) float64 {
		for i := range shelves {
			s := &shelves[i]
			y := x + s.state
			s.state, x = s.pole*y-s.zero*x, y
		}
		return x
	}
	power := 0.0 // of the impulse response
	for x := 1.0; power == 0 || math.Abs(shelves[0].state) > 1e-7; x = 0 {
		y := filter(x)
		power += y * y
	}
	random, gain := rand.New(rand.NewPCG(1, 2)), noiseRMS/math.Sqrt(power)
	return mono(func() float64 { return filter(gain * random.NormFloat64()) })
}
