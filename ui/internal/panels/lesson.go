package panels

import (
	"fmt"

	"fyne.io/fyne/v2/layout"

	"apzexplorer/ui/internal/command"
	"apzexplorer/ui/internal/parts"
	"apzexplorer/ui/internal/prompt"
)

// newLesson stands beside the explorer while a lesson runs.
func newLesson(env *Env) Panel {
	k := env.Kit
	title, place := k.Paragraph("", parts.Heading), k.Label("", parts.Muted)
	text := k.Paragraph("", parts.Plain)
	task := k.Paragraph("", parts.Heading)
	after := k.Paragraph("", parts.Good)
	back, next := env.Button("Back", command.StepBack), env.Button("", command.StepOn)
	box := k.Panel(parts.Column(
		parts.Beside(title, env.Button("✕", command.LeaveLesson).Looking(parts.Flat)),
		parts.Stretch(k.Scrolled(parts.Column(place, text, parts.Padded(0, 5, task), after))),
		parts.Row(back, env.Button("Reset", command.StepAgain), layout.NewSpacer(), next),
	))
	return Panel{Object: box, Follow: func() {
		run := env.Lesson()
		k.Show(box, run != nil)
		if run == nil {
			return
		}
		step, done := run.Step(), run.Done(env.currentTrace())
		title.Set(run.Title, parts.Heading)
		place.Set(fmt.Sprintf("Step %d of %d", run.Index+1, len(run.Steps)), parts.Muted)
		text.Set(step.Text, parts.Plain)
		task.Set(prompt.Either(step.Task == "", "", prompt.Either(done, "☑ ", "☐ ")+step.Task), parts.Heading)
		after.Set(prompt.Either(done, step.After, ""), parts.Good)
		back.SetEnabled(run.Index > 0)
		next.SetText(prompt.Either(run.Index == len(run.Steps)-1, "Finish", prompt.Either(done, "Next", "Skip")))
		next.LookIf(done, parts.Primary, parts.Normal)
	}}
}
