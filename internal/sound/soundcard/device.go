// Package soundcard plays a stream on the machine's sound device: with no gaps first, and then with
// the least latency that the device allows. It is the only package that uses oto, and imports nothing of ours.
//
// Sound passes through two buffers. The device's own is fixed when it is opened, so a [Card] opens it again to grow
// it. Before that stands a queue. The device removes as many frames from it at a time as it likes, which is called
// a take; its shortest take is its period. A pacer keeps the queue a margin ahead of the takes. Each start begins with
// a calibration, which plays silence while the takes are measured.
//
// Start with card.go, and then pacer.go. What differs on macOS and Windows is in host.go.
package soundcard

import (
	"io"
	"time"
)

// The stream is stereo float32, little-endian.
const (
	rateHz     = 48000
	frameBytes = 8
)

func toFrames(d time.Duration) int { return int(d.Microseconds() * rateHz / 1e6) }

func toTime(frames int) time.Duration { return time.Duration(frames) * time.Second / rateHz }

// device is an open sound device. It starts at rest.
type device interface {
	// start has the device take from a queue, which feed fills whenever it is asked.
	// A take that finds the queue short is made up with zeros.
	start(feed func(queued func() int) io.Reader) error
	rest() error
	// err reports a device that has failed. The failure is permanent.
	err() error
	// close leaves the device at rest. On macOS it can then be started again.
	close()
}
