package edit

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"apzexplorer/model"
	"apzexplorer/model/solve"
	"apzexplorer/plotview"
)

func editor(kind model.Kind, pole complex128) *Editor {
	return New(model.New(48000, model.NewSection(kind, pole)), "")
}

func (e *Editor) first() model.Section { return e.doc.Design.Sections[0] }

func TestDrags(t *testing.T) {
	const pole = 0.3 + 0.4i
	for name, c := range map[string]struct {
		grip    plotview.Grip
		by      complex128
		options DragOptions
		want    complex128
	}{
		"pole":            {plotview.Grip{Z: pole}, 0.1, DragOptions{}, 0.4 + 0.4i},
		"conjugate":       {plotview.Grip{Conjugate: true, Z: 0.3 - 0.4i}, -0.1i, DragOptions{}, 0.3 + 0.5i},
		"across the axis": {plotview.Grip{Z: pole}, -0.6i, DragOptions{}, 0.3 + 0.2i},
		"zero":            {plotview.Grip{Zero: true, Z: 1.2 + 1.6i}, -1.2, DragOptions{}, 0.625i},
		"fine":            {plotview.Grip{Z: pole}, 0.1, DragOptions{Fine: true}, 0.31 + 0.4i},
		"radius kept":     {plotview.Grip{Z: pole}, -0.3, DragOptions{KeepRadius: true}, 0.5i},
		"angle kept":      {plotview.Grip{Z: pole}, 0.25i, DragOptions{KeepAngle: true}, 0.42 + 0.56i},
		"held inside":     {plotview.Grip{Z: pole}, 0.8 - 0.4i, DragOptions{}, 0.995},
		"pushed across":   {plotview.Grip{Z: pole}, 1 - 0.4i, DragOptions{}, 1.3},
		"zero held":       {plotview.Grip{Zero: true, Z: 1.2 + 1.6i}, -0.3 - 1.6i, DragOptions{}, 1 / 1.005},
		"far out":         {plotview.Grip{Z: pole}, 9 - 0.4i, DragOptions{}, 2},
	} {
		e := editor(model.Pair, pole)
		c.options.Scale = 160
		if err := e.Drag(c.grip, 0).Move(c.by, c.options); err != nil || cmplx.Abs(e.first().Pole-c.want) > 1e-9 {
			t.Errorf("%s: %v, want %v (%v)", name, e.first().Pole, c.want, err)
		}
	}
}

func TestADragInASweepKeepsThePoleUnderThePointer(t *testing.T) {
	e := editor(model.Pair, 0.6+0.3i)
	shown := e.doc.Design.Shifted(1).Sections[0].Pole
	_ = e.Drag(plotview.Grip{Z: shown}, 1).Move(0.1, DragOptions{Scale: 160})
	if got := e.doc.Design.Shifted(1).Sections[0].Pole; cmplx.Abs(got-shown-0.1) > 1e-12 {
		t.Errorf("it is drawn at %v, from %v", got, shown)
	}
}

func TestOneStepAGesture(t *testing.T) {
	e := editor(model.Real, 0.1)
	drag := e.Drag(plotview.Grip{Z: 0.1}, 0)
	for range 5 {
		_ = drag.Move(0.1, DragOptions{Scale: 160})
	}
	e.EndGesture()
	moved := e.first()
	_ = e.Drag(plotview.Grip{Z: moved.Pole}, 0).Move(-1, DragOptions{Scale: 160})
	e.CancelGesture()
	e.Undo()
	if e.first().Pole != 0.1 || e.CanUndo() || e.Unsaved() {
		t.Errorf("undone to %+v", e.first())
	}
	e.Redo()
	if e.first() != moved || e.CanRedo() || !e.Unsaved() {
		t.Errorf("redone to %+v", e.first())
	}
}

func TestACancelledGestureLeavesRedo(t *testing.T) {
	e := editor(model.Real, 0.1)
	_ = e.Add(model.Real, 0.5)
	undone := e.Design()
	e.Undo()
	drag := e.Drag(plotview.Grip{Z: 0.1}, 0)
	_, _ = drag.Move(0.1, DragOptions{Scale: 160}), drag.Move(0.1, DragOptions{Scale: 160})
	e.CancelGesture()
	if e.first().Pole != 0.1 || e.CanUndo() || e.InGesture() {
		t.Errorf("cancelled to %+v", e.first())
	}
	e.Redo()
	if !e.Design().Equal(undone) {
		t.Errorf("redone to %+v", e.Design())
	}
}

func TestTypedValues(t *testing.T) {
	for _, c := range []struct {
		field       Field
		typed, want string
	}{
		{Radius, "0,5", "0.500"}, {Angle, "1k", "1000 Hz"}, {Angle, "45°", "6000 Hz"}, {Centre, "1 kHz", "1000 Hz"},
		{Q, "10", "10.0"}, {Repeat, "×4", "×4"},
		{Radius, "-1", ""}, {Radius, "1001", ""}, {Radius, "NaN", ""}, {Angle, "25k", ""}, {Centre, "0", ""},
		{Q, "0", ""}, {Repeat, "1.5", ""}, {Repeat, "1025", ""},
	} {
		e := editor(model.Pair, 0.6+0.6i)
		before := e.first()
		err := e.Type(0, c.field, c.typed)
		if c.want == "" && (err == nil || e.first() != before || e.CanUndo()) ||
			c.want != "" && c.field.Text(e.doc.Design, e.first()) != c.want {
			t.Errorf("%q gave %+v, %v", c.typed, e.first(), err)
		}
		if c.field == Centre && math.Abs(e.first().Q()-before.Q()) > 1e-9 ||
			c.field == Q && math.Abs(e.first().Centre()-before.Centre()) > 1e-9 {
			t.Errorf("%q moved the other of centre and Q", c.typed)
		}
	}
	if e := editor(model.Pair, 0.6+0.6i); e.Type(0, Q, "0.3") != nil || len(e.doc.Design.Sections) != 2 ||
		e.first().Kind != model.Real {
		t.Errorf("a low Q gave %+v", e.doc.Design.Sections)
	}
}

func TestSectionsKeepTheirColours(t *testing.T) {
	e := editor(model.Real, 0.1)
	_, _, _, _ = e.AddInFreeSpot(model.Pair), e.AddInFreeSpot(model.Pair), e.Remove(1), e.Duplicate(0)
	if !slices.Equal(e.doc.Hues, []int{0, 1, 2}) || e.doc.Design.Sections[2].Kind != model.Pair || e.doc.Selected != 1 {
		t.Errorf("%+v", e.doc)
	}
	_ = e.Remove(0)
	if !slices.Equal(e.doc.Hues, []int{1, 2}) {
		t.Errorf("%+v", e.doc.Hues)
	}
}

func TestKeysNeverCrossTheCircle(t *testing.T) {
	for _, kind := range []model.Kind{model.Real, model.Pair} {
		e := editor(kind, 0.5+0.1i)
		for range 1000 {
			_ = e.Nudge(0, 1)
		}
		if s := e.first(); s.Stability() != model.Stable || s.Radius() < 0.9999 {
			t.Errorf("%+v", s)
		}
	}
}

func TestAPresetDoesNotTakeOverTheFile(t *testing.T) {
	e := New(model.New(48000), "mine.apz.json")
	_, _ = e.Add(model.Real, 0.5), e.Start(model.New(8000))
	if e.Path() != "" || len(e.UnsavedDesigns()) != 1 {
		t.Errorf("path %q, unsaved %v", e.Path(), e.Unsaved())
	}
	e.Undo()
	if e.Path() != "mine.apz.json" || len(e.doc.Design.Sections) != 1 {
		t.Errorf("%+v", e.doc)
	}
}

func TestWhatIsNoLongerThereIsAnError(t *testing.T) {
	e := New(model.New(48000), "")
	_, reflected := e.Reflect(solve.MinimumPhase)
	for i, err := range []error{
		e.Duplicate(0), e.Remove(0), e.Remove(-1), e.Set(0, model.NewSection(model.Real, 0)), e.SetKind(0, model.Pair),
		e.Type(0, Q, "1"), e.DragHandle(0, 100, 5, 0), e.ChangeReference(func(*model.Reference) {}), reflected,
	} {
		if err == nil {
			t.Errorf("operation %d went through", i)
		}
	}
}
