package edit

import (
	"testing"

	"apzexplorer/model"
)

func TestAnEditAfterUndoEndsRedo(t *testing.T) {
	e := New(model.New(48000), "")
	_ = e.Add(model.Real, 0.1)
	e.Undo()
	_ = e.Add(model.Real, 0.2)
	e.Redo()
	if pole := e.Design().Sections[0].Pole; pole != 0.2 || e.CanRedo() {
		t.Errorf("Redo replaced the edit with a pole at %v", pole)
	}
}

func TestUndoDuringAGestureEndsIt(t *testing.T) {
	e := New(model.New(48000), "")
	_ = e.Add(model.Real, 0.1)
	before := e.Design()
	e.BeginGesture()
	_ = e.Add(model.Real, 0.2)
	e.Undo()
	e.CancelGesture()
	if !e.Design().Equal(before) || !e.CanRedo() {
		t.Errorf("Escape after Undo took back another step: %+v", e.Design().Sections)
	}
}
