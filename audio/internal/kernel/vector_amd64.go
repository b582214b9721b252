package kernel

// runEight takes n frames from early through the first four pairs, and n from late through the last four, in place.
//
//go:noescape
func runEight(e *eightPairs, early, late *Frame, n int)

// runTwo takes n frames from late through the first pair, and n from early through the second, in place.
// Their angles turn as they go.
//
//go:noescape
func runTwo(pairs *[4]rotation, late, early *Frame, n int)

// runOne takes n frames through a biquad, in place. Its coefficients are b0, b1, b2, a1 and a2.
//
//go:noescape
func runOne(coefficients *[5]float64, past *[4]Frame, block *Frame, n int)

// runFrame turns n pairs by one step, and takes a frame through them, in place.
//
//go:noescape
func runFrame(pairs *rotation, n int, frame *Frame)
