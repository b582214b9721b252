package document

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"apzexplorer/assets"
	"apzexplorer/internal/text/note"
	"apzexplorer/model"
	"apzexplorer/ui/internal/edit"
	"apzexplorer/ui/internal/prompt"
	"apzexplorer/ui/internal/saved"
)

// script is a user whose answers come from a function. It answers at once.
type script struct {
	choose   func(title string, options []string) (index int) // −1 dismisses
	paths    []string
	said     func(message string)
	message  string // of the latest question
	reported []note.Note
}

func (s *script) Ask(title, message string, answers ...prompt.Answer) {
	var texts []string
	for _, answer := range answers {
		texts = append(texts, answer.Text)
	}
	s.message = message
	if i := s.choose(title, texts); i >= 0 && answers[i].Action != nil {
		answers[i].Action()
	}
}

// Pick asks before a file is replaced, as the window's picker does.
func (s *script) Pick(request prompt.File, chosen func(string)) {
	i := s.choose(request.Title, s.paths)
	if i < 0 {
		return
	}
	if _, err := os.Stat(s.paths[i]); err != nil || request.Name == "" ||
		s.choose("Replace the file?", []string{"Cancel", "Replace"}) == 1 {
		chosen(s.paths[i])
	}
}

func (s *script) Wait(title string, task prompt.Task) {
	then, err := task(context.Background(), func(float64) {})
	if err == nil && s.choose(title, []string{"wait", "wait", "wait"}) >= 0 {
		then()
	}
}

func (s *script) Say(message string)        { s.said(message) }
func (s *script) Report(notes ...note.Note) { s.reported = notes }
func (s *script) Note(...string)            {}

// desk is one run of the program, with its files in dir.
type desk struct {
	*testing.T
	*Document
	script      *script
	dir, config string
}

func newDesk(t *testing.T, dir string) desk {
	return startDesk(t, dir, t.TempDir(), edit.New(model.New(48000), ""))
}

func startDesk(t *testing.T, dir, config string, editor *edit.Editor) desk {
	user := &script{said: func(string) {}, choose: func(_ string, options []string) int { return len(options) - 1 }}
	recovery := saved.NewRecovery(config, time.Hour, func(error) {})
	t.Cleanup(recovery.Close)
	return desk{t, New(editor, user, recovery), user, dir, config}
}

// restart ends this run without a question, and starts another. A copy of the recovery folder has no locks,
// as after a crash.
func (d desk) restart(editor *edit.Editor) desk {
	config := d.TempDir()
	if !d.recovery.Flush() || os.CopyFS(config, os.DirFS(d.config)) != nil {
		d.Fatal("the recovery folder could not be written")
	}
	d.recovery.Close()
	return startDesk(d.T, d.dir, config, editor)
}

func (d desk) crash() desk { return d.restart(edit.New(model.New(48000), "")) }

// keeps reports whether the recovery folder holds a design.
func (d desk) keeps(design model.Design) bool {
	copies, _ := filepath.Glob(filepath.Join(d.config, "*.json"))
	return anyHolds(copies, design)
}

// forgetDigests makes the recovery folder like one that the last release left.
func (d desk) forgetDigests() {
	digests, _ := filepath.Glob(filepath.Join(d.config, "*.digest"))
	for _, path := range digests {
		_ = os.Remove(path)
	}
}

func anyHolds(paths []string, design model.Design) bool {
	return slices.ContainsFunc(paths, func(path string) bool { return onDisk(path).Equal(design) })
}

func onDisk(path string) model.Design {
	data, _ := os.ReadFile(path)
	d, _ := model.Decode(data)
	return d
}

func TestOpeningTheSameFileAndSavingKeepsTheSave(t *testing.T) {
	d := newDesk(t, t.TempDir())
	path := filepath.Join(d.dir, "a.apz.json")
	d.script.paths = []string{path}
	d.Save()
	_ = d.editor.Add(model.Real, 0.5)
	d.Open(path) // the default answer is Save
	d.Save()
	if len(onDisk(path).Sections) != 1 || len(d.editor.Design().Sections) != 1 || d.editor.Unsaved() {
		t.Errorf("the file has %+v, and the editor %+v", onDisk(path), d.editor.Design())
	}
}

func TestWorkUnderAPresetIsAskedAboutAndRecovered(t *testing.T) {
	d := newDesk(t, t.TempDir())
	_ = d.editor.Add(model.Real, 0.125)
	work := d.editor.Design()
	d.TryPreset(assets.Presets()[1])
	later := d.crash()
	later.OfferRecovery()
	if !later.editor.Design().Equal(work) || !later.editor.Unsaved() {
		t.Errorf("recovered %+v", later.editor.Design())
	}

	d.script.paths = []string{filepath.Join(d.dir, "a.apz.json")}
	left := false
	d.Quit(func() { left = true })
	if !left || !onDisk(d.script.paths[0]).Equal(work) {
		t.Errorf("left: %v, with %+v saved", left, onDisk(d.script.paths[0]))
	}
}
