//go:build !linux

package ui

func keepFreedMemory() {}
