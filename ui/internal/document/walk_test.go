package document

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"apzexplorer/assets"
	"apzexplorer/model"
	"apzexplorer/ui/internal/edit"
	"apzexplorer/ui/internal/lesson"
	"apzexplorer/ui/internal/prompt"
)

var walks = flag.Uint64("walks", 60, "how many seeds the random walk tries")

// piece is one piece of work as its user thinks of it.
type piece struct {
	latest model.Design
	// ready is the preset or the empty design that it began as, which nobody would miss.
	ready model.Design
	// seen holds the contents of files that this piece was read from or saved to.
	seen map[fileContent]bool
}

type fileContent struct{ path, content string }

type step struct {
	piece  *piece
	design model.Design
}

// walker acts at random. It keeps its own history and its own account of the files, and judges the program only by
// what a user could see: the design on the screen, the questions, and the disk.
type walker struct {
	desk
	*rand.Rand
	lessons []lesson.Lesson
	log     []string
	serial  int

	steps []step
	at    int
	open  map[*piece]bool
	// exercise stands for whatever is on the screen in a lesson.
	exercise *piece
	// crashed holds the pieces that were open at a crash, and owed those of their designs that no file held.
	crashed []*piece
	owed    []model.Design
	files   map[string]string

	// The user's answers during the present action.
	mayReplace     bool
	discarded      string // the question that was answered with "Don't save"
	recoveryAnswer string
}

func (w *walker) fail(format string, args ...any) {
	w.Fatalf("%s, after:\n%s", fmt.Sprintf(format, args...), strings.Join(w.log[max(0, len(w.log)-40):], "\n"))
}

func (w *walker) choose(title string, options []string) int {
	if w.IntN(12) == 0 {
		w.changeFromOutside() // while the question is open
	}
	i, answer := w.IntN(len(options)+1)-1, "dismissed"
	if i >= 0 {
		answer = options[i]
	}
	w.log = append(w.log, "  "+title+" → "+filepath.Base(answer))
	w.mayReplace = answer == "Replace"
	if answer == "Don't save" {
		w.discarded = w.script.message
	}
	if title == "Recover your work?" {
		w.recoveryAnswer = answer
	}
	return i
}

// said checks each save.
func (w *walker) said(message string) {
	path, isSave := strings.CutPrefix(message, "Saved ")
	if !isSave {
		return
	}
	data, _ := os.ReadFile(path)
	old, existed := w.files[path]
	w.files[path] = string(data)
	allowed, written := !existed || w.mayReplace, onDisk(path)
	replaced, _ := model.Decode([]byte(old))
	w.exercise.latest = w.editor.Design()
	for _, p := range append(slices.Collect(maps.Keys(w.open)), w.exercise) {
		switch {
		case p == w.exercise && w.Lesson() == nil:
		case p.latest.Equal(written):
			allowed = allowed || p.seen[fileContent{path, old}]
			p.seen[fileContent{path, string(data)}] = true
		case p != w.steps[w.at].piece && p.latest.Equal(replaced):
			delete(w.open, p) // the user saved over it
		}
	}
	if !allowed {
		w.fail("a file that had changed was overwritten without a question")
	}
	w.mayReplace = false
}

// pole is one that no design has had before.
func (w *walker) pole() float64 {
	w.serial++
	return float64(w.serial) / 4096
}

func (w *walker) changeFromOutside() {
	path := w.script.paths[w.IntN(len(w.script.paths))]
	data, _ := model.New(48000, model.NewSection(model.Real, complex(w.pole(), 0))).Encode()
	w.log = append(w.log, "  outside: "+filepath.Base(path))
	if w.IntN(2) == 0 {
		_, _ = os.Mkdir(filepath.Dir(path), 0o700), os.WriteFile(path, data, 0o600)
		w.files[path] = string(data)
	} else {
		_ = os.RemoveAll(filepath.Dir(path)) // with its folder, so that saving there fails
		delete(w.files, path)
	}
}

func (w *walker) goTo(at int) {
	w.at = at
	now := w.steps[at]
	now.piece.latest, w.open[now.piece] = now.design, true
}

func (w *walker) addStep(p *piece, design model.Design) {
	w.steps = append(w.steps[:w.at+1], step{p, design})
	w.goTo(w.at + 1)
}

func (w *walker) addPiece(design model.Design) *piece {
	p := &piece{seen: map[fileContent]bool{}}
	w.addStep(p, design)
	return p
}

func (w *walker) edit() {
	if w.editor.Add(model.Real, complex(w.pole(), 0)) == nil && w.Lesson() == nil {
		w.addStep(w.steps[w.at].piece, w.editor.Design())
	}
}

func (w *walker) cancelledGesture() {
	w.editor.BeginGesture()
	for range w.IntN(3) {
		_ = w.editor.Add(model.Real, complex(w.pole(), 0))
	}
	w.editor.CancelGesture()
}

func (w *walker) undo() {
	w.editor.Undo()
	if w.Lesson() != nil || w.at == 0 {
		return
	}
	from := w.steps[w.at].piece
	for _, later := range w.steps[w.at:] {
		if later.piece == from {
			from.latest = later.design // undoing past a piece of work is not a wish to lose it
		}
	}
	w.goTo(w.at - 1)
}

func (w *walker) redo() {
	w.editor.Redo()
	if w.Lesson() == nil && w.at+1 < len(w.steps) {
		w.goTo(w.at + 1)
	}
}

func (w *walker) paste() {
	design := model.New(48000, model.NewSection(model.Real, complex(w.pole(), 0)))
	data, _ := design.Encode()
	w.Paste(string(data))
	w.addPiece(design)
}

func (w *walker) preset() {
	preset := assets.Presets()[w.IntN(3)]
	design, _ := Preset(preset.Name)
	w.TryPreset(preset)
	w.addPiece(design).ready = design
}

// onlyInMemory lists the open designs that the user would miss, and that no file holds.
func (w *walker) onlyInMemory() (designs []model.Design) {
	for p := range w.open {
		if !p.latest.Equal(p.ready) && !anyHolds(w.script.paths, p.latest) {
			designs = append(designs, p.latest)
		}
	}
	return designs
}

// closeAll checks that the user agreed to lose each design that is about to go.
func (w *walker) closeAll() {
	question := w.discarded
	for _, design := range w.onlyInMemory() {
		before, after, named := strings.Cut(question, fmt.Sprintf("(%d section", len(design.Sections)))
		if !named {
			w.fail("a design of %d sections was lost, and the question was %q", len(design.Sections), w.discarded)
		}
		question = before + after
	}
	clear(w.open)
}

// replaceWith runs New or Open, which the user may cancel.
func (w *walker) replaceWith(action func()) {
	before := w.UserWork().Doc()
	action()
	if w.UserWork().IsOnScreen(before) {
		return
	}
	w.closeAll()
	if path := w.editor.Path(); path == "" {
		w.addPiece(w.editor.Design()).ready = model.New(before.Design.SampleRate)
	} else {
		w.addPiece(onDisk(path)).seen[fileContent{path, w.files[path]}] = true
	}
}

func (w *walker) quit() {
	w.Quit(func() {
		w.closeAll()
		w.startAgain()
	})
}

func (w *walker) crash() {
	w.CheckFiles() // as the window does within a second
	w.crashed = slices.AppendSeq(w.crashed, maps.Keys(w.open))
	w.owed = append(w.owed, w.onlyInMemory()...)
	w.startAgain()
}

// startAgain may give a design on the command line, whose file may change before the window is up.
func (w *walker) startAgain() {
	first := &piece{seen: map[fileContent]bool{}}
	design, path := model.New(48000), w.script.paths[w.IntN(len(w.script.paths))]
	if content, exists := w.files[path]; exists && w.IntN(2) == 0 {
		design, first.seen[fileContent{path, content}] = onDisk(path), true
		w.changeFromOutside()
	} else {
		first.ready, path = design, ""
	}
	paths := w.script.paths
	w.desk = w.restart(edit.New(design, path))
	w.script.choose, w.script.said, w.script.paths = w.choose, w.said, paths
	w.steps, w.open = []step{{first, design}}, map[*piece]bool{}
	w.goTo(0)
	if w.IntN(4) == 0 {
		w.forgetDigests()
		for _, p := range w.crashed {
			clear(p.seen)
		}
	}
	w.offerRecovery()
}

func (w *walker) offerRecovery() {
	var shown []model.Design
	w.editor.OnReplace(func() { shown = append(shown, w.editor.Design()) })
	w.recoveryAnswer = ""
	w.OfferRecovery()
	for _, design := range shown {
		recovered := w.addPiece(design)
		for _, p := range w.crashed {
			if p.latest.Equal(design) {
				maps.Copy(recovered.seen, p.seen)
			}
		}
		w.owed = slices.DeleteFunc(w.owed, design.Equal)
	}
	if len(w.owed) > 0 && (w.recoveryAnswer == "" || w.recoveryAnswer == "Recover") {
		w.fail("%d designs did not come back", len(w.owed))
	}
	if w.recoveryAnswer == "Discard" {
		w.owed = nil
	}
}

func (w *walker) step() {
	actions := []struct {
		name string
		do   func()
	}{
		{"edit", w.edit}, {"edit", w.edit}, {"edit", w.edit}, {"undo", w.undo}, {"undo", w.undo}, {"undo", w.undo},
		{"redo", w.redo}, {"redo", w.redo}, {"cancelled gesture", w.cancelledGesture},
		{"paste", w.paste}, {"preset", w.preset}, {"new", func() { w.replaceWith(w.New) }},
		{"save", w.Save}, {"save", w.Save}, {"save as", w.SaveAs},
		{"open", func() { w.replaceWith(func() { w.PickAndOpen(prompt.File{Title: "Open"}) }) }},
		{"open", func() { w.replaceWith(func() { w.PickAndOpen(prompt.File{Title: "Open"}) }) }},
		{"reference", func() { w.ImportReference([]byte("nothing that can be read"), "junk") }},
		{"lesson", func() { w.StartLesson(w.lessons[w.IntN(len(w.lessons))]) }},
		{"step", func() { w.StepLesson(w.IntN(3) - 1) }}, {"leave", w.LeaveLesson},
		{"outside", w.changeFromOutside}, {"quit", w.quit}, {"crash", w.crash},
	}
	action := actions[w.IntN(len(actions))]
	w.log = append(w.log, action.name)
	w.mayReplace, w.discarded = false, ""
	action.do()

	if !w.UserWork().Design().Equal(w.steps[w.at].design) {
		w.fail("the screen shows the wrong design")
	}
	for _, path := range w.script.paths {
		if data, _ := os.ReadFile(path); string(data) != w.files[path] {
			w.fail("%s was written without a word", filepath.Base(path))
		}
	}
	for _, design := range w.owed {
		if !w.keeps(design) {
			w.fail("a design that a crash left has gone from the recovery folder")
		}
	}
}

func TestRandomWalkLosesNothing(t *testing.T) {
	lessons, _ := lesson.BuiltIn()
	for seed := range *walks {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			w := &walker{
				desk: newDesk(t, t.TempDir()), Rand: rand.New(rand.NewPCG(seed, 2)), lessons: lessons,
				files: map[string]string{}, exercise: &piece{seen: map[fileContent]bool{}},
			}
			for _, name := range []string{"a", "b", "c"} {
				_ = os.Mkdir(filepath.Join(w.dir, name), 0o700)
				w.script.paths = append(w.script.paths, filepath.Join(w.dir, name, name+designEnding))
			}
			w.startAgain()
			for range 150 {
				w.step()
			}
		})
	}
}
