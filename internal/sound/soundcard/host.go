package soundcard

import (
	"errors"
	"fmt"
	"runtime"
	"sync"
	"time"
)

// readyLimit is how long a device may take to open. Bluetooth can take seconds.
const readyLimit = 10 * time.Second

var errNotReady = errors.New("the system did not answer in time")

// host opens the devices of the whole program, and holds what differs between operating systems.
// Each device is an oto context, which can be abandoned but never closed, so we make as few as possible.
type host struct {
	system     string // as in runtime.GOOS
	newDevice  func(buffer time.Duration) (device, error)
	readyLimit time.Duration

	mutex sync.Mutex
	// kept is an opening that did not finish in time, to be waited for again. On macOS the first is always kept.
	kept *opening
}

// opening is one call of newDevice. Its device and error are set once done is closed.
type opening struct {
	buffer time.Duration
	done   chan struct{}
	device device
	err    error
}

var thisHost = &host{system: runtime.GOOS, newDevice: openOto, readyLimit: readyLimit}

// leastBuffer is the device buffer that a calibration starts from.
func (h *host) leastBuffer() time.Duration {
	switch h.system {
	case "windows":
		return wasapiBuffer
	case "darwin":
		return 128 * time.Millisecond // four buffers of 12,288 bytes, which oto v3 found necessary
	}
	return 18 * time.Millisecond
}

// opensOnce is true on macOS. There each context registers the same Objective-C class, which works only once,
// and takes over the callback of the one before.
func (h *host) opensOnce() bool { return h.system == "darwin" }

// hidesLostDevice is true on Windows. When the default device goes, or becomes one that is not at 48 kHz,
// oto goes on reading the sound, discards it, and reports no error.
func (h *host) hidesLostDevice() bool { return h.system == "windows" }

// open returns a device at rest, and the buffer that it really has. After a time-out, the next call waits for the
// same device again.
func (h *host) open(buffer time.Duration) (device, time.Duration, error) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	o := h.kept
	if o == nil {
		o = &opening{buffer: buffer, done: make(chan struct{})}
		h.kept = o
		go func() {
			defer close(o.done)
			o.device, o.err = h.newDevice(buffer)
		}()
	}
	select {
	case <-o.done:
	case <-time.After(h.readyLimit):
		return nil, 0, errNotReady
	}
	if !h.opensOnce() {
		h.kept = nil
		return o.device, o.buffer, o.err
	}
	err := o.err
	if err == nil {
		err = o.device.err()
	}
	if err != nil {
		return nil, 0, fmt.Errorf("%w; on macOS, start the program again to try once more", err)
	}
	return o.device, o.buffer, nil
}
