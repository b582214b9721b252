// Package ui is the explorer's window.
package ui

import (
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"

	"apzexplorer/assets"
	"apzexplorer/internal/soundcard"
	"apzexplorer/model"
	_ "apzexplorer/ui/internal/fyneenv" // for its start-up alone
)

// Run opens the window on a design, or on the example if that is nil, and returns when it closes.
// path is the file that the design came from, or empty.
func Run(d *model.Design, path string) error {
	screen, err := openDisplay()
	if err != nil {
		return err
	}
	if d == nil {
		example, err := preset(assets.Presets()[0].Name)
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
	// The ID comes last. Given at the start, it makes Fyne keep preferences of its own, which it
	// writes as the program ends, often too late, and then complains of at the next start.
	metadata := fyne.AppMetadata{
		Name: assets.Name, Version: assets.Version, Build: 1,
		Icon: fyne.NewStaticResource("icon.png", assets.Icon), Migrations: map[string]bool{"fyneDo": true},
	}
	app.SetMetadata(metadata)
	application := app.NewWithID("")
	metadata.ID = assets.ID
	app.SetMetadata(metadata)
	w := newWindow(application, *d, path, filepath.Join(dir, assets.Name), fyne.Do)
	w.Resize(w.startingSize(screen))
	w.CenterOnScreen()
	application.Lifecycle().SetOnStarted(func() {
		w.sound.open(soundcard.Buffers{})
		w.offerRecovery()
		w.restWhenIdle()
	})
	w.ShowAndRun()
	// A signal ends the loop without a question, so unsaved work stays to be recovered.
	w.recovery.Flush()
	w.jobs.stop()
	return w.keepPreferences()
}

// startingSize is the remembered size or a roomy one, within a screen of that many pixels if it is known.
func (w *window) startingSize(screen fyne.Size) fyne.Size {
	size := fyne.NewSize(w.preferences.Width, w.preferences.Height)
	if size.Width < 100 || size.Height < 100 {
		size = fyne.NewSize(1440, 900)
		if screen.IsZero() {
			size = fyne.NewSize(1280, 720)
		}
	}
	if screen.IsZero() {
		return size
	}
	scale := max(w.Canvas().Scale(), 1)
	return size.Min(fyne.NewSize(screen.Width/scale, screen.Height/scale).SubtractWidthHeight(4, 32))
}

func preset(name string) (model.Design, error) {
	data, err := assets.PresetFile(name)
	if err != nil {
		return model.Design{}, err
	}
	return model.Decode(data)
}
