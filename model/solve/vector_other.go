//go:build !amd64

package solve

// simd.Enabled keeps these from being called.

func addDelayVector(_, _, _ *float64, _ int, _, _, _ float64)     { panic("no vector code") }
func eightDots(_, _, _, _, _ *float64, _ int)                     { panic("no vector code") }
func slopesVector(_ *poleTerms, _, _, _, _, _, _ *float64, _ int) { panic("no vector code") }
