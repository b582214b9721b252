package edit

import (
	"math"
	"testing"

	"apzexplorer/model"
)

func TestAStrokeAndItsFitAreOneStep(t *testing.T) {
	empty := model.New(48000)
	e := New(empty, "")
	e.BeginGesture()
	if err := e.StrokeTarget(SketchPoint{Hz: 1600, Seconds: 0.005}, SketchPoint{Hz: 100, Seconds: 0.001}); err != nil {
		t.Fatal(err)
	}
	e.EndGesture()
	fitTo := func(pole complex128, joinsStroke bool) model.Design {
		if _, err := e.FittedToTarget(model.New(48000, model.NewSection(model.Real, pole)), joinsStroke); err != nil {
			t.Fatal(err)
		}
		return e.Design()
	}
	fitted := fitTo(0.5, true)
	// Four octaves at 24 points each, along what a logarithmic axis shows as straight.
	if curve := fitted.TargetCurve; len(curve) != 97 || math.Abs(curve[48].FreqHz-400) > 1e-9 ||
		math.Abs(curve[48].DelaySeconds-0.003) > 1e-15 {
		t.Fatalf("the curve is %v", curve)
	}
	fitTo(0.6, false) // as when another order is typed
	for i, want := range []model.Design{fitted, empty} {
		if e.Undo(); !e.Design().Equal(want) {
			t.Errorf("undo %d gives %+v", i+1, e.Design().Sections)
		}
	}
	if e.Redo(); !e.Design().Equal(fitted) {
		t.Error("redo does not bring the curve and its fit back")
	}
}
