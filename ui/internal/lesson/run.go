package lesson

import (
	"slices"

	"apzexplorer/audio"
	"apzexplorer/ui/internal/edit"
)

// Run is a lesson being played. The user's own work waits in it until Leave.
type Run struct {
	Lesson
	Index int
	// Own is the user's work, with its history.
	Own *edit.Work

	editor *edit.Editor
	done   bool
}

// Start puts the user's work aside and sets up the first step.
func Start(l Lesson, e *edit.Editor) *Run {
	r := &Run{Lesson: l, editor: e}
	r.Own = r.enter(0)
	return r
}

// Step is the present step.
func (r *Run) Step() Step { return r.Steps[r.Index] }

// Go sets up a step afresh.
func (r *Run) Go(index int) { r.enter(max(0, min(index, len(r.Steps)-1))) }

func (r *Run) enter(index int) *edit.Work {
	step, d, sound := r.Steps[index], r.editor.Design(), edit.DefaultSound()
	if step.design != nil {
		d = *step.design
	}
	sound.Dry = step.Sound.Dry
	if step.Sound.Source != "" {
		sound.Source = audio.Source{Name: step.Sound.Source, FreqHz: step.Sound.FreqHz}
	}
	r.Index, r.done = index, false
	return r.editor.Stage(d, step.view, sound)
}

// Done reports whether the step's conditions have all held at once. It stays true after that.
// trace is the Time tab's present preview, or nil.
func (r *Run) Done(trace *audio.Trace) bool {
	r.done = r.done || !slices.ContainsFunc(r.Step().Done, func(c Condition) bool { return !c.holds(r.editor, trace) })
	return r.done
}

// Leave brings the user's own work back.
func (r *Run) Leave() { r.editor.Resume(r.Own) }
