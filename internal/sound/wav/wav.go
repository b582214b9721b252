// Package wav writes the header of a WAV file. It imports nothing of ours.
package wav

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"
)

// The format tags.
const (
	TagPCM        = 1
	TagFloat      = 3
	TagALaw       = 6
	TagMuLaw      = 7
	TagExtensible = 0xfffe
)

// FloatBytes is the width at which samples are float32. Narrower ones are integers.
const FloatBytes = 4

// RIFFLimit is the most sound that 32-bit sizes can describe, with room for the header.
const RIFFLimit = math.MaxUint32 - 256

// subformatTail follows the format tag in the GUID of an extensible header.
const subformatTail = "\x00\x00\x00\x00\x10\x00\x80\x00\x00\xaa\x00\x38\x9b\x71"

var le = binary.LittleEndian

// Header is what precedes the samples.
type Header struct {
	RateHz, Channels, SampleBytes int
	// ChannelMask holds the loudspeaker positions. With 0, mono and stereo get the usual ones.
	ChannelMask uint32
	DataBytes   int64
	// MayBecomeRF64 leaves space for RF64's sizes, so that the header keeps its length past [RIFFLimit].
	MayBecomeRF64 bool
}

// FrameBytes is the size of one sample of every channel.
func (h Header) FrameBytes() int64 { return int64(h.SampleBytes * h.Channels) }

// Bytes returns the header. Data of an odd length must be followed by one more byte.
func (h Header) Bytes() []byte {
	frames := h.DataBytes / h.FrameBytes()
	chunks := chunk("fmt ", h.format())
	if h.SampleBytes == FloatBytes {
		chunks = append(chunks, chunk("fact", le.AppendUint32(nil, h.size32(frames)))...)
	}
	chunks = le.AppendUint32(append(chunks, "data"...), h.size32(h.DataBytes))

	kind, size := "RIFF", int64(len("WAVE")+len(chunks))+h.DataBytes+h.DataBytes%2
	if h.MayBecomeRF64 {
		sizes := make([]byte, 28)
		reserved := chunk("JUNK", sizes)
		size += int64(len(reserved))
		if h.DataBytes > RIFFLimit {
			le.PutUint64(sizes, uint64(size))
			le.PutUint64(sizes[8:], uint64(h.DataBytes))
			le.PutUint64(sizes[16:], uint64(frames))
			kind, reserved = "RF64", chunk("ds64", sizes)
		}
		chunks = append(reserved, chunks...)
	}
	return slices.Concat(le.AppendUint32([]byte(kind), h.size32(size)), []byte("WAVE"), chunks)
}

// size32 is a size as a 32-bit field holds it. In RF64 each is all ones, which means: see the ds64 chunk.
func (h Header) size32(size int64) uint32 {
	if h.DataBytes > RIFFLimit {
		return math.MaxUint32
	}
	return uint32(size)
}

func (h Header) format() []byte {
	tag, bits := uint16(TagPCM), uint16(8*h.SampleBytes)
	if h.SampleBytes == FloatBytes {
		tag = TagFloat
	}
	out := le.AppendUint16(nil, tag)
	out = le.AppendUint16(out, uint16(h.Channels))
	out = le.AppendUint32(out, uint32(h.RateHz))
	out = le.AppendUint32(out, uint32(int64(h.RateHz)*h.FrameBytes()))
	out = le.AppendUint16(out, uint16(h.FrameBytes()))
	out = le.AppendUint16(out, bits)

	const centre, leftAndRight = 0x4, 0x3
	usual := map[int]uint32{1: centre, 2: leftAndRight}[h.Channels]
	mask := cmp.Or(h.ChannelMask, usual)
	// Simple readers refuse the extensible header, so it is kept for where the format demands it.
	switch {
	case h.Channels > 2 || mask != usual || tag == TagPCM && bits > 16:
		const extensionBytes = 22
		le.PutUint16(out, TagExtensible)
		out = le.AppendUint16(out, extensionBytes)
		out = le.AppendUint16(out, bits)
		out = le.AppendUint32(out, mask)
		return append(le.AppendUint16(out, tag), subformatTail...)
	case tag == TagFloat:
		return le.AppendUint16(out, 0)
	}
	return out
}

func chunk(name string, body []byte) []byte {
	return append(le.AppendUint32([]byte(name), uint32(len(body))), body...)
}
