package export

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/cmplx"

	"apzexplorer/model"
)

const (
	impulseFloor      = 1e-6 // −120 dB
	maxImpulseSamples = 1 << 22
	maxImpulseWork    = 1 << 30 // samples times order: a few seconds
)

func writeImpulse(j *job) error {
	if j.rateHz != math.Round(j.rateHz) {
		return fmt.Errorf("a WAV file holds only whole sample rates, not %s Hz; retune first", plain(j.rateHz))
	}
	limit := min(maxImpulseSamples, maxImpulseWork/max(j.cascade.Order(), 1))
	wanted := j.cascade.DecaySamples(140)
	if wanted > float64(limit) {
		reason := fmt.Sprintf("the impulse response takes about %.3g samples to die away, past the limit of %d", wanted, limit)
		if !j.force {
			return &Refusal{reason + "; sos would work"}
		}
		j.note("Written by force, and cut short: %s.", reason)
	}
	h := j.cascade.Impulse(int(min(wanted, float64(limit))))
	// Cutting where the rest sums to the floor bounds the error at every frequency, however narrow a peak.
	for rest := 0.0; len(h) > 1; h = h[:len(h)-1] {
		if rest += math.Abs(real(h[len(h)-1])); rest > impulseFloor {
			break
		}
	}
	samples := make([]float32, len(h))
	for i, v := range h {
		samples[i] = float32(max(-math.MaxFloat32, min(real(v), math.MaxFloat32)))
	}
	if j.cascade.Stability() == model.Stable {
		j.PhaseErrorDeg, j.DelayErrorSamples = impulseErrors(j.cascade, samples)
	}
	j.note("The response is %d samples long (%.4g s).", len(samples), float64(len(samples))/j.rateHz)

	rate, size := uint32(j.rateHz), uint32(4*len(samples))
	le := binary.LittleEndian
	head := le.AppendUint32([]byte("RIFF"), 50+size)
	head = append(head, "WAVEfmt \x12\x00\x00\x00\x03\x00\x01\x00"...) // float, one channel
	head = le.AppendUint32(le.AppendUint32(head, rate), 4*rate)
	head = append(head, "\x04\x00\x20\x00\x00\x00fact\x04\x00\x00\x00"...) // four bytes a frame, 32 bits
	head = append(le.AppendUint32(head, size/4), "data"...)
	j.out.Write(le.AppendUint32(head, size))
	return binary.Write(&j.out, le, samples)
}

// impulseErrors compares the spectrum of the rounded samples with the formula,
// across the band and at the first pole angles.
func impulseErrors(c model.Cascade, samples []float32) (phaseDeg, delaySamples float64) {
	grid := model.Grid(1e-4, math.Pi, 24, true, nil)
	for _, s := range c[:min(len(c), 16)] {
		grid = append(grid, s.Angle())
	}
	for _, w := range grid {
		var sum, moment complex128
		turn, step := complex(1, 0), cmplx.Rect(1, -w)
		for n, v := range samples {
			term := complex(float64(v), 0) * turn
			sum, moment, turn = sum+term, moment+complex(float64(n), 0)*term, turn*step
		}
		want := c.At(w)
		phaseDeg = max(phaseDeg, math.Abs(cmplx.Phase(sum/want.Value()))*180/math.Pi)
		delaySamples = max(delaySamples, math.Abs(real(moment/sum)-want.DelaySamples))
	}
	return phaseDeg, delaySamples
}
