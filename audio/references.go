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
	// roomSeconds is the least that is heard of a measurement, and maxReferenceTaps the most of anything.
	roomSeconds      = 0.6
	maxReferenceTaps = 1 << 18
)

// References are a design's references as impulse responses, to be heard before their paths. They share one gain,
// which brings the loudest frequency of their best possible sum to 0 dB. They are immutable.
type References struct {
	rateHz    float64
	responses [2]kernel.Response
	// lead is the frames kept before time zero, for what a measurement has there.
	lead, length int
	both         bool
	gainDB       float64
}

// NewReferences works out the responses, which can take seconds. It refuses a reference that is not stable.
func NewReferences(ctx context.Context, d model.Design) (*References, error) {
	r := &References{rateHz: d.SampleRate, both: d.ReferenceB != nil, length: kernel.ConvolverLatency}
	if err := r.measure(d); err != nil {
		return nil, err
	}
	var spectra [2][]complex128
	for path := range spectra {
		spectra[path] = spectrumOf(ctx, d.ReferenceOf(model.Path(path)), r.length, d.SampleRate)
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	weightsA, weightsB := d.Weights()
	loudest := 0.0
	for bin := range spectra[0] {
		a, b := cmplx.Abs(spectra[0][bin]), cmplx.Abs(spectra[1][bin])
		for ch := range 2 {
			loudest = max(loudest, math.Abs(weightsA[ch])*a+math.Abs(weightsB[ch])*b)
		}
	}
	if !(loudest > 0 && loudest < math.MaxFloat64) {
		return nil, errors.New("the reference has no level that can be heard")
	}
	r.gainDB = -20 * math.Log10(loudest)
	r.transform(spectra, 1/loudest)
	return r, nil
}

// measure chooses the length and the lead.
func (r *References) measure(d model.Design) error {
	if d.Reference == nil && d.ReferenceB == nil {
		return errors.New("the design has no reference")
	}
	if err := d.Validate(); err != nil {
		return err
	}
	needed, inexact := 0.0, false
	for _, ref := range []*model.Reference{d.Reference, d.ReferenceB} {
		if ref == nil {
			continue
		}
		if len(ref.Measured) > 0 || ref.SampleRate != d.SampleRate {
			needed, inexact = max(needed, roomSeconds*d.SampleRate), true
		}
		slowest := 0.0
		for _, pole := range ref.Filter.Poles {
			if cmplx.Abs(pole) > 1 || model.OnCircle(pole) {
				return fmt.Errorf("the reference %q is not stable, so it is never played", ref.Name)
			}
			slowest = max(slowest, cmplx.Abs(pole))
		}
		// Repeated poles ring on past the slowest one's own decay, so that is taken down by 240 dB.
		ringing := math.Log(1e-12)/math.Log(slowest) +
			float64(ref.Filter.Delay+len(ref.Filter.Zeros)+len(ref.Filter.Poles))
		needed = max(needed, ringing*d.SampleRate/ref.SampleRate)
	}
	r.length = max(r.length, 1<<bits.Len(uint(min(needed, maxReferenceTaps-1))))
	if inexact {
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

func (r *References) transform(spectra [2][]complex128, gain float64) {
	fft := fourier.NewFFT(r.length)
	var taps [2][]float64
	for path, spectrum := range spectra {
		taps[path] = fft.Sequence(nil, spectrum)
		floats.Scale(gain/float64(r.length), taps[path])
	}
	// What arrives very late, or before time zero, is brought back by the same time on both paths.
	start := -r.lead
	if peak := floats.MaxIdx(floats.MulTo(make([]float64, r.length), taps[0], taps[0])); r.lead > 0 &&
		peak > r.length/4 {
		start += peak
	}
	for path := range taps {
		turned := make([]float64, r.length)
		for n := range turned {
			fade := ease(8 * float64(r.length-n) / float64(r.length))
			if n < r.lead {
				fade = ease(2 * float64(n) / float64(r.lead))
			} else if r.lead == 0 && r.length < maxReferenceTaps {
				fade = 1 // it has died away by itself
			}
			turned[n] = fade * taps[path][(n+start+r.length)%r.length]
		}
		r.responses[path] = kernel.NewResponse(turned)
	}
}

// latency is the frames by which their convolvers are late.
func (r *References) latency() int { return r.lead + kernel.ConvolverLatency }

// convolvers is both references at work. Its nil value passes the sound unchanged.
type convolvers [2]*kernel.Convolver

func (r *References) convolvers() *convolvers {
	if r == nil {
		return nil
	}
	return &convolvers{kernel.NewConvolver(r.responses[0]), kernel.NewConvolver(r.responses[1])}
}

// process takes the source in a, and leaves in a and b what each path is fed.
func (c *convolvers) process(a, b []kernel.Frame) {
	copy(b, a)
	if c != nil {
		c[0].Process(a)
		c[1].Process(b)
	}
}

// dry is the mix in which a design is heard without its sections.
func (r *References) dry(d model.Design) mix {
	if r == nil || !r.both {
		return mix{dryA: unity}
	}
	a, b := d.Weights()
	return mix{dryA: a, dryB: b}
}
