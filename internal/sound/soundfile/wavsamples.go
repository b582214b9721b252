package soundfile

import (
	"encoding/binary"
	"math"

	"apzexplorer/internal/sound/samples"
	"apzexplorer/internal/sound/wav"
)

// sampleDecoder returns what turns a WAV's bytes into samples, or nil for an encoding that we do not read.
func sampleDecoder(tag, width int, order binary.ByteOrder) func(dst []float64, raw []byte) {
	var one func(b []byte) float64
	switch usual := order == binary.LittleEndian; {
	case usual && tag == wav.TagFloat && width == 4:
		return samples.FromFloat32
	case usual && tag == wav.TagPCM && width == 2:
		return samples.FromPCM16
	case usual && tag == wav.TagPCM && width == 3:
		return samples.FromPCM24
	case tag == wav.TagFloat && width == 4:
		one = func(b []byte) float64 { return float64(math.Float32frombits(order.Uint32(b))) }
	case tag == wav.TagFloat && width == 8:
		one = func(b []byte) float64 { return math.Float64frombits(order.Uint64(b)) }
	case tag == wav.TagPCM && width == 1:
		one = func(b []byte) float64 { return (float64(b[0]) - 128) / 128 }
	case tag == wav.TagPCM && width >= 2 && width <= 8:
		first, step := width-1, -1
		if order == binary.BigEndian {
			first, step = 0, 1
		}
		one = func(b []byte) float64 {
			var bits uint64
			for i := range width {
				bits |= uint64(b[first+i*step]) << (56 - 8*i)
			}
			return float64(int64(bits)) / (1 << 63)
		}
	case tag == wav.TagMuLaw && width == 1:
		one = func(b []byte) float64 { return muLaw(b[0]) }
	case tag == wav.TagALaw && width == 1:
		one = func(b []byte) float64 { return aLaw(b[0]) }
	default:
		return nil
	}
	return func(dst []float64, raw []byte) {
		for i := range dst {
			dst[i] = one(raw[i*width:])
		}
	}
}

// muLaw and aLaw expand a G.711 byte: a sign, a three-bit segment and a four-bit step.
func muLaw(b byte) float64 {
	b = ^b
	size := float64((int(b&15)<<3+132)<<(b>>4&7)-132) / 32768
	if b&128 != 0 {
		return -size
	}
	return size
}

func aLaw(b byte) float64 {
	b ^= 0x55
	size := int(b&15)<<4 + 8
	if segment := b >> 4 & 7; segment > 0 {
		size = (size + 256) << (segment - 1)
	}
	if b&128 == 0 {
		size = -size
	}
	return float64(size) / 32768
}
