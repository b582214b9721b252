package edit

import (
	"apzexplorer/audio"
	"apzexplorer/plotview"
)

// The tabs beside the z-plane.
const (
	TabFrequency = "frequency"
	TabTime      = "time"
	TabEquation  = "equation"
	TabCircuit   = "circuit"
)

// Tabs lists the tabs' names, in their order.
var Tabs = []string{TabFrequency, TabTime, TabEquation, TabCircuit}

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

// DefaultSound is the sound that the window opens with.
func DefaultSound() audio.Settings {
	const startVolumeDB = -18
	return audio.Settings{Source: audio.Source{Name: audio.Sounds()[0].Name}, VolumeDB: startVolumeDB}
}

// View returns how the design is looked at.
func (e *Editor) View() View { return e.view }

// ChangeView edits the view.
func (e *Editor) ChangeView(change func(*View)) {
	change(&e.view)
	e.changed()
}

// ShowTab chooses a tab.
func (e *Editor) ShowTab(name string) { e.ChangeView(func(v *View) { v.Tab = name }) }

// SetCursor moves the frequency that all the figures mark.
func (e *Editor) SetCursor(hz float64) { e.ChangeView(func(v *View) { v.CursorHz = hz }) }

// SetLoose pulls a zero off its mirror, or with nil lets it back.
func (e *Editor) SetLoose(loose *plotview.LooseZero) { e.ChangeView(func(v *View) { v.Loose = loose }) }

// Sound returns the sound's settings.
func (e *Editor) Sound() audio.Settings { return e.sound }

// ChangeSound edits the sound's settings.
func (e *Editor) ChangeSound(change func(*audio.Settings)) {
	change(&e.sound)
	e.changed()
}

// Scene is what the figures draw.
func (e *Editor) Scene() plotview.Scene {
	return plotview.Scene{
		Design: e.doc.Design, Hues: e.doc.Hues, Selected: e.doc.Selected,
		CursorHz: e.view.CursorHz, HasCursor: true, Loose: e.view.Loose,
	}
}

// fitView keeps the view within what the design has.
func (e *Editor) fitView() {
	const maxThreshold = 1000
	nyquist := e.doc.Design.SampleRate / 2
	e.view.CursorHz = max(-nyquist, min(e.view.CursorHz, nyquist))
	e.view.Threshold = max(-maxThreshold, min(e.view.Threshold, maxThreshold))
	if loose := e.view.Loose; loose != nil && loose.Section >= len(e.doc.Design.Sections) {
		e.view.Loose = nil
	}
}
