package soundfile

import (
	"encoding/binary"
	"io"
	"math"
	"slices"

	"apzexplorer/internal/sound/samples"
	"apzexplorer/internal/sound/wav"
)

// Encoding is how a WAV stores its samples.
type Encoding struct {
	Name  string
	width int
}

// Encodings lists what can be written. The first, which cannot clip, is the default.
var Encodings = []Encoding{{"float32", 4}, {"pcm24", 3}, {"pcm16", 2}}

// Range returns the lowest and highest values that do not clip.
func (e Encoding) Range() (low, high float64) {
	if e.width == wav.FloatBytes {
		return -math.MaxFloat32, math.MaxFloat32
	}
	step := math.Ldexp(1, 1-8*e.width)
	return -1 - 0.499*step, 1 - 0.501*step
}

// Writer streams a WAV, which becomes RF64 if it passes 4 GiB.
type Writer struct {
	out    io.WriteSeeker
	header wav.Header
	raw    []byte
}

// NewWriter starts a file. info.Frames is the most that will be written, or −1 if that is not known.
func NewWriter(out io.WriteSeeker, info Info, encoding Encoding) (*Writer, error) {
	header := wav.Header{
		RateHz: info.RateHz, Channels: info.Channels, SampleBytes: encoding.width, ChannelMask: info.ChannelMask,
	}
	header.MayBecomeRF64 = info.Frames < 0 || info.Frames > wav.RIFFLimit/header.FrameBytes()
	_, err := out.Write(header.Bytes())
	return &Writer{out: out, header: header}, err
}

// Write appends interleaved samples, rounded to the nearest step with no dither.
func (w *Writer) Write(sound []float64) error {
	width := w.header.SampleBytes
	w.raw = slices.Grow(w.raw[:0], width*len(sound)+4)
	raw, scale := w.raw[:cap(w.raw)], math.Ldexp(1, 8*width-1)
	if width == wav.FloatBytes {
		samples.ToFloat32(raw, sound)
	} else {
		for i, v := range sound { // the next sample overwrites the spare bytes
			binary.LittleEndian.PutUint32(raw[i*width:], uint32(int32(math.RoundToEven(v*scale))))
		}
	}
	n, err := w.out.Write(raw[:width*len(sound)])
	w.header.DataBytes += int64(n)
	return err
}

// Finish writes the true sizes into the header.
func (w *Writer) Finish() error {
	if _, err := w.out.Write(make([]byte, w.header.DataBytes%2)); err != nil {
		return err
	}
	if _, err := w.out.Seek(0, io.SeekStart); err != nil {
		return err
	}
	_, err := w.out.Write(w.header.Bytes())
	return err
}
