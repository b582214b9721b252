package export

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"

	"apzexplorer/internal/sound/wav"
	"apzexplorer/model"
)

const (
	impulseFloorDB    = 120
	maxImpulseSamples = 1 << 22
	maxImpulseWork    = 1 << 30 // samples times order: a few seconds
	warnMagnitudeDB   = 0.01
)

func writeImpulse(j *job) error {
	var responses [][]float32
	length := 0
	for _, ch := range j.channels {
		samples, err := j.impulse(ch.whole)
		if err != nil {
			return err
		}
		responses = append(responses, samples)
		length = max(length, len(samples))
	}
	j.note("The response is %d samples long (%.4g s).", length, float64(length)/j.rateHz)
	if j.options.Reverse {
		j.note("It is reversed in time. In series with the filter, it undoes the phase and leaves only a "+
			"latency of %d samples (%.4g ms).", length-1, j.milliseconds(length-1))
	}
	frames := make([]float32, length*len(responses))
	for channel, samples := range responses {
		for n, v := range samples {
			if j.options.Reverse {
				n = length - 1 - n
			}
			frames[n*len(responses)+channel] = v
		}
	}
	header := wav.Header{
		RateHz: int(j.rateHz), Channels: len(responses), SampleBytes: wav.FloatBytes,
		DataBytes: int64(wav.FloatBytes * len(frames)),
	}
	j.out.Write(header.Bytes())
	return binary.Write(&j.out, binary.LittleEndian, frames)
}

func (j *job) impulse(c model.Cascade) ([]float32, error) {
	limit := min(maxImpulseSamples, maxImpulseWork/max(c.Order()+len(j.lines), 1))
	wanted := c.DecaySamples(impulseFloorDB)
	var samples []float32
	if j.options.Force || wanted < 3*float64(limit) { // the estimate can be too long, so it may yet fit
		samples = trimTail(c.Impulse(int(min(1.2*wanted+1, float64(limit)))))
	}
	if wanted > float64(limit) && !diesAway(samples, limit) {
		if err := j.refuseUnlessForced(fmt.Sprintf("the impulse response takes up to %.3g samples to die away, "+
			"and at most %d can be written", wanted, limit)); err != nil {
			return nil, err
		}
	}
	if c.Stability() == model.Stable {
		j.checkImpulse(c, samples)
	}
	return samples, nil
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

// trimTail drops the last samples, as long as their magnitudes sum to less than the floor. That bounds the error at
// every frequency, however narrow a peak.
func trimTail(h []complex128) []float32 {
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
func (j *job) checkImpulse(c model.Cascade, samples []float32) {
	const evaluations = 1 << 23 // of one section at one frequency
	size := 1 << bits.Len(uint(max(len(samples), 1024)))
	h, weighted := make([]float64, size), make([]float64, size)
	for n, v := range samples {
		h[n], weighted[n] = float64(v), float64(n)*float64(v)
	}
	fft := fourier.NewFFT(size)
	spectrum, moments := fft.Coefficients(nil, h), fft.Coefficients(nil, weighted)

	worstBin, stride := 0, 1+len(spectrum)*len(c)/evaluations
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
	for _, s := range c {
		bins = append(bins, int(math.Round(s.Angle()/binWidth)))
	}
	for _, bin := range append(bins, worstBin) {
		want := c.At(binWidth * float64(bin))
		j.PhaseErrorDeg = max(j.PhaseErrorDeg, math.Abs(cmplx.Phase(spectrum[bin]/want.Value()))*180/math.Pi)
		if spectrum[bin] != 0 {
			j.DelayErrorSamples = max(j.DelayErrorSamples, math.Abs(real(moments[bin]/spectrum[bin])-want.DelaySamples))
		}
	}
	if j.MagnitudeErrorDB > warnMagnitudeDB {
		j.warn("the magnitude is off by up to %.3g dB, at %.6g Hz.", j.MagnitudeErrorDB,
			float64(worstBin)*j.rateHz/float64(size))
	}
}
