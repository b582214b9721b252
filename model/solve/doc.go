// Package solve designs all-pass filters to a purpose, and builds and analyses the reference filters that they mend.
// Every result is an ordinary [model.Design]. It may import model, internal/analysis and internal/compute.
//
// Each solver has a file of its own name, and thiran.go is a short one to start with. The equaliser and the fitter
// share one optimiser: read problem.go, then search.go, starts.go and descent.go.
package solve
