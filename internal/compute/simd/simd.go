// Package simd says whether the vector code can run.
package simd

import (
	"runtime"

	"golang.org/x/sys/cpu"
)

// Enabled is set on amd64 with AVX2 and FMA. Tests clear it, to hold the vector code to its plain twin.
var Enabled = runtime.GOARCH == "amd64" && cpu.X86.HasAVX2 && cpu.X86.HasFMA
