package document

import (
	"apzexplorer/internal/read/intake"
	"apzexplorer/internal/text/note"
	"apzexplorer/model"
	"apzexplorer/ui/internal/edit"
	"apzexplorer/ui/internal/prompt"
)

// UseReference gives a path a reference, and shows the notes on it. impulse is as [edit.ImpulseFile] gives it.
// Path A is also where a single reference goes, so if the design is a pair of loudspeakers, it asks what was meant.
func (d *Document) UseReference(path model.Path, ref *model.Reference, impulse *intake.File, notes ...note.Note) {
	show := func(changes []string, err error) {
		if !d.succeeded(err) {
			return
		}
		d.editor.ShowTab(edit.TabFrequency)
		for _, change := range changes {
			notes = append(notes, note.Note{Text: change})
		}
		d.user.Report(notes...)
	}
	design := d.editor.Design()
	if path != model.PathA || len(design.References()) < 2 {
		show(d.editor.SetReference(path, ref, impulse))
		return
	}
	answers := []prompt.Answer{prompt.Cancel}
	for _, replaced := range design.Paths() {
		answers = append(answers, prompt.Answer{
			Text:   "Replace " + loudspeakerName(design, replaced),
			Action: func() { show(d.editor.SetReference(replaced, ref, impulse)) },
		})
	}
	alone := prompt.Answer{Text: "Use it alone", Action: func() { show(d.editor.SetReferenceAlone(ref, impulse)) }}
	d.user.Ask("The design has two loudspeakers",
		"If you use the new reference alone, both loudspeakers and their sections are removed. "+
			"If it replaces one loudspeaker, the other one and all the sections stay.\nUndo brings everything back.",
		append(answers, alone)...)
}

// loudspeakerName names a path's reference briefly enough for a button. The path's letter tells like names apart.
func loudspeakerName(d model.Design, path model.Path) string {
	const runesAtEachEnd = 9
	name := []rune(d.ReferenceOf(path).Name)
	if len(name) > 2*runesAtEachEnd+1 {
		name = []rune(string(name[:runesAtEachEnd]) + "…" + string(name[len(name)-runesAtEachEnd:]))
	}
	return prompt.Either(len(name) == 0, "path", string(name)) + " (" + edit.PathLetter(path) + ")"
}
