package solve

//go:noescape
func addDelayVector(total, x, y *float64, n int, re, im, height float64)

//go:noescape
func eightDots(uSums, vSums, u, v, rows *float64, n int)

//go:noescape
func slopesVector(t *poleTerms, x, y, root, signed, byWidth, byAngle *float64, n int)
