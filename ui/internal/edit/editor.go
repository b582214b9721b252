// Package edit holds what the user has done and chosen, and the operations that change it.
// It knows no widgets: the window and the lessons both work through it.
package edit

import (
	"slices"

	"apzexplorer/audio"
	"apzexplorer/model"
	"apzexplorer/plotview"
)

// The tabs beside the z-plane.
const (
	TabFrequency = "frequency"
	TabTime      = "time"
	TabEquation  = "equation"
	TabCircuit   = "circuit"
)

// View is how the design is looked at. Undo leaves it alone.
type View struct {
	Tab         string        `json:"tab"`
	Axes        plotview.Axes `json:"axes"`
	CursorHz    float64       `json:"cursor_hz"`
	Geometry    bool          `json:"geometry"`
	BreakMirror bool          `json:"break_mirror"`
	Threshold   float64       `json:"threshold"`
	Topology    string        `json:"topology"`
	Series      string        `json:"series"`
	Farads      float64       `json:"farads"`
	Ohms        float64       `json:"ohms"`

	Loose *plotview.LooseZero `json:"-"`
}

// DefaultView is the view that the window opens with.
func DefaultView() View {
	return View{Tab: TabFrequency, CursorHz: 4200, Threshold: 0.85, Topology: "opamp-lp", Series: "exact"}
}

// Doc is one state of the work, and one step of the history.
type Doc struct {
	Design   model.Design
	Hues     []int // each section keeps its colour when others come and go
	Selected int   // −1 for none
	// Reflected holds the roots that a solver has just moved, and Filter what came of it.
	Reflected []complex128
	Filter    *model.Filter
	// Generation is the same through edits, and changes when another design takes this one's place.
	Generation int

	file *file
}

// file is shared by the steps that belong to one file, so that saving counts for all of them.
type file struct {
	path  string
	saved *model.Design // nil when closing would lose something
}

// Editor is the whole state of the explorer. Read its fields freely. Change Doc through the methods;
// after changing View or Sound, call Changed.
type Editor struct {
	Doc
	View  View
	Sound audio.Settings
	// OnChange is called after every change.
	OnChange func()

	past, future []Doc
	// During a gesture, only the first change makes a step.
	inGesture, stepped bool
	generations        int
}

const (
	historySteps  = 1000
	startVolumeDB = -18
)

// New starts on a design that has no unsaved changes. path may be empty.
func New(d model.Design, path string) *Editor {
	return &Editor{
		Doc: newDoc(d, &file{path, &d}), View: DefaultView(), OnChange: func() {},
		Sound: audio.Settings{Source: audio.Source{Name: audio.Sounds()[0].Name}, VolumeDB: startVolumeDB},
	}
}

func newDoc(d model.Design, f *file) Doc {
	doc := Doc{Design: d, Hues: make([]int, len(d.Sections)), Selected: min(0, len(d.Sections)-1), file: f}
	for i := range doc.Hues {
		doc.Hues[i] = i
	}
	return doc
}

// Changed announces a change.
func (e *Editor) Changed() {
	nyquist := e.Design.SampleRate / 2
	e.View.CursorHz = max(-nyquist, min(e.View.CursorHz, nyquist))
	if loose := e.View.Loose; loose != nil && loose.Section >= len(e.Design.Sections) {
		e.View.Loose = nil
	}
	e.OnChange()
}

// Scene is what the figures draw.
func (e *Editor) Scene() plotview.Scene {
	return plotview.Scene{Design: e.Design, Hues: e.Hues, Selected: e.Selected, CursorHz: e.View.CursorHz, HasCursor: true, Loose: e.View.Loose}
}

// Path is the file that Save writes, or empty.
func (e *Editor) Path() string { return e.file.path }

// Unsaved reports whether closing would lose work.
func (e *Editor) Unsaved() bool { return e.file.saved == nil || !e.Design.Equal(*e.file.saved) }

// MarkSaved records that the design was written to a file.
func (e *Editor) MarkSaved(path string) {
	d := e.Design
	*e.file = file{path, &d}
	e.Changed()
}

// commit makes a step of the history, unless the design is invalid or nothing changes.
func (e *Editor) commit(next Doc) error {
	if err := next.Design.Validate(); err != nil {
		return err
	}
	if next.file != e.file || next.Filter != e.Filter || !next.Design.Equal(e.Design) {
		if !e.stepped {
			e.past, e.future = append(e.past[max(0, len(e.past)-historySteps):], e.Doc), nil
		}
		e.stepped = e.inGesture
	}
	e.Doc = next
	e.Changed()
	return nil
}

// Change applies an edit that keeps the list of sections' length. It gets its own copy of the sections.
func (e *Editor) Change(edit func(d *model.Design)) error {
	next := e.Doc
	next.Design.Sections = slices.Clone(e.Design.Sections)
	edit(&next.Design)
	return e.commit(next)
}

// Start puts a design with nothing to save in place of this one, as one step. path may be empty.
func (e *Editor) Start(d model.Design, path string) error {
	return e.replace(newDoc(d, &file{path, &d}))
}

// Try is Start for a preset. It counts as unsaved if it covers unsaved work, so that closing still asks.
func (e *Editor) Try(d model.Design) error {
	if e.Unsaved() {
		return e.OpenUnsaved(d, "")
	}
	return e.Start(d, "")
}

// OpenUnsaved is Start for a design that exists nowhere else: an import, or recovered work.
func (e *Editor) OpenUnsaved(d model.Design, path string) error {
	return e.replace(newDoc(d, &file{path: path}))
}

// Solved puts a solver's result in place of the sections, in the same file.
func (e *Editor) Solved(d model.Design) error { return e.replace(newDoc(d, e.file)) }

func (e *Editor) replace(next Doc) error {
	if err := next.Design.Validate(); err != nil {
		return err
	}
	e.EndGesture()
	e.generations++
	next.Generation = e.generations
	return e.commit(next)
}

// BeginGesture makes all changes until EndGesture one step.
func (e *Editor) BeginGesture() { e.inGesture = true }

// InGesture reports whether a gesture is under way.
func (e *Editor) InGesture() bool { return e.inGesture }

// EndGesture is harmless when no gesture is under way.
func (e *Editor) EndGesture() {
	if e.inGesture {
		e.inGesture, e.stepped = false, false
		e.Changed()
	}
}

// CancelGesture takes back what the present gesture has done.
func (e *Editor) CancelGesture() {
	if e.stepped {
		e.Undo()
		e.future = nil
	}
	e.EndGesture()
}

// CanUndo reports whether there is a step to take back.
func (e *Editor) CanUndo() bool { return len(e.past) > 0 }

// CanRedo reports whether there is a step to do again.
func (e *Editor) CanRedo() bool { return len(e.future) > 0 }

// Undo takes back one step.
func (e *Editor) Undo() { e.travel(&e.past, &e.future) }

// Redo does one step again.
func (e *Editor) Redo() { e.travel(&e.future, &e.past) }

func (e *Editor) travel(from, to *[]Doc) {
	if last := len(*from) - 1; last >= 0 {
		e.inGesture, e.stepped = false, false
		*to, e.Doc, *from = append(*to, e.Doc), (*from)[last], (*from)[:last]
		e.Changed()
	}
}

// Become takes on another editor's whole state, history included, and returns the state that it had.
// The sound stops, and keeps its volume.
func (e *Editor) Become(other *Editor) *Editor {
	e.EndGesture()
	before := *e
	*e = *other
	e.OnChange, e.generations, e.Generation = before.OnChange, before.generations+1, before.generations+1
	e.Sound.Playing, e.Sound.VolumeDB = false, before.Sound.VolumeDB
	e.Changed()
	return &before
}
