package lesson

import (
	"math/rand/v2"
	"slices"

	"apzexplorer/audio"
	"apzexplorer/model"
	"apzexplorer/ui/internal/edit"
)

// Run is a lesson being played. The user's own work waits in it until Leave.
type Run struct {
	Lesson
	Index int
	// UserWork is the user's work, with its history.
	UserWork *edit.Work
	// Tries counts the times that a step was set up.
	Tries int

	editor *edit.Editor
	random *rand.Rand
	// variants holds the one that each step last had.
	variants []int
	attempt
}

// attempt is how the present step has gone.
type attempt struct {
	done  bool
	reply string
	// startingDesign is the design as the step set it up. It gets no reply until the learner changes it.
	startingDesign model.Design
	pastEvents     pastEvents
	// streak counts the mystery sounds that were told rightly, and mysteryIsDry is the present one.
	streak                     int
	mysteryIsDry, mysteryHeard bool
}

// Start puts the user's work aside and sets up the first step.
func Start(l Lesson, e *edit.Editor) *Run {
	r := &Run{Lesson: l, editor: e, random: rand.New(rand.NewPCG(rand.Uint64(), 0))}
	for _, variants := range l.Steps {
		r.variants = append(r.variants, r.random.IntN(len(variants)))
	}
	r.UserWork = r.enter(0)
	return r
}

// Step is the present step.
func (r *Run) Step() Step { return r.Steps[r.Index][r.variants[r.Index]] }

// GoToStep sets up a step afresh. A step with variants gets another one each time, except when the learner
// resets it before it is done.
func (r *Run) GoToStep(index int) {
	index = max(0, min(index, len(r.Steps)-1))
	if n := len(r.Steps[index]); n > 1 && (index != r.Index || r.done) {
		r.variants[index] = (r.variants[index] + 1 + r.random.IntN(n-1)) % n
	}
	r.enter(index)
}

func (r *Run) enter(index int) *edit.Work {
	r.Index = index
	r.Tries++
	step, d, sound := r.Step(), r.editor.Design(), edit.DefaultSound()
	if step.design != nil {
		d = *step.design
	}
	sound.Dry = step.Sound.Dry
	if step.Sound.Source != "" {
		sound.Source = audio.Source{Name: step.Sound.Source, FreqHz: step.Sound.FreqHz}
	}
	r.attempt = attempt{startingDesign: d, done: step.Task == "", mysteryIsDry: r.random.IntN(2) == 0}
	return r.editor.StartExercise(d, step.view, sound)
}

// Done reports whether the task is done.
func (r *Run) Done() bool { return r.done }

// Reply answers the learner's last mistake, or is empty.
func (r *Run) Reply() string { return r.reply }

// Judge looks at the editor after a change. trace is the Time tab's present preview, or nil.
// Nothing is judged during a drag or a held key, and a task that is undone again loses its tick.
// A lesson of version 1 has another rule: the conditions may hold at any moment, and the tick stays.
func (r *Run) Judge(trace *audio.Trace) {
	e, step := r.editor, r.Step()
	r.pastEvents.record(e)
	holds := func(conditions []Condition) bool {
		return !slices.ContainsFunc(conditions, func(c Condition) bool { return !c.holds(e, trace, r.pastEvents) })
	}
	switch {
	case r.version == 1:
		r.done = r.done || holds(step.Done)
		r.pastEvents = pastEvents{}
	case e.InGesture() || step.IsQuestion():
	case step.goal != nil:
		r.reply = matchMistake(e.Design(), step.view.Goal)
		r.done = r.reply == ""
		if e.Design().Equal(r.startingDesign) {
			r.reply = ""
		}
	default:
		r.done, r.reply = holds(step.Done), ""
		if i := slices.IndexFunc(step.Wrong, func(m Mistake) bool { return holds(m.When) }); i >= 0 && !r.done {
			r.reply = step.Wrong[i].Reply
		}
	}
}

// Leave brings the user's own work back.
func (r *Run) Leave() { r.editor.Resume(r.UserWork) }
