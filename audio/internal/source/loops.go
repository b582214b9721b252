package source

import (
	"math"
	"math/rand/v2"

	"apzexplorer/audio/internal/resample"
)

// loop is a run of samples that is put together once, and then repeated.
type loop struct {
	samples []float32
	rateHz  float64 // at most the device's, so that making it is quick
}

func newLoop(rateHz, seconds float64) *loop {
	rateHz = min(rateHz, deviceRateHz)
	return &loop{make([]float32, int(rateHz*seconds)), rateHz}
}

// add mixes in a sound, given as a function of the time since its start. Its end is faded.
func (s *loop) add(start, seconds float64, sound func(t float64) float64) {
	for i := range int(seconds * s.rateHz) {
		t := float64(i) / s.rateHz
		s.samples[(int(start*s.rateHz)+i)%len(s.samples)] += float32(sound(t) * min(1, (seconds-t)/0.005))
	}
}

func (s *loop) streamAt(rateHz float64) resample.Stream {
	at := -1
	return resample.New(mono(func() float64 {
		at = (at + 1) % len(s.samples)
		return float64(s.samples[at])
	}), s.rateHz, rateHz)
}

// leadSeconds is the silence before a loop's first event, so that starting the sound does not fade that event.
const leadSeconds = 0.03

// Clicks returns two impulses a second.
func Clicks(rateHz, _ float64) resample.Stream {
	s := newLoop(rateHz, 0.5)
	s.samples[int(leadSeconds*s.rateHz)] = 1
	return s.streamAt(rateHz)
}

// Sweep returns a sine that rises evenly in pitch from 20 Hz, over five seconds.
func Sweep(rateHz, _ float64) resample.Stream {
	const seconds, lowHz = 5, 20
	s := newLoop(rateHz, seconds)
	growth := math.Log(min(20e3, 0.45*s.rateHz)/lowHz) / seconds
	s.add(0, seconds, func(t float64) float64 {
		return min(1, t/0.05) * math.Sin(2*math.Pi*lowHz*math.Expm1(growth*t)/growth)
	})
	return s.streamAt(rateHz)
}

// Drums returns a bar of kick, snare and hi-hat, whose sharp attacks smear into chirps under group delay.
func Drums(rateHz, _ float64) resample.Stream {
	s, random := newLoop(rateHz, 2), rand.New(rand.NewPCG(3, 4))
	hiss := func() float64 { return 2*random.Float64() - 1 }
	kick := func(t float64) float64 {
		return 0.62*math.Exp(-t/0.08)*math.Sin(2*math.Pi*(50*t-1.8*math.Expm1(-t/0.015))) +
			0.3*math.Exp(-t/0.0007)*hiss()
	}
	snare := func(t float64) float64 {
		return 0.3*math.Exp(-t/0.04)*math.Sin(2*math.Pi*190*t) + 0.45*math.Exp(-t/0.035)*hiss()
	}
	before := 0.0
	hat := func(t float64) float64 {
		now := hiss()
		now, before = now-before, now
		return 0.1 * math.Exp(-t/0.012) * now
	}
	for eighth, drum := range []func(float64) float64{kick, nil, snare, nil, kick, kick, snare, nil} {
		start := leadSeconds + float64(eighth)/4
		s.add(start, 0.1, hat)
		if drum != nil {
			s.add(start, 0.4, drum)
		}
	}
	return s.streamAt(rateHz)
}

// Pluck returns a string plucked near its bridge, once a second. The higher partials die first.
func Pluck(rateHz, freqHz float64) resample.Stream {
	s := newLoop(rateHz, 1)
	for k := 1.0; k <= 40 && k*freqHz < 0.45*s.rateHz; k++ {
		size, decay := 0.5*math.Sin(0.11*math.Pi*k)/k, 4+0.12*k*k
		s.add(leadSeconds, min(0.95, 9/decay), func(t float64) float64 {
			return size * math.Exp(-decay*t) * math.Sin(2*math.Pi*k*freqHz*t)
		})
	}
	return s.streamAt(rateHz)
}

// Bursts returns short tones two octaves apart, from 125 Hz: first together, then one by one.
// Group delay pulls the chord apart, and moves each envelope while phase delay moves its ripples.
func Bursts(rateHz, _ float64) resample.Stream {
	s := newLoop(rateHz, 1.5)
	for i, hz := range []float64{125, 500, 2000, 8000} {
		if hz > 0.4*s.rateHz {
			break
		}
		seconds := max(4/hz, 0.004)
		for start, size := range map[float64]float64{leadSeconds: 0.25, 0.5 + 0.2*float64(i): 0.9} {
			s.add(start+0.016-seconds/2, seconds+0.005, func(t float64) float64 {
				window := math.Sin(math.Pi * min(t/seconds, 1))
				return size * window * window * math.Cos(2*math.Pi*hz*(t-seconds/2))
			})
		}
	}
	return s.streamAt(rateHz)
}
