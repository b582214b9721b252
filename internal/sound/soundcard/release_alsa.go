//go:build !darwin && !windows

package soundcard

// #cgo pkg-config: alsa
// #include <alsa/asoundlib.h>
import "C"

// release closes ALSA's handle, which oto v2 never does. Left open, it would keep a card that serves
// one program busy, and an unplugged one from getting its number back. The driver must be at rest.
func (d *otoDevice) release() {
	if handle := d.driverField("handle"); handle.IsValid() && !handle.IsNil() {
		C.snd_pcm_close((*C.snd_pcm_t)(handle.UnsafePointer()))
	}
}
