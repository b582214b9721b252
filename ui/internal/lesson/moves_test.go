package lesson

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"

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
		by := e.Spread().Drawn(cmplx.Rect(radius, e.Design().Omega(hz))) - e.Spread().Drawn(grip.Z)
		return e.Drag(grip, 0).Move(by, edit.DragOptions{Scale: 160}) // the test lets go
	}
}

func typed(field edit.Field, value float64) move {
	return func(e *edit.Editor) error { return e.Type(0, field, fmt.Sprint(value)) }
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

func solved(e *edit.Editor, result model.Design) error {
	_, err := e.Solved(result)
	return err
}

func equalise(order int) move {
	return func(e *edit.Editor) error {
		equalizer := solve.Equalizer{Order: order, MaxRadius: solve.DefaultMaxRadius}
		result, _ := equalizer.Solve(context.Background(), e.Design().Reference, e.Design().SampleRate)
		return solved(e, result.Design)
	}
}

func align(order int) move {
	return func(e *edit.Editor) error {
		result, _ := solve.Aligner{Order: order, MaxDelaySeconds: 0.02}.Solve(context.Background(), e.Design())
		return solved(e, result.ByOrder[order].Design)
	}
}

func pade(order int) move {
	return func(e *edit.Editor) error {
		d, _ := solve.Pade(0.001, order, e.Design().SampleRate)
		return solved(e, d)
	}
}

func output(o model.Output) move   { return design(func(d *model.Design) { d.Output = o }) }
func threshold(level float64) move { return view(func(v *edit.View) { v.Threshold = level }) }
func switchOn(index int) move {
	return design(func(d *model.Design) { d.Sections[index].Bypass = false })
}

var (
	play  = sound(func(s *audio.Settings) { s.Playing = true })
	dry   = sound(func(s *audio.Settings) { s.Dry = true })
	sweep = design(func(d *model.Design) { d.Sweep.On = true })
)

// script is the moves that a task asks for. wrong holds likely mistakes, each made on a fresh step,
// and overshoot one that is made once the task is done.
type script struct {
	right     []move
	wrong     [][]move
	overshoot move
}

func middle(c Condition) float64 { return (*c.Min + *c.Max) / 2 }

// scriptFor takes lesson and step counted from 1.
func scriptFor(lesson, number int, s Step) script {
	type moves = []move
	type tries = [][]move
	switch fmt.Sprint(lesson, ".", number) {
	case "1.1", "5.1":
		return script{moves{play, dry}, tries{{dry}, {dry, play}}, nil}
	case "1.3":
		return script{moves{dragTo(false, 0.88, 6000)}, tries{{dragTo(false, 0.3, 6000)}}, dragTo(false, 0.99, 6000)}
	case "1.5":
		return script{moves{dragTo(false, 0.8, 12000)}, tries{{dragTo(false, 0.1, 12000)}}, dragTo(false, 0.8, 16000)}
	case "2.2":
		return script{moves{cursor(13000)}, tries{{dragTo(false, 0.6, 13000)}}, cursor(3000)}
	case "2.6":
		return script{
			moves{dragTo(true, 1.02, 16000)}, tries{{dragTo(false, 0.9, 16000)}, {dragTo(true, 1.34, 16000)}}, nil,
		}
	case "3.1":
		return script{moves{cursor(24000)}, tries{{cursor(12000)}}, cursor(20000)}
	case "3.2":
		return script{moves{cursor(9000)}, tries{{cursor(4000)}}, cursor(12000)}
	case "3.5":
		return script{moves{dragTo(false, 0.9, 6000)}, tries{{dragTo(false, 0.7, 6000)}}, dragTo(false, 0.98, 6000)}
	case "4.2", "4.3":
		return script{moves{cursor(1000)}, tries{{cursor(709)}}, cursor(2000)}
	case "4.4":
		return script{moves{typed(edit.Q, 10)}, tries{{typed(edit.Repeat, 10)}}, typed(edit.Q, 100)}
	case "4.5":
		hz, q := middle(s.Done[0]), middle(s.Done[1])/1000*middle(s.Done[0])*math.Pi/2
		return script{moves{typed(edit.Centre, hz), typed(edit.Q, q)}, tries{{typed(edit.Q, q)}}, typed(edit.Q, 2*q)}
	case "5.2":
		return script{moves{threshold(0.9)}, tries{{threshold(0.5)}}, threshold(1.5)}
	case "5.4":
		return script{moves{typed(edit.Centre, 1000), switchOn(0)}, tries{{threshold(0.5)}}, nil}
	case "6.1":
		return script{moves{typed(edit.Repeat, 48)}, tries{{typed(edit.Radius, 0.87)}}, typed(edit.Repeat, 480)}
	case "6.3":
		return script{moves{typed(edit.Repeat, 8)}, tries{{typed(edit.Q, 8)}}, typed(edit.Repeat, 80)}
	case "7.1":
		return script{
			moves{output(model.OutputSum)}, tries{{output(model.OutputDifference)}}, output(model.OutputSplit),
		}
	case "7.2":
		return script{moves{cursor(415)}, tries{{cursor(1000)}}, cursor(600)}
	case "7.4":
		return script{moves{sweep, play}, tries{{play}, {dry, sweep, play}}, nil}
	case "7.5":
		feedback := func(g float64) move { return design(func(d *model.Design) { d.Sweep.Feedback = g }) }
		return script{moves{feedback(0.5)}, tries{{feedback(-0.6)}}, nil}
	case "7.6":
		hz := *s.Done[0].AtHz
		return script{
			moves{typed(edit.Centre, hz)}, tries{{typed(edit.Centre, 2*hz)}},
			typed(edit.Centre, 1.3*hz),
		}
	case "8.1":
		return script{moves{output(model.OutputSplit), play}, tries{{play}, {output(model.OutputSum), play}}, nil}
	case "8.2":
		return script{moves{typed(edit.Centre, 500), play}, tries{{play}}, typed(edit.Centre, 50)}
	case "9.2":
		lift := func(hz float64) move { return func(e *edit.Editor) error { return e.DragHandle(0, hz, 0, 0) } }
		return script{moves{lift(1700)}, tries{{lift(9000)}}, lift(300)}
	case "9.3":
		return script{moves{equalise(8)}, tries{{equalise(1)}}, nil}
	case "9.4":
		return script{moves{equalise(int(*s.Done[1].Max))}, nil, equalise(5)}
	case "10.1":
		return script{moves{dragTo(false, 1.3, 3000)}, tries{{dragTo(false, 1.05, 3000)}}, nil}
	case "10.2":
		return script{moves{(*edit.Editor).ReflectInside}, tries{{func(e *edit.Editor) error {
			return e.Remove(0)
		}}}, nil}
	case "10.3":
		return script{moves{reflected(solve.MinimumPhase)}, tries{{reflected(solve.Stabilize)}}, nil}
	case "10.4":
		return script{moves{reflected(solve.Stabilize)}, nil, nil}
	case "10.6":
		// The loop's gain is 1 at 458.4 Hz, where it lags by 91.7° and the section by twice an arctangent.
		hz := 458.4 / math.Tan((88.3-middle(s.Done[0]))/2*math.Pi/180)
		return script{moves{typed(edit.Centre, hz)}, tries{{typed(edit.Centre, 3000)}}, typed(edit.Centre, 200)}
	case "11.2":
		return script{moves{view(func(v *edit.View) { v.Topology = "opamp-hp" })}, nil, nil}
	case "11.3":
		series := func(name string) move { return view(func(v *edit.View) { v.Series = name }) }
		return script{moves{series("E24")}, tries{{series("E96")}}, nil}
	case "11.4":
		return script{moves{pade(3)}, tries{{pade(1)}}, nil}
	case "12.2":
		return script{moves{typed(edit.Radius, 0.7), play}, tries{{play}}, typed(edit.Radius, 0.95)}
	case "12.3":
		return script{
			moves{play, switchOn(1), switchOn(2), switchOn(3)}, tries{{switchOn(1), switchOn(2), switchOn(3)}}, nil,
		}
	case "12.4":
		return script{
			moves{typed(edit.Centre, middle(s.Done[0])), typed(edit.Radius, middle(s.Done[1]))}, nil,
			typed(edit.Radius, 0.9),
		}
	case "13.3":
		return script{
			moves{typed(edit.Centre, 6.25)}, tries{{typed(edit.Centre, 18.75)}, {typed(edit.Angle, 6.25)}},
			typed(edit.Centre, 8),
		}
	case "13.4":
		return script{moves{align(4)}, tries{{align(0)}}, nil}
	case "13.5":
		metres := float64(s.design.Reference.Filter.Delay) / 48000 * 343
		return script{moves{typed(edit.Q, metres)}, tries{{typed(edit.Centre, metres)}}, typed(edit.Q, 2*metres)}
	}
	if s.goal == nil {
		return script{}
	}
	r, hz := s.goal.Sections[0].Radius(), s.goal.Hz(s.goal.Sections[0].Angle())
	return script{
		moves{dragTo(false, r+0.01, hz+100)}, tries{{dragTo(false, r-0.2, hz)}, {dragTo(false, r, hz-2000)}},
		dragTo(false, r+0.12, hz),
	}
}
