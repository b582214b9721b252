package samples

// Each takes a multiple of eight samples. With none, it runs no vector instruction.

//go:noescape
func fromFloat32(dst []float64, raw []byte)

//go:noescape
func fromPCM16(dst []float64, raw []byte)

//go:noescape
func fromPCM24(dst []float64, raw []byte)

//go:noescape
func toFloat32(raw []byte, src []float64)

//go:noescape
func span(src []float64) (low, high float64, hasNaN bool)
