package ui

import (
	"time"

	"github.com/go-gl/glfw/v3.3/glfw"

	"apzexplorer/ui/internal/parts"
)

const (
	// awakeTime outlasts every animation that an event can start.
	awakeTime = 2 * time.Second
	napTime   = 250 * time.Millisecond
	// frameTime is a little over Fyne's tick, so that it draws once between naps.
	frameTime = 20 * time.Millisecond
)

// restWhenIdle makes the window's goroutine wait for an event while nothing is going on. Fyne polls
// sixty times a second instead, which costs 3% of a core where waking is slow. An event ends the wait at once.
func (w *window) restWhenIdle() {
	_, typing := w.Canvas().Focused().(*parts.Entry) // its cursor blinks
	next := awakeTime
	if !typing && !w.kit.Covered() && !w.player.Settings().Playing && !w.panels.Busy() && !w.jobs.Stirred() {
		start := time.Now()
		glfw.WaitEventsTimeout(napTime.Seconds())
		if time.Since(start) >= napTime {
			next = frameTime
		}
	}
	if !w.editor.InGesture() && !w.player.Settings().Playing {
		w.keepPreferences() // as they change, so that no way of ending loses them
	}
	time.AfterFunc(next, func() { w.jobs.PostQuietly(w.restWhenIdle) })
}
