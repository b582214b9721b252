package ui

import (
	"fmt"
	"path/filepath"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"apzexplorer/assets"
	"apzexplorer/model"
	"apzexplorer/plotview"
	"apzexplorer/ui/internal/edit"
	"apzexplorer/ui/internal/parts"
	"apzexplorer/ui/internal/saved"
)

// window ties the editor to its panels. Each panel reads the editor, and changes it only through its operations.
type window struct {
	fyne.Window
	app         fyne.App
	kit         *parts.Kit
	editor      *edit.Editor
	preferences *saved.Preferences
	recovery    *saved.Recovery
	jobs        *jobs
	sound       *sound

	plane     *planePanel
	frequency *frequencyTab
	time      *timeTab
	circuit   *circuitTab
	table     *sectionTable
	lessons   *lessonPanel
	status    *statusLine
	notice    *notice

	// followers bring the widgets up to date. They run once for all the changes of a frame.
	followers []func()
	following bool
	// generation is the editor's, as last seen.
	generation int
}

// newWindow keeps its files in dir. post runs a function on the window's goroutine, later.
func newWindow(app fyne.App, d model.Design, path, dir string, post func(func())) *window {
	if path != "" {
		path, _ = filepath.Abs(path) // on failure, Save asks for a name
	}
	w := &window{Window: app.NewWindow(assets.Name), app: app, editor: edit.New(d, path), jobs: newJobs(post), generation: -1}
	preferences, preferencesErr := saved.LoadPreferences(dir)
	w.preferences, w.editor.View.Axes = preferences, preferences.Axes
	w.recovery = saved.NewRecovery(dir, time.Second, func(err error) { post(func() { w.status.fault(err) }) })
	w.kit = &parts.Kit{Canvas: w.Canvas(), Key: w.key, Shortcut: w.shortcut, Release: func() { w.Canvas().Focus(w.plane.picture) }}
	w.chooseStyle()
	app.Settings().SetTheme(parts.Theme{Kit: w.kit})
	app.Settings().AddListener(func(fyne.Settings) { w.restyle() })

	w.status = newStatusLine(w)
	w.kit.Hint, w.kit.Fault = w.status.hint, w.status.fault
	w.sound = newSound(w)
	w.SetPadded(false)
	w.SetContent(w.build())
	w.bindKeys()
	w.SetCloseIntercept(w.quit)
	w.SetOnDropped(func(_ fyne.Position, dropped []fyne.URI) {
		if len(dropped) > 0 && !w.kit.Covered() {
			w.openAny(dropped[0].Path())
		}
	})
	w.follow(w.followFile)
	w.editor.OnChange = w.changed
	w.editor.Changed()
	w.update()
	w.kit.Release()
	if preferencesErr != nil {
		w.notice.show(parts.Sentence(preferencesErr))
	}
	if path != "" {
		preferences.Remember(path)
	}
	return w
}

func (w *window) build() fyne.CanvasObject {
	w.plane, w.table, w.lessons, w.notice = newPlanePanel(w), newSectionTable(w), newLessonPanel(w), newNotice(w)
	w.frequency, w.time, w.circuit = newFrequencyTab(w), newTimeTab(w), newCircuitTab(w)
	sections := newSectionPanel(w)
	// Banners go above the plots alone: the z-plane must not move under a drag that brings one up.
	plots := parts.Column(newBanner(w), w.notice.box, parts.Stretch(newTabs(w)))
	middle := parts.Arranged(fyne.NewSize(860, 380), func(size fyne.Size) {
		zoom, side := w.kit.Zoom(), float32(0)
		if w.lessons.box.Visible() {
			side = float32(int(min(300*zoom, 0.205*zoom*size.Width))) + parts.Gap
		}
		left := float32(int(max(min(470*zoom, 0.445*(size.Width-side)), 0.38*(size.Width-side))))
		table := float32(int(max(min(172*zoom, size.Height*0.42), size.Height*0.31)))
		if side > 0 { // a lesson has few sections, and needs a large plane
			table = min(table, float32(int(104*zoom))+32)
		}
		parts.Put(w.plane.box, 0, 0, left, size.Height-table-parts.Gap)
		parts.Put(sections, 0, size.Height-table, left, table)
		parts.Put(plots, left+12, 0, size.Width-side-left-12, size.Height)
		parts.Put(w.lessons.box, size.Width-side+parts.Gap, 0, max(0, side-parts.Gap), size.Height)
	}, w.plane.box, sections, plots, w.lessons.box)
	content := parts.Padded(12, 9, parts.Column(newToolbar(w), parts.Stretch(middle), newTransport(w), w.status.box))
	return container.NewStack(content)
}

func (w *window) follow(follower func()) { w.followers = append(w.followers, follower) }

// changed sends a change to the sound and the figures at once. The widgets follow after the frame's other events.
func (w *window) changed() {
	w.sound.send()
	w.redraw()
	if !w.following {
		w.following = true
		w.jobs.post(w.update)
	}
}

func (w *window) redraw() {
	for _, picture := range []*parts.Picture{w.plane.picture, w.frequency.picture, w.time.picture, w.circuit.picture} {
		picture.Refresh()
	}
}

func (w *window) update() {
	w.following = false
	if w.generation != w.editor.Generation { // another design: the old zoom and messages mean nothing to it
		w.generation = w.editor.Generation
		w.plane.fit()
		w.frequency.figure.Fit()
		w.table.stopEditing()
		w.time.zoom = 1
		w.redraw()
	}
	for _, follower := range w.followers {
		follower()
	}
	w.kit.Settle()
}

// scene is the editor's, with the sweep's present shift and the pointer's frequency.
func (w *window) scene() plotview.Scene {
	scene := w.editor.Scene()
	scene.Design = scene.Design.Shifted(w.sound.octaves)
	if w.frequency.hovering && w.editor.View.Tab == edit.TabFrequency {
		scene.CursorHz = w.frequency.hoverHz
	}
	return scene
}

// hold keeps the axes still while something moves.
func (w *window) hold() plotview.Hold {
	switch {
	case w.plane.drag != nil || w.frequency.section >= 0 || w.editor.View.Loose != nil:
		return plotview.Frozen
	case w.sound.octaves != 0:
		return plotview.Growing
	}
	return plotview.Free
}

// ownWork is the user's editor, which a lesson has put aside.
func (w *window) ownWork() *edit.Editor {
	if w.lessons.run != nil {
		return w.lessons.run.Own
	}
	return w.editor
}

func (w *window) followFile() {
	own, title := w.ownWork(), assets.Name
	var work *saved.Work
	if own.Path() != "" {
		title = filepath.Base(own.Path()) + " – " + title
	}
	if own.Unsaved() {
		work, title = &saved.Work{Design: own.Design, From: own.Path()}, "• "+title
	}
	w.recovery.Keep(work)
	if title != w.Title() {
		w.SetTitle(title)
	}
}

func (w *window) chooseStyle() {
	system := w.app.Settings().ThemeVariant() != theme.VariantLight
	w.kit.Style = plotview.Style{Dark: w.preferences.Theme == "dark" || w.preferences.Theme != "light" && system, Bold: w.preferences.Presentation}
}

func (w *window) restyle() {
	before := w.kit.Style
	w.chooseStyle()
	if w.kit.Style != before {
		w.app.Settings().SetTheme(parts.Theme{Kit: w.kit})
		w.kit.Invalidate()
		w.editor.Changed()
	}
}

func (w *window) keepPreferences() error {
	if size := w.Canvas().Size(); !w.FullScreen() {
		w.preferences.Width, w.preferences.Height = size.Width, size.Height
	}
	w.preferences.Axes = w.ownWork().View.Axes
	if err := w.preferences.Save(); err != nil {
		return fmt.Errorf("the preferences were not kept: %w", err)
	}
	return nil
}

// try shows why an operation was refused, if it was.
func (w *window) try(err error) {
	if err != nil {
		w.status.fault(err)
	}
}

func (w *window) quit() {
	w.lessons.leave()
	w.settleUnsaved(func() {
		w.recovery.Close()
		w.sound.fadeOut(w.Close)
	})
}
