package lesson

import (
	"context"
	"maps"
	"math/cmplx"
	"os"
	"slices"
	"strings"
	"testing"

	"apzexplorer/audio"
	"apzexplorer/model"
	"apzexplorer/model/solve"
	"apzexplorer/plotview"
	"apzexplorer/ui/internal/edit"
)

type move func(e *edit.Editor) error

func dragTo(zero bool, radius, hz float64) move {
	return func(e *edit.Editor) error {
		grip := plotview.Grip{Zero: zero, Z: e.Design().Sections[0].Pole}
		if zero {
			grip.Z = model.Mirror(grip.Z)
		}
		defer e.EndGesture()
		return e.Drag(grip, 0).Move(cmplx.Rect(radius, e.Design().Omega(hz))-grip.Z, edit.Grasp{Scale: 160})
	}
}

func typed(field edit.Field, text string) move {
	return func(e *edit.Editor) error { return e.Type(0, field, text) }
}

func view(change func(*edit.View)) move {
	return func(e *edit.Editor) error {
		e.ChangeView(change)
		return nil
	}
}

func sound(change func(*audio.Settings)) move {
	return func(e *edit.Editor) error {
		e.ChangeSound(change)
		return nil
	}
}

func cursor(hz float64) move { return view(func(v *edit.View) { v.CursorHz = hz }) }

func design(change func(d *model.Design)) move {
	return func(e *edit.Editor) error { return e.Change(change) }
}

func reflected(solver func(*model.Reference) (solve.Reflection, error)) move {
	return func(e *edit.Editor) error {
		_, err := e.Reflect(solver)
		return err
	}
}

func equalise(e *edit.Editor) error {
	result, _ := solve.Equalizer{Order: 8, MaxRadius: solve.DefaultMaxRadius}.Solve(context.Background(),
		e.Design().Reference, e.Design().SampleRate)
	return e.Solved(result.Design)
}

func pade(e *edit.Editor) error {
	d, _ := solve.Pade(0.001, 3, e.Design().SampleRate)
	return e.Solved(d)
}

var play = sound(func(s *audio.Settings) { s.Playing = true })

// solutions holds, for each step of each lesson, the moves that its task asks for.
var solutions = [][][]move{
	{
		{dragTo(false, 0.9, 8000)}, {dragTo(false, 0.7, -8000)}, {(*edit.Editor).AddConjugates},
		{dragTo(false, 0.4, 6000)},
	},
	{{cursor(13000)}, {typed(edit.Radius, "0.5")}, {dragTo(true, 1.1, 6000)}},
	{{cursor(24000)}, {func(e *edit.Editor) error {
		return e.AddClear(model.Pair)
	}}, {cursor(1000)}, {cursor(1000)}, {typed(edit.Q, "10")}},
	{
		{play, sound(func(s *audio.Settings) { s.Dry = true })},
		{view(func(v *edit.View) { v.Threshold = 0.9 })},
		{design(func(d *model.Design) { d.Sections[0].Bypass = false })},
	},
	{{typed(edit.Repeat, "48")}, {cursor(500)}, {typed(edit.Repeat, "8")}, {play}},
	{
		{design(func(d *model.Design) { d.Output = model.OutputSum })},
		{cursor(415)},
		{typed(edit.Repeat, "8")},
		{design(func(d *model.Design) { d.Sweep.On = true }), play},
		{design(func(d *model.Design) { d.Sweep.Feedback = 0.5 })},
	},
	{
		{design(func(d *model.Design) { d.Output = model.OutputSplit }), play},
		{typed(edit.Centre, "500 Hz")},
		{design(func(d *model.Design) { d.Sections[1].Bypass = false })},
	},
	{{cursor(1900)}, {func(e *edit.Editor) error { return e.Lift(0, 1700, 0, 0) }}, {equalise}},
	{
		{dragTo(false, 1.3, 3000)}, {(*edit.Editor).ReflectInside}, {reflected(solve.MinimumPhase)},
		{reflected(solve.Stabilize)}, {typed(edit.Centre, "600")},
	},
	{
		{typed(edit.Centre, "2 kHz")},
		{view(func(v *edit.View) { v.Topology = "opamp-hp" })},
		{view(func(v *edit.View) { v.Series = "E24" })},
		{pade},
	},
}

func done(r *Run) bool {
	trace, err := audio.Preview(r.editor.Design(), r.editor.Sound().Source, 0, 1)
	if err != nil {
		return r.Done(nil)
	}
	return r.Done(&trace)
}

func TestEveryLessonPlaysToItsEnd(t *testing.T) {
	lessons, err := BuiltIn()
	if err != nil || len(lessons) != len(solutions) {
		t.Fatalf("%d lessons: %v", len(lessons), err)
	}
	for number, l := range lessons {
		t.Run(l.Title, func(t *testing.T) {
			e := edit.New(model.New(44100), "mine.apz.json")
			_ = e.Add(model.Pair, 0.5i)
			own := e.Design()
			r := Start(l, e)
			for i := range l.Steps {
				r.Go(i)
				for _, move := range solutions[number][i] {
					if done(r) || e.Sound().Playing && len(solutions[number][i]) == 1 {
						t.Errorf("step %d is done before its task is, or plays by itself", i+1)
					}
					if err := move(e); err != nil {
						t.Fatalf("step %d: %v", i+1, err)
					}
				}
				if !done(r) {
					t.Errorf("step %d is not done after its task", i+1)
				}
			}
			r.Leave()
			if !e.Design().Equal(own) || !e.Unsaved() || !e.CanUndo() || e.Path() != "mine.apz.json" {
				t.Errorf("the user's work came back as %+v", e.Doc())
			}
		})
	}
}

// The sample stands for files that teachers have written: it is never changed.
func TestVersion1OpensWhole(t *testing.T) {
	data, _ := os.ReadFile("testdata/version1.json")
	l, err := Read(append([]byte("\ufeff"), data...))
	if err != nil {
		t.Fatal(err)
	}
	e := edit.New(model.New(8000), "")
	r := Start(l, e)
	if v := e.View(); v.Ohms != 75 || !v.Axes.PositiveOnly || !v.BreakMirror || e.Sound().Source.Pitch() != 220 ||
		!e.Sound().Dry || done(r) {
		t.Errorf("%+v, %+v", v, e.Sound())
	}
	_ = e.Type(0, edit.Radius, "0.9")
	e.ShowTab(edit.TabTime)
	if !done(r) {
		t.Error("step 1 is not done")
	}
	r.Go(1)
	if !done(r) || e.Design().Sections[0].Pole != 0.9 {
		t.Errorf("step 2 has %+v", e.Design())
	}
}

func TestTheManualsExampleAndMeasures(t *testing.T) {
	page, _ := os.ReadFile("../../../docs/lessons.md")
	_, example, _ := strings.Cut(string(page), "```json")
	example, _, _ = strings.Cut(example, "```")
	if _, err := Read([]byte(example)); err != nil {
		t.Error(err)
	}
	for _, name := range slices.AppendSeq(slices.Collect(maps.Keys(numbers)), maps.Keys(words())) {
		if !strings.Contains(string(page), "`"+name+"`") {
			t.Errorf("the manual lacks the measure %s", name)
		}
	}
}

func TestATeachersPunctuationStays(t *testing.T) {
	const text = "The “mirror” – at −90°…"
	if l, err := Read([]byte(`{"version": 1, "title": "t", "steps": [{"preset": "biquad", "text": "` + text +
		`"}]}`)); err != nil || l.Steps[0].Text != text {
		t.Errorf("%+v, %v", l, err)
	}
}

func TestBrokenLessonsNameTheCause(t *testing.T) {
	data, _ := os.ReadFile("testdata/version1.json")
	for _, c := range [][3]string{
		{`"version": 1,` + "\n", `"version": 2, "novel": 0,`, "newer"},
		{`"after"`, `"afterwards"`, `step 1: unknown key "afterwards"`},
		{`"delay_ms"`, `"delay"`, `unknown measure "delay"`},
		{`"is": "time"`, `"is": "times"`, `"time"`},
		{`"re": 0.5`, `"re": 5000`, "1000"},
		{`"saw"`, `"sax"`, "sax"},
		{`"biquad"`, `"biquod"`, "step 3"},
		{`"Done.",`, `"Done."`, "line 9"},
		{`"min": 0.1`, `"min": "low"`, "min"},
	} {
		if _, err := Read([]byte(strings.Replace(string(data), c[0], c[1], 1))); err == nil ||
			!strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s: %v", c[1], err)
		}
	}
}

func FuzzRead(f *testing.F) {
	data, _ := os.ReadFile("testdata/version1.json")
	f.Add(data)
	f.Fuzz(func(t *testing.T, data []byte) {
		if l, err := Read(data); err == nil {
			e := edit.New(model.New(48000), "")
			Start(l, e).Done(nil)
			if e.Design().Validate() != nil {
				t.Fatal(e.Design().Validate())
			}
		}
	})
}
