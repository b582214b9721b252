package lesson

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"apzexplorer/audio"
	"apzexplorer/model"
	"apzexplorer/ui/internal/edit"
)

func done(r *Run) bool {
	var shown *audio.Trace
	if r.editor.View().Tab == edit.TabTime && slices.ContainsFunc(r.Step().Done, needsTrace) {
		if trace, err := audio.Preview(r.editor.Design(), r.editor.Sound().Source, 0, 1); err == nil {
			shown = &trace
		}
	}
	r.Judge(shown)
	return r.Done()
}

func needsTrace(c Condition) bool {
	return c.Measure == "output_peak" || c.Measure == "input_crossings"
}

// learner plays one variant of one step.
type learner struct {
	*Run
	t       *testing.T
	variant int
}

func (l learner) restart() {
	l.variants[l.Index] = l.variant
	l.enter(l.Index)
}

// makes reports whether the step is done after a move, and sees that nothing is judged before the hand lets go.
func (l learner) makes(m move) bool {
	l.t.Helper()
	before := l.Done()
	if err := m(l.editor); err != nil {
		l.t.Fatal(err)
	}
	if l.editor.InGesture() && done(l.Run) != before {
		l.t.Error("it was judged during the drag")
	}
	l.editor.EndGesture()
	return done(l.Run)
}

func (l learner) follows(s script) {
	for i, mistake := range s.wrong {
		for _, m := range mistake {
			if l.makes(m) {
				l.t.Errorf("mistake %d was ticked", i+1)
			}
		}
		l.restart()
	}
	if len(s.right) == 0 {
		l.t.Fatal("the step has no script")
	}
	for i, m := range s.right {
		if l.makes(m) != (i == len(s.right)-1) {
			l.t.Errorf("after move %d of %d, done is %v: %s", i+1, len(s.right), l.Done(), l.Reply())
		}
	}
}

// errs gives a wrong answer, which must get a reply.
func (l learner) errs(answer func(), reply string) {
	l.t.Helper()
	answer()
	if done(l.Run) || l.Reply() == "" || reply != "" && l.Reply() != reply {
		l.t.Errorf("a wrong answer gave %v and %q, not %q", l.Done(), l.Reply(), reply)
	}
}

// sketches draws a triangle, as a hurried hand would.
func (l learner) sketches(peakHz, heightSamples, widthHz float64) {
	points := []edit.SketchPoint{
		{Hz: -48000}, {Hz: peakHz - widthHz}, {Hz: peakHz, Seconds: heightSamples / 48000},
		{Hz: peakHz + widthHz}, {Hz: 48000},
	}
	for i := range points[1:] {
		l.editor.Stroke(points[i], points[i+1])
	}
	l.CheckSketch()
}

func (l learner) answers(s Step) {
	switch {
	case s.Number != nil:
		for _, wrong := range s.Number.Wrong {
			l.errs(func() { l.Type(fmt.Sprintf("%.4f", wrong.Answer)) }, wrong.Reply)
		}
		l.errs(func() { l.Type("") }, "")
		l.errs(func() { l.Type("1e6") }, "That is too large.")
		l.Type(fmt.Sprintf("%.2f %s", s.Number.Answer, s.Number.Unit))
	case s.Sketch:
		pole := s.design.Sections[0]
		r, hz := pole.Radius(), s.design.Hz(pole.Angle())
		height, width := (1+r)/(1-r), (1-r)*15000
		l.errs(l.CheckSketch, "")
		l.errs(func() { l.sketches(24000-hz, height, width) }, "")
		l.errs(func() { l.sketches(hz, height/2, width) }, "")
		l.errs(func() { l.sketches(hz, 2*height, width) }, "")
		l.errs(func() { l.sketches(hz, height, width/4) }, "")
		l.errs(func() { l.sketches(hz, height, 3*width) }, "")
		l.sketches(hz+500, 1.1*height, 1.3*width)
	case s.Listen > 0:
		l.errs(func() { l.AnswerMystery(l.mysteryIsDry) }, "First play the mystery sound.")
		for _, right := range append([]bool{true, false}, slices.Repeat([]bool{true}, s.Listen)...) {
			if l.Done() {
				l.t.Error("the run of right answers was not broken")
			}
			l.PlayMystery()
			l.AnswerMystery(l.editor.View().MysteryIsDry == right)
		}
	default:
		for i, choice := range s.Choose {
			if !choice.Right {
				l.errs(func() { l.Choose(i) }, choice.Reply)
			}
		}
		l.Choose(slices.IndexFunc(s.Choose, func(c Choice) bool { return c.Right }))
	}
	if !done(l.Run) || l.editor.View().Aids.Hidden {
		l.t.Errorf("the right answer got %q", l.Reply())
	}
}

func TestEveryStepTicksForItsTaskAlone(t *testing.T) {
	lessons, err := BuiltIn()
	if err != nil {
		t.Fatal(err)
	}
	for number, lesson := range lessons {
		e := edit.New(model.New(44100), "mine.apz.json")
		_ = e.Add(model.Pair, 0.5i)
		own, r := e.Design(), Start(lesson, e)
		for index, variants := range lesson.Steps {
			for variant, step := range variants {
				t.Run(fmt.Sprintf("%d.%d/%d", number+1, index+1, variant), func(t *testing.T) {
					r.Index = index
					l, script := learner{r, t, variant}, scriptFor(number+1, index+1, step)
					l.restart()
					if done(r) || r.Reply() != "" || e.Sound().Playing || step.Hint == "" {
						t.Errorf("it starts done, scolding (%q), playing, or with no hint", r.Reply())
					}
					facts := factsOf(e, step)
					if step.IsQuestion() {
						l.answers(step)
					} else {
						l.follows(script)
					}
					checkNumbers(t, step, slices.Concat(facts, factsOf(e, step), furtherFacts(number+1, index+1, e)))
					if script.overshoot != nil && l.makes(script.overshoot) {
						t.Error("it stays ticked after an overshoot")
					}
				})
			}
		}
		if last := lesson.Steps[len(lesson.Steps)-1]; len(last) == 1 && last[0].Listen == 0 {
			t.Errorf("lesson %d ends the same way at every try", number+1)
		}
		r.Leave()
		if !e.Design().Equal(own) || !e.Unsaved() || !e.CanUndo() || e.Path() != "mine.apz.json" {
			t.Errorf("the user's work came back as %+v", e.Doc())
		}
	}
}

func TestAVariedStepNeverRepeats(t *testing.T) {
	lessons, _ := BuiltIn()
	r, last := Start(lessons[0], edit.New(model.New(48000), "")), math.NaN()
	for range 50 {
		r.GoToStep(0)
		r.GoToStep(len(r.Steps) - 1)
		now := real(r.Step().goal.Sections[0].Pole)
		if now == last {
			t.Fatal("the same task came twice running")
		}
		last = now
		r.GoToStep(r.Index)
		if real(r.Step().goal.Sections[0].Pole) != last {
			t.Fatal("Reset changed the task")
		}
	}
}
