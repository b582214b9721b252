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
	// Lower the priority of this thread, and of any software renderer's threads, so that drawing never delays sound.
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
