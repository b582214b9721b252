package edit

const historySteps = 1000

// history is a stack of steps.
type history []Doc

func (h *history) push(doc Doc) {
	*h = (*h)[max(0, len(*h)-historySteps):]
	*h = append(*h, doc)
}

func (h *history) pop() Doc {
	last := len(*h) - 1
	doc := (*h)[last]
	*h = (*h)[:last]
	return doc
}

// BeginGesture makes all changes until EndGesture one step.
func (e *Editor) BeginGesture() { e.inGesture = true }

// InGesture reports whether a gesture is under way.
func (e *Editor) InGesture() bool { return e.inGesture }

// EndGesture is harmless when no gesture is under way.
func (e *Editor) EndGesture() {
	if e.inGesture {
		e.inGesture, e.gestureMadeStep = false, false
		e.changed()
	}
}

// CancelGesture takes back what the present gesture has done, and leaves Undo and Redo as they were before it.
func (e *Editor) CancelGesture() {
	if e.gestureMadeStep {
		e.doc, e.future = e.past.pop(), e.futureBeforeStep
	}
	e.EndGesture()
}

// CanUndo reports whether there is a step to take back.
func (e *Editor) CanUndo() bool { return len(e.past) > 0 }

// CanRedo reports whether there is a step to do again.
func (e *Editor) CanRedo() bool { return len(e.future) > 0 }

// Undo takes back one step.
func (e *Editor) Undo() { e.stepBetween(&e.past, &e.future) }

// Redo does one step again.
func (e *Editor) Redo() { e.stepBetween(&e.future, &e.past) }

func (e *Editor) stepBetween(from, to *history) {
	if len(*from) > 0 {
		e.inGesture, e.gestureMadeStep = false, false
		to.push(e.doc)
		e.moveTo(from.pop())
	}
}
