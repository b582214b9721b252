package soundfile

import (
	"encoding/binary"
	"io"
	"math"
	"slices"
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
	if e.width == 4 {
		return -math.MaxFloat32, math.MaxFloat32
	}
	step := math.Ldexp(1, 1-8*e.width)
	return -1 - 0.499*step, 1 - 0.501*step
}

// riffLimit is the most sound that 32-bit sizes can describe, with room for the header.
const riffLimit = math.MaxUint32 - 256

// Writer streams a WAV, which becomes RF64 if it passes 4 GiB.
type Writer struct {
	out      io.WriteSeeker
	info     Info
	encoding Encoding
	roomy    bool // the header has room for 64-bit sizes
	bytes    int64
	raw      []byte
}

// NewWriter starts a file. info.Frames is the most that will be written, or −1 if that is not known.
func NewWriter(out io.WriteSeeker, info Info, encoding Encoding) (*Writer, error) {
	w := &Writer{out: out, info: info, encoding: encoding}
	w.roomy = info.Frames < 0 || info.Frames > riffLimit/w.frameBytes()
	_, err := out.Write(w.header())
	return w, err
}

func (w *Writer) frameBytes() int64 { return int64(w.encoding.width * w.info.Channels) }

// Write appends interleaved samples, rounded to the nearest step with no dither.
func (w *Writer) Write(samples []float64) error {
	width := w.encoding.width
	w.raw = slices.Grow(w.raw[:0], width*len(samples)+4)
	raw, scale := w.raw[:cap(w.raw)], math.Ldexp(1, 8*width-1)
	for i, v := range samples {
		bits := math.Float32bits(float32(v))
		if width < 4 {
			bits = uint32(int32(math.RoundToEven(v * scale)))
		}
		binary.LittleEndian.PutUint32(raw[i*width:], bits) // the next sample overwrites the spare bytes
	}
	n, err := w.out.Write(raw[:width*len(samples)])
	w.bytes += int64(n)
	return err
}

// Finish writes the true sizes into the header.
func (w *Writer) Finish() error {
	if _, err := w.out.Write(make([]byte, w.bytes%2)); err != nil {
		return err
	}
	if _, err := w.out.Seek(0, io.SeekStart); err != nil {
		return err
	}
	_, err := w.out.Write(w.header())
	return err
}

func (w *Writer) header() []byte {
	le := binary.LittleEndian
	chunk := func(name string, body []byte) []byte {
		return append(le.AppendUint32([]byte(name), uint32(len(body))), body...)
	}
	tag, bits, frames := uint16(tagPCM), uint16(8*w.encoding.width), w.bytes/w.frameBytes()
	if bits == 32 {
		tag = tagFloat
	}
	format := le.AppendUint16(le.AppendUint16(nil, tag), uint16(w.info.Channels))
	format = le.AppendUint32(le.AppendUint32(format, uint32(w.info.RateHz)), uint32(int64(w.info.RateHz)*w.frameBytes()))
	format = le.AppendUint16(le.AppendUint16(format, uint16(w.frameBytes())), bits)
	if w.info.Channels > 2 { // simple readers refuse the extensible header, so it is kept for where positions matter
		le.PutUint16(format, tagExtensible)
		format = le.AppendUint32(le.AppendUint16(le.AppendUint16(format, 22), bits), w.info.ChannelMask)
		format = append(le.AppendUint16(format, tag), "\x00\x00\x00\x00\x10\x00\x80\x00\x00\xaa\x00\x38\x9b\x71"...)
	} else if tag == tagFloat {
		format = le.AppendUint16(format, 0)
	}
	long := w.bytes > riffLimit
	short := func(v int64) uint32 {
		if long {
			return math.MaxUint32
		}
		return uint32(v)
	}
	rest := chunk("fmt ", format)
	if tag == tagFloat {
		rest = append(rest, chunk("fact", le.AppendUint32(nil, short(frames)))...)
	}
	rest = le.AppendUint32(append(rest, "data"...), short(w.bytes))

	riff, name, size := "RIFF", "JUNK", 4+int64(len(rest))+w.bytes+w.bytes%2
	if w.roomy {
		sizes := make([]byte, 28)
		if size += 36; long {
			riff, name = "RF64", "ds64"
			le.PutUint64(sizes, uint64(size))
			le.PutUint64(sizes[8:], uint64(w.bytes))
			le.PutUint64(sizes[16:], uint64(frames))
		}
		rest = append(chunk(name, sizes), rest...)
	}
	return slices.Concat(le.AppendUint32([]byte(riff), short(size)), []byte("WAVE"), rest)
}
