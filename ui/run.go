// Package ui is the explorer's window. It holds the wiring, the layout and the table of commands; the rest is in the
// packages under internal. It may import any package of ours but cmd. Start reading at window.go.
package ui

import (
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"syscall"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"

	"apzexplorer/assets"
	"apzexplorer/internal/sound/soundcard"
	"apzexplorer/model"
	"apzexplorer/ui/internal/document"
	_ "apzexplorer/ui/internal/fyneenv" // for its start-up alone
	"apzexplorer/ui/internal/player"
)

// Run opens the window on a design, or on the example if that is nil, and returns when it closes.
// path is the file that the design came from, or empty.
func Run(d *model.Design, path string) error {
	if err := openDisplay(); err != nil {
		return err
	}
	if d == nil {
		example, err := document.Preset(assets.Presets()[0].Name)
		if err != nil {
			return err
		}
		d = &example
	}
	dir, err := os.UserConfigDir()
	if err != nil {
		dir = os.TempDir()
	}
	// With threads to spare, the sound never queues behind drawing and garbage collection.
	runtime.GOMAXPROCS(max(4, runtime.GOMAXPROCS(0)))
	debug.SetGCPercent(50) // most of the heap is pictures and sound, which cost nothing to scan
	keepFreedMemory()

	application := newApp()
	w := newWindow(application, *d, path, filepath.Join(dir, assets.Name), fyne.Do)
	defer w.jobs.NotifyOfPanic()
	w.kit.KeyAt = keyAt
	askForNoDepthBuffer()
	w.applyStartingSize()
	application.Lifecycle().SetOnStarted(func() {
		w.applyStartingSize() // only now is the scale known
		w.player.Open(func(source io.Reader, buffers soundcard.Buffers) player.Card {
			return soundcard.New(source, buffers)
		})
		w.welcome()
		w.document.OfferRecovery()
		go w.document.WatchFiles(w.jobs.Context(), time.Second, func() {
			w.jobs.Post(func() {
				w.document.CheckFiles()
				w.updateWidgetsSoon() // the title shows whether all is saved
			})
		})
		w.waitWhenIdle()
	})
	returned := w.watchExit()
	w.ShowAndRun()
	returned()
	w.recovery.Flush()
	w.jobs.Stop()
	return w.preferences.Save()
}

func newApp() fyne.App {
	// The ID comes last. Given at the start, it makes Fyne keep preferences of its own, which it
	// writes as the program ends, often too late, and then complains of at the next start.
	metadata := fyne.AppMetadata{
		Name: assets.Name, Version: assets.Version, Build: 2,
		Icon: fyne.NewStaticResource("icon.png", assets.Icon), Migrations: map[string]bool{"fyneDo": true},
	}
	app.SetMetadata(metadata)
	application := app.NewWithID("")
	metadata.ID = assets.ID
	app.SetMetadata(metadata)
	return application
}

// watchExit ends the program if Fyne hangs on its way out, as it now and then does. A signal ends the window
// without a question, so unsaved work is then kept for recovery. returned is to be called once ShowAndRun has returned.
func (w *window) watchExit() (returned func()) {
	const exitTimeout = 3 * time.Second
	signals, closed, done := make(chan os.Signal, 1), make(chan struct{}), make(chan struct{})
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	w.SetOnClosed(func() { close(closed) })
	go func() {
		defer signal.Stop(signals)
		select {
		case <-signals:
			w.recovery.Flush()
			w.jobs.Post(w.app.Quit)
		case <-closed:
		case <-done:
		}
		select {
		case <-done:
		case <-time.After(exitTimeout):
			w.recovery.Flush()
			w.jobs.Stop()
			os.Exit(0)
		}
	}()
	return func() { close(done) }
}
