package panels

import (
	"time"

	"apzexplorer/model"
	"apzexplorer/plotview"
	"apzexplorer/ui/internal/edit"
)

// stage is what the figures share of the passing moment. None of it is an edit.
type stage struct {
	// octaves is the sweep's shift as drawn.
	octaves float64
	// held is set while a marker or a handle is being dragged.
	held bool
	// The cursor follows the pointer for a look, and goes back to where it was last put.
	hovering bool
	hoverHz  float64
	// design is as it was at editedAt. editingFast is set while edits follow one another, as those of a held key do.
	design      model.Design
	editedAt    time.Time
	editingFast bool
}

// shift is the sweep's, as the figures show it.
func (env *Env) shift() float64 {
	if !env.Editor.Sound().Playing || !env.Editor.Design().Sweep.On {
		env.stage.octaves = 0
	}
	return env.stage.octaves
}

// followSweep leaves the picture still while something on it is held.
func (env *Env) followSweep() {
	if octaves := env.Sound.Octaves(); !env.stage.held && octaves != env.stage.octaves {
		env.stage.octaves = octaves
		env.redraw()
	}
}

// scene is the editor's, with the sweep's present shift and the pointer's frequency.
func (env *Env) scene() plotview.Scene {
	scene := env.Editor.Scene()
	scene.Design = scene.Design.Shifted(env.shift())
	if env.stage.hovering && env.Editor.View().Tab == edit.TabFrequency {
		scene.CursorHz = env.stage.hoverHz
	}
	return scene
}

// editPause is how long after an edit the next one is no longer taken to be part of a run.
const editPause = 200 * time.Millisecond

// noteEdit lets the figures estimate their costly numbers during a run of edits, and work them out once it ends.
func (env *Env) noteEdit() {
	s := &env.stage
	if env.Editor.Design().Equal(s.design) {
		return
	}
	if time.Since(s.editedAt) < editPause && !s.editingFast && !s.held {
		s.editingFast = true
		env.Jobs.After(editPause, env.awaitEditPause)
	}
	s.design, s.editedAt = env.Editor.Design(), time.Now()
}

func (env *Env) awaitEditPause() {
	if left := editPause - time.Since(env.stage.editedAt); left > 0 {
		env.Jobs.After(left, env.awaitEditPause)
		return
	}
	env.stage.editingFast = false
	env.redraw()
}

// hold keeps the axes still while something moves.
func (env *Env) hold() plotview.Hold {
	switch {
	case env.stage.held || env.Editor.View().Loose != nil:
		return plotview.Frozen
	case env.shift() != 0:
		return plotview.Growing
	case env.stage.editingFast:
		return plotview.Changing
	}
	return plotview.Free
}

// isLecture reports whether a lesson runs in presentation mode, where only what it speaks of has room.
func (env *Env) isLecture() bool { return env.Kit.Style.Bold && env.Lesson() != nil }
