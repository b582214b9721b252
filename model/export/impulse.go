package export

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"

	"apzexplorer/internal/wav"
	"apzexplorer/model"
)

const (
	impulseFloorDB    = 120
	maxImpulseSamples = 1 << 22
	maxImpulseWork    = 1 << 30 // samples times order: a few seconds
	warnDB            = 0.01
)

func writeImpulse(j *job) error {
	if j.rateHz != math.Round(j.rateHz) {
		return fmt.Errorf("a WAV file holds only whole sample rates, not %s Hz; retune first", plain(j.rateHz))
	}
	limit := min(maxImpulseSamples, maxImpulseWork/max(j.cascade.Order(), 1))
	wanted := j.cascade.DecaySamples(impulseFloorDB)
	var samples []float32
	if j.force || wanted < 3*float64(limit) { // a long one is overestimated, and may yet fit
		samples = trimmed(j.cascade.Impulse(int(min(1.2*wanted+1, float64(limit)))))
	}
	if wanted > float64(limit) && !diesAway(samples, limit) {
		reason := fmt.Sprintf("the impulse response takes up to %.3g samples to die away, past the limit of %d",
			wanted, limit)
		if !j.force {
			return &Refusal{reason + "; sos would work"}
		}
		j.note("Written by force, and cut short: %s.", reason)
	}
	if j.cascade.Stability() == model.Stable {
		j.checkImpulse(samples)
	}
	j.note("The response is %d samples long (%.4g s).", len(samples), float64(len(samples))/j.rateHz)
	header := wav.Header{
		RateHz: int(j.rateHz), Channels: 1, SampleBytes: wav.FloatBytes,
		DataBytes: int64(wav.FloatBytes * len(samples)),
	}
	j.out.Write(header.Bytes())
	return binary.Write(&j.out, binary.LittleEndian, samples)
}

// diesAway reports whether samples hold all of an all-pass's energy, and end well within the limit that they
// were computed to.
func diesAway(samples []float32, limit int) bool {
	energy := 0.0
	for _, v := range samples {
		energy += float64(v) * float64(v)
	}
	return len(samples) < limit*9/10 && math.Abs(energy-1) < 1e-6
}

// trimmed cuts where the rest sums to the floor, which bounds the error at every frequency, however narrow a peak.
func trimmed(h []complex128) []float32 {
	floor := math.Pow(10, -impulseFloorDB/20.0)
	for rest := 0.0; len(h) > 1; h = h[:len(h)-1] {
		rest += math.Abs(real(h[len(h)-1]))
		if rest > floor {
			break
		}
	}
	samples := make([]float32, len(h))
	for i, v := range h {
		samples[i] = float32(max(-math.MaxFloat32, min(real(v), math.MaxFloat32)))
	}
	return samples
}

// checkImpulse compares the spectrum of the samples as written with the formula. The bins are closer than
// any feature of a response of that length, and every one of them is checked for magnitude. Phase and delay
// need the formula, so in a large design they are checked at evenly spread bins, at each pole and where the
// magnitude is worst.
func (j *job) checkImpulse(samples []float32) {
	const evaluations = 1 << 23 // of one section at one frequency
	size := 1 << bits.Len(uint(max(len(samples), 1024)))
	h, weighted := make([]float64, size), make([]float64, size)
	for n, v := range samples {
		h[n], weighted[n] = float64(v), float64(n)*float64(v)
	}
	fft := fourier.NewFFT(size)
	spectrum, moments := fft.Coefficients(nil, h), fft.Coefficients(nil, weighted)

	worstBin, stride := 0, 1+len(spectrum)*len(j.cascade)/evaluations
	var bins []int
	for bin, value := range spectrum {
		if errorDB := math.Abs(model.Point{Gain: cmplx.Abs(value)}.MagnitudeDB()); errorDB > j.MagnitudeErrorDB {
			j.MagnitudeErrorDB, worstBin = errorDB, bin
		}
		if bin%stride == 0 {
			bins = append(bins, bin)
		}
	}
	binWidth := 2 * math.Pi / float64(size)
	for _, s := range j.cascade {
		bins = append(bins, int(math.Round(s.Angle()/binWidth)))
	}
	for _, bin := range append(bins, worstBin) {
		want := j.cascade.At(binWidth * float64(bin))
		j.PhaseErrorDeg = max(j.PhaseErrorDeg, math.Abs(cmplx.Phase(spectrum[bin]/want.Value()))*180/math.Pi)
		if spectrum[bin] != 0 {
			j.DelayErrorSamples = max(j.DelayErrorSamples, math.Abs(real(moments[bin]/spectrum[bin])-want.DelaySamples))
		}
	}
	if j.MagnitudeErrorDB > warnDB {
		j.note("Warning: the magnitude is off by up to %.3g dB, at %.6g Hz.", j.MagnitudeErrorDB,
			float64(worstBin)*j.rateHz/float64(size))
	}
}
