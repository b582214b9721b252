package edit

import (
	"math"
	"slices"

	"apzexplorer/model"
	"apzexplorer/model/solve"
)

// SketchPoint is a place on the delay plot.
type SketchPoint struct{ Hz, Seconds float64 }

// Stroke draws a line into a lesson's sketch, which is part of the view.
func (e *Editor) Stroke(from, to SketchPoint) {
	e.ChangeView(func(v *View) { v.Sketch = withLine(v.Sketch, from, to) })
}

// StrokeTarget draws a line into the design's target curve.
func (e *Editor) StrokeTarget(from, to SketchPoint) error {
	nyquistHz := e.doc.Design.SampleRate / 2
	from.Hz, to.Hz = max(0, min(from.Hz, nyquistHz)), max(0, min(to.Hz, nyquistHz))
	return e.Change(func(d *model.Design) { d.TargetCurve = withGapsFilled(withLine(solve.TargetCurve(*d), from, to)) })
}

// FittedToTarget is [Editor.Solved] for a fit to the design's target curve, which stays. It is an edit of the design
// and not another one, so drawing goes on. With joinsStroke it is one step of undo with the stroke before it.
func (e *Editor) FittedToTarget(result model.Design, joinsStroke bool) (changes []string, err error) {
	result.TargetCurve = e.doc.Design.TargetCurve
	next := e.solvedDoc(result, true)
	next.generation, changes = e.doc.generation, changedSettings(e.doc.Design, next.Design)
	e.gestureMadeStep = joinsStroke
	err = e.commit(next)
	e.gestureMadeStep = false
	e.chooseOpeningView()
	e.changed()
	return changes, err
}

// withLine returns a curve with a line in place of what lay at the line's frequencies.
func withLine(old solve.Curve, from, to SketchPoint) solve.Curve {
	if from.Hz > to.Hz {
		from, to = to, from
	}
	hz, seconds := []float64{from.Hz, to.Hz}, []float64{max(from.Seconds, 0), max(to.Seconds, 0)}
	if from.Hz == to.Hz {
		hz, seconds = hz[1:], seconds[1:]
	}
	first, _ := slices.BinarySearch(old.FreqHz, from.Hz)
	end, onPoint := slices.BinarySearch(old.FreqHz, to.Hz)
	if onPoint {
		end++
	}
	return solve.Curve{
		FreqHz:       slices.Concat(old.FreqHz[:first], hz, old.FreqHz[end:]),
		DelaySeconds: slices.Concat(old.DelaySeconds[:first], seconds, old.DelaySeconds[end:]),
	}
}

// withGapsFilled adds points along each long line, as a logarithmic axis shows it. The plot joins points by straight
// lines and the fit by a spline, and only between close points are those the same curve.
func withGapsFilled(c solve.Curve) (points []model.DelayPoint) {
	const widestOctaves = 1.0 / 24
	for i, hz := range c.FreqHz {
		if i > 0 && c.FreqHz[i-1] > 0 {
			from := points[len(points)-1]
			parts := math.Ceil(math.Log2(hz/from.FreqHz)/widestOctaves - 1e-6)
			for k := 1.0; k < parts; k++ {
				points = append(points, model.DelayPoint{
					FreqHz:       from.FreqHz * math.Pow(hz/from.FreqHz, k/parts),
					DelaySeconds: from.DelaySeconds + (c.DelaySeconds[i]-from.DelaySeconds)*k/parts,
				})
			}
		}
		points = append(points, model.DelayPoint{FreqHz: hz, DelaySeconds: c.DelaySeconds[i]})
	}
	return points
}
