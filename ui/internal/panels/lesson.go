package panels

import (
	"cmp"
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/layout"

	"apzexplorer/internal/text/pattern"
	"apzexplorer/model/solve"
	"apzexplorer/ui/internal/command"
	"apzexplorer/ui/internal/edit"
	"apzexplorer/ui/internal/lesson"
	"apzexplorer/ui/internal/parts"
	"apzexplorer/ui/internal/prompt"
)

const fallbackHint = "Press Reset to start this step again, or Skip to go on to the next."

// lessonPanel stands beside the explorer while a lesson runs.
type lessonPanel struct {
	*Env
	// answers holds the controls of the present question. run and try say which they were made for.
	answers *fyne.Container
	run     *lesson.Run
	try     int
	hinted  bool
}

func newLesson(env *Env) Panel {
	p, k := &lessonPanel{Env: env, answers: parts.Column()}, env.Kit
	title, place := k.Paragraph("", parts.Heading), k.Label("", parts.Muted)
	text, task := k.Paragraph("", parts.Plain), k.Paragraph("", parts.Heading)
	reply, hint := k.Paragraph("", parts.Good), k.Paragraph("", parts.Muted)
	// These stand at the top, where no bar that a step brings up can move them.
	back, next := env.Button("Back", command.PreviousStep), env.Button("", command.NextStep)
	askHint := k.Button("Hint", "Show a hint for this task", func() {
		p.hinted = true
		env.Refresh()
	})
	body, showEnd := k.ScrolledTo(parts.Column(text, parts.Padded(0, 3, task), p.answers, reply, hint))
	box := k.Panel(parts.Column(
		parts.Row(back, layout.NewSpacer(), next),
		parts.Beside(title, env.Button("✕", command.LeaveLesson).WithLook(parts.Flat)),
		parts.Stretch(body),
		parts.Row(place, layout.NewSpacer(), askHint, env.Button("Reset", command.ResetStep)),
	))
	return Panel{Object: box, Update: func() {
		run := env.Lesson()
		k.Show(box, run != nil)
		if run == nil {
			k.Highlight("")
			return
		}
		p.setUp(run)
		run.Judge(env.currentTrace())
		step, done, before := run.Step(), run.Done(), text.Text()+reply.Text()+hint.Text()
		title.Set(run.Title, parts.Heading)
		place.Set(fmt.Sprintf("%d of %d", run.Index+1, len(run.Steps)), parts.Muted)
		text.Set(withNoBreakSpaces(step.Text), parts.Plain)
		tickBox := prompt.Either(done, "☑ ", "☐ ")
		task.Set(prompt.Either(step.Task == "", "", tickBox+withNoBreakSpaces(step.Task)), parts.Heading)
		if done {
			reply.SetOrHide(withNoBreakSpaces(step.After), parts.Good)
		} else {
			reply.SetOrHide(withNoBreakSpaces(run.Reply()), parts.Warning)
		}
		hint.SetOrHide(prompt.Either(p.hinted && !done, cmp.Or(step.Hint, fallbackHint), ""), parts.Plain)
		k.Show(p.answers, !done)
		k.Show(askHint, !done)
		if step.Point == "Design" && k.Style.Bold {
			step.Point = "Menu" // which stands in for the toolbar
		}
		k.Highlight(prompt.Either(done, "", step.Point))
		back.SetEnabled(run.Index > 0)
		next.SetText(prompt.Either(!done, "Skip", prompt.Either(run.Index == len(run.Steps)-1, "Finish", "Next")))
		next.LookIf(done, parts.Primary, parts.Normal)
		if text.Text()+reply.Text()+hint.Text() != before {
			showEnd(reply.Text()+hint.Text() != "")
		}
	}}
}

var breakable = pattern.New(`\d (?:000|k?Hz|ms|dB|%|kΩ|nF)|[^ ]* [=−+×] [^ ]`)

// withNoBreakSpaces keeps a number with its unit, and an operator with its neighbours, on one line.
func withNoBreakSpaces(text string) string {
	return breakable().ReplaceAllStringFunc(text, func(match string) string {
		return strings.ReplaceAll(match, " ", "\u00a0")
	})
}

// setUp makes the controls for a step that has just begun.
func (p *lessonPanel) setUp(run *lesson.Run) {
	if run == p.run && run.Tries == p.try {
		return
	}
	p.run, p.try, p.hinted = run, run.Tries, false
	k, step := p.Kit, run.Step()
	p.answers.Objects = nil
	k.InvalidateLayout()
	k.FocusMainFigure() // the controls that go must not keep the keyboard
	for i, choice := range step.Choose {
		letter := k.Button(string(rune('A'+i%26)), "Choose this answer", func() { run.Choose(i) })
		p.answers.Add(parts.Beside(k.Paragraph(choice.Text, parts.Plain), letter))
	}
	switch {
	case step.Number != nil:
		entry := k.Entry("Type your answer, and press Enter", 7, func(typed string) error {
			run.Type(typed)
			return nil
		})
		check := k.Button("Check", "", func() { run.Type(entry.Text) })
		p.answers.Add(parts.Row(entry, k.Label(step.Number.Unit, parts.Muted), check))
	case step.Sketch:
		wipe := func() { p.Editor.ChangeView(func(v *edit.View) { v.Sketch = solve.Curve{} }) }
		p.answers.Add(parts.Row(k.Button("Check", "", run.CheckSketch), k.Button("Clear", "Erase your sketch", wipe)))
	case step.Listen > 0:
		p.answers.Add(k.Button("▶  Mystery sound", "", run.PlayMystery))
		p.answers.Add(parts.Row(k.Button("It is dry", "", func() { run.AnswerMystery(true) }),
			k.Button("It is filtered", "", func() { run.AnswerMystery(false) })))
	}
}
