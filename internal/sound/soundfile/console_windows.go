package soundfile

import (
	"os/exec"
	"syscall"
)

// hideConsole keeps a console from opening beside the window while another program runs.
func hideConsole(command *exec.Cmd) {
	const createNoWindow = 0x08000000
	command.SysProcAttr = &syscall.SysProcAttr{CreationFlags: createNoWindow}
}
