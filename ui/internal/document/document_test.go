package document

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"apzexplorer/assets"
	"apzexplorer/model"
	"apzexplorer/ui/internal/edit"
	"apzexplorer/ui/internal/lesson"
	"apzexplorer/ui/internal/prompt"
	"apzexplorer/ui/internal/saved"
)

// script is a user whose answers come from a function. It answers at once.
type script struct {
	choose func(title string, options []string) (index int) // −1 dismisses
	paths  []string
	said   func(message string)
}

func (s *script) Ask(title, _ string, answers ...prompt.Answer) {
	var texts []string
	for _, answer := range answers {
		texts = append(texts, answer.Text)
	}
	if i := s.choose(title, texts); i >= 0 && answers[i].Action != nil {
		answers[i].Action()
	}
}

func (s *script) Pick(request prompt.File, chosen func(string)) {
	if i := s.choose(request.Title, s.paths); i >= 0 {
		chosen(s.paths[i])
	}
}

func (s *script) Wait(title string, task prompt.Task) {
	then, err := task(context.Background(), func(float64) {})
	if err == nil && s.choose(title, []string{"wait", "wait", "wait"}) >= 0 {
		then()
	}
}

func (s *script) Say(message string) { s.said(message) }
func (s *script) Note(...string)     {}

type desk struct {
	*testing.T
	*Document
	script *script
	dir    string
}

func newDesk(t *testing.T, dir string) desk {
	user := &script{said: func(string) {}, choose: func(_ string, options []string) int { return len(options) - 1 }}
	recovery := saved.NewRecovery(filepath.Join(dir, "config"), time.Hour, func(err error) { t.Error(err) })
	return desk{t, New(edit.New(model.New(48000), ""), user, recovery), user, dir}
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
	d.recovery.Flush()
	kept, _ := filepath.Glob(filepath.Join(d.dir, "config", "*.json"))
	if len(kept) != 1 || !onDisk(kept[0]).Equal(work) {
		t.Fatalf("recovery holds %q", kept)
	}

	// A copy with no lock stands for what a crash leaves.
	later := newDesk(t, t.TempDir())
	if err := os.CopyFS(filepath.Join(later.dir, "config"), os.DirFS(filepath.Join(d.dir, "config"))); err != nil {
		t.Fatal(err)
	}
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

// walker acts at random, and keeps its own account of what the user would hate to lose.
type walker struct {
	desk
	*rand.Rand
	lessons []lesson.Lesson
	// precious holds the latest state of each piece of work that has been neither saved nor given up.
	precious []model.Design
	serial   int
	mayDrop  bool // the user has said "Don't save" during this action
	left     bool
	log      []string
}

func (w *walker) choose(title string, options []string) int {
	i := w.IntN(len(options)+1) - 1
	w.log = append(w.log, fmt.Sprintf("%s → %d", title, i))
	w.mayDrop = w.mayDrop || i >= 0 && options[i] == "Don't save"
	return i
}

func (w *walker) forget(d model.Design) { w.precious = slices.DeleteFunc(w.precious, d.Equal) }

func (w *walker) said(message string) {
	if path, isSave := strings.CutPrefix(message, "Saved "); isSave {
		w.forget(onDisk(path))
	}
}

// pole is one that no design has had before.
func (w *walker) pole() float64 {
	w.serial++
	return float64(w.serial) / 1024
}

func (w *walker) edit() {
	before := w.editor.Design()
	_ = w.editor.Add(model.Real, complex(w.pole(), 0))
	if w.Lesson() == nil {
		w.forget(before)
		w.precious = append(w.precious, w.editor.Design())
	}
}

func (w *walker) undo() {
	if w.Lesson() == nil && w.editor.CanUndo() {
		w.forget(w.editor.Design()) // on purpose
	}
	w.editor.Undo()
}

func (w *walker) redo() {
	before := w.editor.Doc()
	w.editor.Redo()
	if w.Lesson() == nil && w.editor.IsPresent(before) && !before.Design.Equal(w.editor.Design()) {
		w.forget(before.Design) // it lives on in what was redone
	}
}

func (w *walker) paste() {
	before := w.editor.Design()
	w.Paste(fmt.Sprintf(`{"version": 1, "sample_rate": 48000, "sections": [{"kind": "real", "re": %g}]}`, w.pole()))
	if !before.Equal(w.editor.Design()) {
		w.precious = append(w.precious, w.editor.Design())
	}
}

func (w *walker) save(save func()) {
	wanted, written := w.editor.Design(), ""
	w.script.said = func(message string) {
		w.said(message)
		written, _ = strings.CutPrefix(message, "Saved ")
	}
	save()
	w.script.said = w.said
	if written != "" && (!onDisk(written).Equal(wanted) || w.editor.Unsaved()) {
		w.fail("the save is not on disk")
	}
}

func (w *walker) fail(what string) {
	w.Fatalf("%s, after:\n%s", what, strings.Join(w.log[max(0, len(w.log)-25):], "\n"))
}

func (w *walker) step() {
	actions := []struct {
		name string
		do   func()
	}{
		{"edit", w.edit}, {"edit", w.edit}, {"undo", w.undo}, {"undo", w.undo}, {"redo", w.redo},
		{"paste", w.paste}, {"new", w.New},
		{"save", func() { w.save(w.Save) }}, {"save as", func() { w.save(w.SaveAs) }},
		{"open", func() { w.PickAndOpen("Open") }}, {"open", func() { w.PickAndOpen("Open") }},
		{"preset", func() { w.TryPreset(assets.Presets()[w.IntN(3)]) }},
		{"reference", func() { w.ImportReference([]byte("nothing that can be read"), "junk") }},
		{"lesson", func() { w.StartLesson(w.lessons[w.IntN(len(w.lessons))]) }},
		{"step", func() { w.StepLesson(w.IntN(3) - 1) }}, {"leave", w.LeaveLesson},
		{"quit", func() { w.Quit(func() { w.left = true }) }},
	}
	action := actions[w.IntN(len(actions))]
	w.log = append(w.log, action.name)
	w.mayDrop = false
	action.do()

	var protected []model.Design
	for _, doc := range w.Own().AtRisk() {
		protected = append(protected, doc.Design)
	}
	for _, d := range slices.Clone(w.precious) {
		if w.left || !slices.ContainsFunc(protected, d.Equal) {
			if !w.mayDrop {
				w.fail("unsaved work went without a question")
			}
			w.forget(d)
		}
	}
	if own := w.Own(); own.Path() != "" && !own.Unsaved() && !onDisk(own.Path()).Equal(own.Design()) {
		w.fail("the design is marked as saved, and its file holds another")
	}
}

func TestRandomWalkLosesNothing(t *testing.T) {
	lessons, _ := lesson.BuiltIn()
	for seed := range uint64(150) {
		w := &walker{desk: newDesk(t, t.TempDir()), Rand: rand.New(rand.NewPCG(seed, 2)), lessons: lessons}
		w.script.choose, w.script.said = w.choose, w.said
		for _, name := range []string{"a.apz.json", "b.apz.json", "no such folder/c.apz.json"} {
			w.script.paths = append(w.script.paths, filepath.Join(w.dir, name))
		}
		for i := 0; i < 150 && !w.left; i++ {
			w.step()
		}
	}
}
