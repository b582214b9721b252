//go:build darwin || windows

package soundcard

// release has nothing to do: these systems share a device, so a context at rest blocks no other program.
func (*otoDevice) release() {}
