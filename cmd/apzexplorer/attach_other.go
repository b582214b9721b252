//go:build !windows

package main

// attachConsole has nothing to do where every program inherits its terminal.
func attachConsole() {}
