// Package document opens, saves and replaces the user's work, and sees that none of it is lost.
// It asks its questions through [prompt.User], and knows no widgets.
//
// There are two ways to put another design on the screen. Opening, starting anew and quitting go through
// settle: ask, then read, then swap, then announce. A preset or an import asks nothing, since Undo brings the
// old design back; the editor keeps that design as covered, and settle asks about it in its turn.
package document

import (
	"path/filepath"
	"strings"

	"apzexplorer/assets"
	"apzexplorer/internal/read/intake"
	"apzexplorer/model"
	"apzexplorer/ui/internal/edit"
	"apzexplorer/ui/internal/lesson"
	"apzexplorer/ui/internal/prompt"
	"apzexplorer/ui/internal/saved"
)

// Document is the editor's work as a file.
type Document struct {
	// OnSound is given a sound file that was opened, and OnRecent the path of a design that was opened or saved.
	OnSound, OnRecent func(path string)
	// OnDoubt is given a file that could not be read as it is.
	OnDoubt func(intake.Doubt)
	// OnFinished is given a lesson whose last task was done.
	OnFinished func(lesson.Lesson)

	editor   *edit.Editor
	user     prompt.User
	recovery *saved.Recovery
	lesson   *lesson.Run
	// warningsOfA are those of path A's reference, which are said again when path B's is read.
	warningsOfA []string
	// swapping is set while the work is on its way into a lesson, and neither here nor there.
	swapping bool
}

// New keeps the editor's unsaved work in recovery from now on. It should be the editor's first listener,
// so that the work is safe whatever becomes of the others.
func New(editor *edit.Editor, user prompt.User, recovery *saved.Recovery) *Document {
	d := &Document{editor: editor, user: user, recovery: recovery, OnSound: func(string) {}, OnRecent: func(string) {}}
	d.OnFinished = func(lesson.Lesson) {}
	d.OnDoubt = func(doubt intake.Doubt) { prompt.Tell(user, "Cannot import "+doubt.Name, doubt.Cause) }
	editor.OnChange(d.protect)
	return d
}

// Own is the user's work: the editor's, or what a lesson has put aside.
func (d *Document) Own() *edit.Work {
	if d.lesson != nil {
		return d.lesson.Own
	}
	return &d.editor.Work
}

// Title is the window's.
func (d *Document) Title() string {
	own, title := d.Own(), assets.Name
	if own.Path() != "" {
		title = filepath.Base(own.Path()) + " – " + title
	}
	if len(own.AtRisk()) > 0 {
		title = "• " + title
	}
	return title
}

// Stem is the design's name without its ending, for naming what is made from it.
func (d *Document) Stem() string { return stem(d.editor.Path()) }

func stem(path string) string {
	if path == "" {
		return "allpass"
	}
	return strings.TrimSuffix(strings.TrimSuffix(filepath.Base(path), ".json"), ".apz")
}

// settle runs then once the user has saved or given up every design that is at risk.
// then gets those that were given up, which stay protected until it has done its part.
func (d *Document) settle(then func(givenUp []edit.Doc)) {
	d.LeaveLesson()
	atRisk := d.editor.AtRisk()
	if len(atRisk) == 0 {
		then(nil)
		return
	}
	doc, message := atRisk[0], "The design has changes that are not saved."
	if !d.editor.IsPresent(doc) {
		message = "A preset or an import took the place of " + describe(doc.Path()) + "."
	}
	if len(atRisk) > 1 {
		message += " So " + prompt.Either(len(atRisk) == 2, "has ", "have ") +
			prompt.Count(len(atRisk)-1, "earlier design") +
			", which Undo brings back."
	}
	giveUp := func() { then(atRisk) }
	save := func() { d.save(doc, func() { d.settle(then) }) }
	d.user.Ask("Save your changes?", message,
		prompt.Cancel, prompt.Answer{Text: "Don't save", Action: giveUp}, prompt.Answer{Text: "Save", Action: save})
}

func describe(path string) string {
	if path == "" {
		return "a design that was never saved"
	}
	return "unsaved changes to " + filepath.Base(path)
}

// New starts an empty design.
func (d *Document) New() {
	d.settle(func(givenUp []edit.Doc) { d.swap(model.New(d.editor.Design().SampleRate), "", givenUp) })
}

// swap takes a valid design. The editor announces it.
func (d *Document) swap(design model.Design, path string, givenUp []edit.Doc) {
	d.editor.GiveUp(givenUp)
	d.check(d.editor.Start(design, path))
}

// TryPreset covers the design with a preset.
func (d *Document) TryPreset(p assets.Preset) {
	design, err := Preset(p.Name)
	if err == nil {
		d.LeaveLesson()
		err = d.editor.Start(design, "")
	}
	if d.check(err) {
		d.user.Say("Preset: " + p.Title + ". Undo brings back what was here.")
	}
}

// Preset returns a ready-made design.
func Preset(name string) (model.Design, error) {
	data, err := assets.PresetFile(name)
	if err != nil {
		return model.Design{}, err
	}
	return model.Decode(data)
}

// check reports whether all went well, and otherwise tells the user.
func (d *Document) check(err error) bool {
	if err != nil {
		prompt.Tell(d.user, "Nothing was changed", err)
	}
	return err == nil
}

// Quit calls leave once nothing would be lost.
func (d *Document) Quit(leave func()) {
	d.settle(func([]edit.Doc) {
		d.recovery.Close()
		leave()
	})
}

// Lesson is the lesson being played, or nil.
func (d *Document) Lesson() *lesson.Run { return d.lesson }

// StartLesson puts the user's work aside.
func (d *Document) StartLesson(l lesson.Lesson) {
	d.LeaveLesson()
	d.swapping = true
	d.lesson = lesson.Start(l, d.editor)
	d.swapping = false
	d.user.Say("")
}

// StepLesson goes forwards or back, or with 0 starts the step again. Past the last one, the lesson ends.
func (d *Document) StepLesson(by int) {
	switch {
	case d.lesson == nil:
	case d.lesson.Index+by == len(d.lesson.Steps):
		run := d.lesson
		d.LeaveLesson()
		if run.Done() {
			d.OnFinished(run.Lesson)
		}
	default:
		d.lesson.Go(d.lesson.Index + by)
	}
}

// LeaveLesson brings the user's work back. It is harmless when no lesson runs.
func (d *Document) LeaveLesson() {
	if run := d.lesson; run != nil {
		d.lesson = nil
		run.Leave()
		d.user.Say("Your own work is back.")
	}
}
