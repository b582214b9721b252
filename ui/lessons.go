package ui

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/layout"

	"apzexplorer/ui/internal/lesson"
	"apzexplorer/ui/internal/parts"
)

// lessonPanel stands beside the explorer while a lesson runs.
type lessonPanel struct {
	w   *window
	box fyne.CanvasObject
	run *lesson.Run

	title, place, text, task, after *parts.Label
	back, next                      *parts.Button
}

func newLessonPanel(w *window) *lessonPanel {
	k := w.kit
	p := &lessonPanel{
		w: w, title: k.Paragraph("", parts.Heading), place: k.Label("", parts.Muted),
		text: k.Paragraph("", parts.Plain), task: k.Paragraph("", parts.Heading), after: k.Paragraph("", parts.Good),
	}
	p.back, p.next = k.Button("Back", "The step before (Alt+Left)", func() { p.step(-1) }), k.Button("", "The next step (Alt+Right)", func() { p.step(1) })
	leave := k.Button("✕", "Leave the lesson, and get your own work back", p.leave).Looking(parts.Flat)
	p.box = k.Panel(parts.Column(
		parts.Beside(p.title, leave),
		parts.Stretch(k.Scrolled(parts.Column(p.place, p.text, parts.Padded(0, 5, p.task), p.after))),
		parts.Row(p.back, k.Button("Reset", "Set this step up again", func() { p.step(0) }), layout.NewSpacer(), p.next),
	))
	w.follow(p.follow)
	return p
}

func (p *lessonPanel) menu() (items []*fyne.MenuItem) {
	all, err := lesson.BuiltIn()
	p.w.try(err)
	for i, l := range all {
		items = append(items, parts.Item(fmt.Sprintf("%d. %s", i+1, l.Title), p.run != nil && p.run.Title == l.Title, func() { p.start(l) }))
	}
	return append(items, fyne.NewMenuItemSeparator(), fyne.NewMenuItem("Open a lesson file…", func() { p.w.pick("Open a lesson", p.w.openAny) }))
}

func (p *lessonPanel) start(l lesson.Lesson) {
	p.leave()
	p.run = lesson.Start(l, p.w.editor)
	p.w.status.clear()
	p.w.kit.Release()
}

// step goes forwards or back, or with 0 starts the step again. Past the last one, the lesson ends.
func (p *lessonPanel) step(by int) {
	switch {
	case p.run == nil:
		return
	case p.run.Index+by == len(p.run.Steps):
		p.leave()
	default:
		p.run.Go(p.run.Index + by)
	}
	p.w.kit.Release()
}

func (p *lessonPanel) leave() {
	if run := p.run; run != nil {
		p.run = nil
		run.Leave()
		p.w.status.say("Your own work is back.")
	}
}

func (p *lessonPanel) follow() {
	p.w.kit.Show(p.box, p.run != nil)
	if p.run == nil {
		return
	}
	step, done := p.run.Step(), p.run.Done(p.w.time.current())
	p.title.Set(p.run.Title, parts.Heading)
	p.place.Set(fmt.Sprintf("Step %d of %d", p.run.Index+1, len(p.run.Steps)), parts.Muted)
	p.text.Set(step.Text, parts.Plain)
	p.task.Set(either(step.Task == "", "", either(done, "☑ ", "☐ ")+step.Task), parts.Heading)
	p.after.Set(either(done, step.After, ""), parts.Good)
	p.back.SetEnabled(p.run.Index > 0)
	p.next.SetText(either(p.run.Index == len(p.run.Steps)-1, "Finish", either(done, "Next", "Skip")))
	p.next.LookIf(done, parts.Primary, parts.Normal)
}
