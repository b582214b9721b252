//go:build !windows

package soundfile

import "os/exec"

func hideConsole(*exec.Cmd) {}
