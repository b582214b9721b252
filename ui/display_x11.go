//go:build linux && !wayland

package ui

// #cgo LDFLAGS: -lX11
// #include <X11/Xlib.h>
import "C"

import (
	"errors"
	"syscall"
)

// openDisplay checks that there is one. Without it, Fyne would panic.
func openDisplay() error {
	// Sound comes before pictures: this thread, and a software renderer's that it starts, give way to it.
	_ = syscall.Setpriority(syscall.PRIO_PROCESS, syscall.Gettid(), 5)
	C.XInitThreads()
	display := C.XOpenDisplay(nil)
	if display == nil {
		return errors.New(
			"cannot open the window: there is no display (check DISPLAY); the subcommands work without one, see --help")
	}
	// The connection stays open: an X server resets when its only client leaves.
	return nil
}
