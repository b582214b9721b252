//go:build !amd64

package kernel

// simd.Enabled keeps these from being called.

func runEight(*eightPairs, *Frame, *Frame, int)  { panic("no vector code") }
func runTwo(*[4]rotation, *Frame, *Frame, int)   { panic("no vector code") }
func runOne(*[5]float64, *[4]Frame, *Frame, int) { panic("no vector code") }
func runFrame(*rotation, int, *Frame)            { panic("no vector code") }
