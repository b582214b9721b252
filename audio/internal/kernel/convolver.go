package kernel

import (
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
)

// ConvolverLatency is the size of a partition, and the frames by which a [Convolver] is late.
const ConvolverLatency = 512

const fftSize = 2 * ConvolverLatency

// Response is an impulse response, cut into partitions and transformed. It is immutable.
type Response [][fftSize]complex128

// NewResponse transforms an impulse response.
func NewResponse(taps []float64) Response {
	fft := fourier.NewCmplxFFT(fftSize)
	var r Response
	for part := range slices.Chunk(taps, ConvolverLatency) {
		var spectrum [fftSize]complex128
		for i, v := range part {
			spectrum[i] = complex(v/fftSize, 0)
		}
		fft.Coefficients(spectrum[:], spectrum[:])
		r = append(r, spectrum)
	}
	return r
}

// Convolver runs a [Response] by uniformly partitioned overlap-save. The two channels are the real and
// imaginary parts of one signal, which a real response keeps apart.
type Convolver struct {
	response Response
	fft      *fourier.CmplxFFT
	// spectra are those of the latest blocks of input, in a ring whose newest is at the index newest.
	spectra       Response
	newest, taken int
	in, out       [fftSize]complex128
}

// NewConvolver returns a silent convolver.
func NewConvolver(r Response) *Convolver {
	return &Convolver{response: r, fft: fourier.NewCmplxFFT(fftSize), spectra: make(Response, len(r))}
}

// Process filters a block of any length in place. It does not allocate.
func (c *Convolver) Process(block []Frame) {
	for i, frame := range block {
		at := ConvolverLatency + c.taken
		c.in[at] = complex(frame[0], frame[1])
		block[i] = Frame{real(c.out[at]), imag(c.out[at])}
		c.taken++
		if c.taken == ConvolverLatency {
			c.advance()
		}
	}
}

func (c *Convolver) advance() {
	c.newest, c.taken = (c.newest+1)%len(c.spectra), 0
	c.fft.Coefficients(c.spectra[c.newest][:], c.in[:])
	copy(c.in[:], c.in[ConvolverLatency:])
	clear(c.out[:])
	for age := range c.response {
		part, past := &c.response[age], &c.spectra[(c.newest-age+len(c.spectra))%len(c.spectra)]
		for bin := range c.out {
			c.out[bin] += part[bin] * past[bin]
		}
	}
	c.fft.Sequence(c.out[:], c.out[:])
}
