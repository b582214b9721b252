package main

import (
	"os"

	"golang.org/x/sys/windows"
)

// attachConsole lets subcommands print. The program is linked as a windowed one, so that a double click
// opens no console, and Windows then gives it none unless it asks for that of the prompt that started it.
func attachConsole() {
	const parentProcess = ^uint32(0)
	streams := []struct {
		file       **os.File
		device     string
		redirected bool
	}{{file: &os.Stdin, device: "CONIN$"}, {file: &os.Stdout, device: "CONOUT$"}, {file: &os.Stderr, device: "CONOUT$"}}
	for i, stream := range streams {
		kind, _ := windows.GetFileType(windows.Handle((*stream.file).Fd())) // an error leaves the kind unknown
		streams[i].redirected = kind != windows.FILE_TYPE_UNKNOWN
	}
	attach := windows.NewLazySystemDLL("kernel32.dll").NewProc("AttachConsole")
	attached, _, _ := attach.Call(uintptr(parentProcess))
	if attached == 0 {
		return // started from Explorer
	}
	for _, stream := range streams {
		if stream.redirected {
			continue
		}
		console, err := os.OpenFile(stream.device, os.O_RDWR, 0)
		if err == nil {
			*stream.file = console
		}
	}
}
