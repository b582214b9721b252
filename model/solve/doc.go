// Package solve designs all-pass filters to a purpose, and builds and analyses the reference
// filters that they mend. Every result is an ordinary [model.Design].
package solve
