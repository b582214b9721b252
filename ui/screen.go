package ui

import (
	"runtime"

	"fyne.io/fyne/v2"
	"github.com/go-gl/glfw/v3.3/glfw"
)

// applyStartingSize gives the window its remembered size or a roomy one, within the screen.
func (w *window) applyStartingSize() {
	screen, scale := fyne.Size{}, w.Canvas().Scale()
	if monitor := glfw.GetPrimaryMonitor(); monitor != nil {
		_, _, width, height := monitor.GetWorkarea()
		screen = fyne.NewSize(float32(width), float32(height))
	}
	if runtime.GOOS == "darwin" { // which counts its screens in points
		scale = 1
	}
	if size := startingSize(fyne.NewSize(w.preferences.Width, w.preferences.Height), screen,
		scale); size != w.Canvas().Size() {
		w.Resize(size)
		w.CenterOnScreen()
	}
}

// startingSize takes the screen's size in pixels, or zero if that is not known, and the pixels to a unit.
func startingSize(remembered, screen fyne.Size, scale float32) fyne.Size {
	const frameWidth, frameHeight = 4, 32 // the window manager's
	size := remembered
	if size.Width < 100 || size.Height < 100 {
		size = fyne.NewSize(1440, 900)
	}
	if screen.IsZero() {
		return size.Min(fyne.NewSize(1280, 720))
	}
	if scale <= 0 {
		scale = 1
	}
	return size.Min(fyne.NewSize(screen.Width/scale-frameWidth, screen.Height/scale-frameHeight))
}

// keyAt names the key that has a scan code on a US keyboard. GLFW numbers printable keys by their characters there.
func keyAt(scanCode int) fyne.KeyName {
	for _, char := range "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789,.-=" {
		if glfw.GetKeyScancode(glfw.Key(char)) == scanCode {
			return fyne.KeyName(char)
		}
	}
	return fyne.KeyUnknown
}

// askForNoDepthBuffer does without the depth buffer, which Fyne clears for every frame and never uses.
// With 1,024 pairs playing, a drag runs at 54 frames a second with this, and 48 without.
// It must come after Fyne has started GLFW, and before the window shows.
func askForNoDepthBuffer() {
	glfw.WindowHint(glfw.DepthBits, 0)
	glfw.WindowHint(glfw.StencilBits, 0)
}
