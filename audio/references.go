package audio

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"

	"apzexplorer/audio/internal/kernel"
	"apzexplorer/model"
)

const (
	// These bound the length of an impulse response: from below for a measurement, and from above for all.
	minMeasuredSeconds = 0.6
	maxReferenceTaps   = 1 << 18
)

// References are a design's references as impulse responses, to be heard before their paths. They share one gain,
// which brings the loudest frequency of their best possible sum to 0 dB. They are immutable.
type References struct {
	rateHz    float64
	responses []kernel.Response // by path
	// lead is how many frames are kept before time zero, since a measurement has some response there.
	lead, length int
	onlyPathA    bool // no other path has a reference
	gainDB       float64
}

// NewReferences works out the responses, which can take seconds. It refuses a reference that is not stable.
func NewReferences(ctx context.Context, d model.Design) (*References, error) {
	r := &References{rateHz: d.SampleRate, length: kernel.ConvolverLatency}
	r.onlyPathA = len(d.References()) == 1 && d.ReferenceOf(model.PathA) != nil
	if err := r.chooseLength(d); err != nil {
		return nil, err
	}
	var spectra [][]complex128
	for _, path := range d.Paths() {
		spectra = append(spectra, spectrumOf(ctx, d.ReferenceOf(path), r.length, d.SampleRate))
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	gains, loudest := pathGains(d, 1), 0.0
	for bin := range spectra[0] {
		var inPhase kernel.Frame
		for path, gain := range gains {
			size := kernel.Frame{math.Abs(gain[0]), math.Abs(gain[1])}
			inPhase = addScaled(inPhase, size, cmplx.Abs(spectra[path][bin]))
		}
		loudest = max(loudest, inPhase[0], inPhase[1])
	}
	if !(loudest > 0 && loudest < math.MaxFloat64) {
		return nil, errors.New("the reference has no level that can be heard")
	}
	r.gainDB = -20 * math.Log10(loudest)
	r.transform(spectra, 1/loudest)
	return r, nil
}

// chooseLength sets the length and the lead. It refuses a reference that is not stable.
func (r *References) chooseLength(d model.Design) error {
	if len(d.References()) == 0 {
		return errors.New("the design has no reference")
	}
	if err := d.Validate(); err != nil {
		return err
	}
	needed, needsLead := 0.0, false
	for _, ref := range d.References() {
		if len(ref.Measured) > 0 || ref.SampleRate != d.SampleRate {
			needed, needsLead = max(needed, minMeasuredSeconds*d.SampleRate), true
		}
		slowest := 0.0
		for _, pole := range ref.Filter.Poles {
			if cmplx.Abs(pole) > 1 || model.OnCircle(pole) {
				return fmt.Errorf("the reference %q is not stable, so it is never played", ref.Name)
			}
			slowest = max(slowest, cmplx.Abs(pole))
		}
		// Repeated poles ring for longer than the slowest one alone, so it gets the time to fall by 240 dB.
		ringing := math.Log(1e-12)/math.Log(slowest) +
			float64(ref.Filter.Delay+len(ref.Filter.Zeros)+len(ref.Filter.Poles))
		needed = max(needed, ringing*d.SampleRate/ref.SampleRate)
	}
	r.length = max(r.length, 1<<bits.Len(uint(min(needed, maxReferenceTaps-1))))
	if needsLead {
		r.lead = min(r.length/8, int(d.SampleRate/10))
	}
	return nil
}

// spectrumOf samples a reference for an FFT. Beyond what is known of it, it falls by 24 dB an octave.
func spectrumOf(ctx context.Context, ref *model.Reference, length int, rateHz float64) []complex128 {
	spectrum := slices.Repeat([]complex128{1}, length/2+1)
	if ref == nil {
		return spectrum
	}
	low, high := ref.Range()
	for bin := 0; bin < len(spectrum) && ctx.Err() == nil; bin++ {
		hz := float64(bin) * rateHz / float64(length)
		known := max(low, min(hz, high))
		spectrum[bin] = ref.At(2*math.Pi*known/rateHz, rateHz).Value()
		if hz != known {
			spectrum[bin] *= complex(math.Pow(min(hz/known, known/hz), 4), 0)
		}
	}
	return spectrum
}

// transform turns the spectra into impulse responses, with their ends faded.
func (r *References) transform(spectra [][]complex128, gain float64) {
	fft, start := fourier.NewFFT(r.length), -r.lead
	for path, spectrum := range spectra {
		taps := fft.Sequence(nil, spectrum)
		floats.Scale(gain/float64(r.length), taps)
		// If path A's sound arrives very late, or before time zero, all the paths are moved so that it is at zero.
		if path == 0 && r.lead > 0 {
			if peak := floats.MaxIdx(floats.MulTo(make([]float64, r.length), taps, taps)); peak > r.length/4 {
				start += peak
			}
		}
		shifted := make([]float64, r.length)
		for n := range shifted {
			fade := smoothStep(8 * float64(r.length-n) / float64(r.length))
			if n < r.lead {
				fade = smoothStep(2 * float64(n) / float64(r.lead))
			} else if r.lead == 0 && r.length < maxReferenceTaps {
				fade = 1 // it has died away by itself
			}
			shifted[n] = fade * taps[(n+start+r.length)%r.length]
		}
		r.responses = append(r.responses, kernel.NewResponse(shifted))
	}
}

// latency is the frames by which their convolvers are late.
func (r *References) latency() int { return r.lead + kernel.ConvolverLatency }

// convolvers runs each path's reference. Its nil value passes the sound unchanged.
type convolvers []*kernel.Convolver

func (r *References) convolvers() (c convolvers) {
	for path := 0; r != nil && path < len(r.responses); path++ {
		c = append(c, kernel.NewConvolver(r.responses[path]))
	}
	return c
}

// process takes the source in the first path's buffer, and leaves each path's input in its own.
func (c convolvers) process(paths buffers) {
	for _, frames := range paths[1:] {
		copy(frames, paths[0])
	}
	for path := range min(len(c), len(paths)) {
		c[path].Process(paths[path])
	}
}

// dryGains returns, by path, the gains with which a design is heard without its sections.
func (r *References) dryGains(d model.Design) []kernel.Frame {
	if r == nil || r.onlyPathA {
		d.Output = model.OutputA
	}
	return pathGains(d, 1)
}
