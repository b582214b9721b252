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
