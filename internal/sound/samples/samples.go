// Package samples converts and scans long runs of samples, which is most of the work of rendering a small design.
// The vector code takes what it can, and a plain loop the rest. Bytes are little-endian. Of ours it imports only simd.
package samples

import (
	"encoding/binary"
	"math"

	"apzexplorer/internal/compute/simd"
)

// vectorShare is how many of n samples the vector code takes: whole steps of eight, and never the last few,
// since it reaches a little past 24-bit ones.
func vectorShare(n int) int {
	if !simd.Enabled {
		return 0
	}
	return max(0, n-2) &^ 7
}

// FromFloat32 fills dst from raw.
func FromFloat32(dst []float64, raw []byte) {
	n := vectorShare(len(dst))
	fromFloat32(dst[:n], raw[:4*len(dst)])
	for i := n; i < len(dst); i++ {
		dst[i] = float64(math.Float32frombits(binary.LittleEndian.Uint32(raw[4*i : 4*i+4])))
	}
}

// FromPCM16 fills dst from raw, with full scale at 1.
func FromPCM16(dst []float64, raw []byte) {
	n := vectorShare(len(dst))
	fromPCM16(dst[:n], raw[:2*len(dst)])
	for i := n; i < len(dst); i++ {
		dst[i] = float64(int16(binary.LittleEndian.Uint16(raw[2*i:2*i+2]))) / (1 << 15)
	}
}

// FromPCM24 fills dst from raw, with full scale at 1.
func FromPCM24(dst []float64, raw []byte) {
	n := vectorShare(len(dst))
	fromPCM24(dst[:n], raw[:3*len(dst)])
	for i := n; i < len(dst); i++ {
		b := raw[3*i : 3*i+3]
		dst[i] = float64(int32(b[0])<<8|int32(b[1])<<16|int32(b[2])<<24) / (1 << 31)
	}
}

// ToFloat32 writes all of src to raw.
func ToFloat32(raw []byte, src []float64) {
	n := vectorShare(len(src))
	toFloat32(raw[:4*len(src)], src[:n])
	for i := n; i < len(src); i++ {
		binary.LittleEndian.PutUint32(raw[4*i:4*i+4], math.Float32bits(float32(src[i])))
	}
}

// Span returns the lowest and the highest of the samples and 0. If one is NaN, both are.
func Span(src []float64) (low, high float64) {
	n := vectorShare(len(src))
	low, high, hasNaN := span(src[:n])
	for _, v := range src[n:] {
		switch {
		case v < low:
			low = v
		case v > high:
			high = v
		case math.IsNaN(v):
			hasNaN = true
		}
	}
	if hasNaN {
		return math.NaN(), math.NaN()
	}
	return low, high
}
