//go:build darwin || windows

package soundcard

// release has nothing to do: these systems share a device, and a context at rest stands in no one's way.
func (*otoDevice) release() {}
