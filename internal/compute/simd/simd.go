// Package simd says whether the vector code can run. It imports nothing of ours.
package simd

import (
	"runtime"

	"golang.org/x/sys/cpu"
)

// Enabled is set on amd64 with AVX2 and FMA. Tests clear it, to compare the vector code with the plain Go.
var Enabled = runtime.GOARCH == "amd64" && cpu.X86.HasAVX2 && cpu.X86.HasFMA
