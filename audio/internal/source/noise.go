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

// shelf is one pole and the zero above it.
type shelf struct{ pole, zero, state float64 }

type noise struct {
	random  *rand.Rand
	gain    float64
	shelves []shelf
}

// White returns Gaussian noise with a flat spectrum.
func White(rateHz, _ float64) resample.Stream {
	return &noise{random: rand.New(rand.NewPCG(1, 2)), gain: noiseRMS * math.Sqrt(max(1, rateHz/deviceRateHz))}
}

// Pink returns noise that falls by 3 dB an octave from 20 Hz: poles and zeros alternate, an octave apart.
func Pink(rateHz, _ float64) resample.Stream {
	n := &noise{random: rand.New(rand.NewPCG(1, 2))}
	for hz := 14.0; hz < rateHz/2; hz *= 4 {
		n.shelves = append(n.shelves,
			shelf{pole: math.Exp(-2 * math.Pi * hz / rateHz), zero: math.Exp(-4 * math.Pi * hz / rateHz)})
	}
	power := 0.0
	for x := 1.0; power == 0 || math.Abs(n.shelves[0].state) > 1e-7; x = 0 {
		y := n.shape(x)
		power += y * y
	}
	n.gain = noiseRMS / math.Sqrt(power)
	return n
}

func (n *noise) shape(x float64) float64 {
	for i := range n.shelves {
		s := &n.shelves[i]
		y := x + s.state
		s.state, x = s.pole*y-s.zero*x, y
	}
	return x
}

func (n *noise) Fill(dst [][2]float64) {
	for i := range dst {
		v := n.shape(n.gain * n.random.NormFloat64())
		dst[i] = [2]float64{v, v}
	}
}
