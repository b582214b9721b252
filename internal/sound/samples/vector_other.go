//go:build !amd64

package samples

// simd.Enabled keeps these from being given any samples.

func fromFloat32([]float64, []byte)                   {}
func fromPCM16([]float64, []byte)                     {}
func fromPCM24([]float64, []byte)                     {}
func toFloat32([]byte, []float64)                     {}
func span([]float64) (low, high float64, hasNaN bool) { return 0, 0, false }
