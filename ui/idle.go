package ui

import (
	"time"

	"github.com/go-gl/glfw/v3.3/glfw"

	"apzexplorer/ui/internal/parts"
)

const (
	// awakeTime is longer than any animation that an event can start.
	awakeTime       = 2 * time.Second
	longestIdleWait = 250 * time.Millisecond
	// frameTime is a little over Fyne's tick, so that it draws once between two waits.
	frameTime = 20 * time.Millisecond
)

// waitWhenIdle makes the window's goroutine wait for an event while nothing is going on. Fyne polls
// sixty times a second instead, which costs 3% of a core where waking is slow. An event ends the wait at once.
func (w *window) waitWhenIdle() {
	_, typing := w.Canvas().Focused().(*parts.Entry) // its cursor blinks
	next := awakeTime
	busy := typing || w.kit.HasDialogOrMenu() || w.player.Settings().Playing || w.panels.Busy()
	if !busy && !w.jobs.PostedSinceLastCheck() {
		start := time.Now()
		glfw.WaitEventsTimeout(longestIdleWait.Seconds())
		if time.Since(start) >= longestIdleWait {
			next = frameTime
		}
	}
	if !w.editor.InGesture() && !w.player.Settings().Playing {
		w.savePreferences() // as they change, so that even a crash does not lose them
	}
	time.AfterFunc(next, func() { w.jobs.PostWithoutWaking(w.waitWhenIdle) })
}
