package edit

import (
	"slices"

	"apzexplorer/model/solve"
)

// SketchPoint is a place on the delay plot.
type SketchPoint struct{ Hz, Seconds float64 }

// Stroke draws a line into the sketch, in place of what lay at those frequencies.
func (e *Editor) Stroke(from, to SketchPoint) {
	if from.Hz > to.Hz {
		from, to = to, from
	}
	hz, seconds := []float64{from.Hz, to.Hz}, []float64{max(from.Seconds, 0), max(to.Seconds, 0)}
	if from.Hz == to.Hz {
		hz, seconds = hz[1:], seconds[1:]
	}
	old := e.view.Sketch
	first, _ := slices.BinarySearch(old.FreqHz, from.Hz)
	end, onPoint := slices.BinarySearch(old.FreqHz, to.Hz)
	if onPoint {
		end++
	}
	e.view.Sketch = solve.Curve{
		FreqHz:       slices.Concat(old.FreqHz[:first], hz, old.FreqHz[end:]),
		DelaySeconds: slices.Concat(old.DelaySeconds[:first], seconds, old.DelaySeconds[end:]),
	}
	e.changed()
}
