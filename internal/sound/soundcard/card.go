package soundcard

import (
	"errors"
	"fmt"
	"io"
	"sync/atomic"
	"time"
)

const (
	maxBuffer = 200 * time.Millisecond
	// Opening the device again is a gap of its own, so its buffer grows only if it runs dry twice within this time.
	secondUnderrunTime = 20 * time.Second
	// After this much sound without a gap, the next start tries a shorter buffer.
	shrinkAfter = 5 * time.Minute
	// A device that takes nothing for longer than this has gone. Bluetooth can take seconds to wake.
	takeTimeout = 5 * time.Second
	// This many takes of discardFrames in a row, a third of a second, mean that the sound is being discarded.
	discardTakes = 8
)

// ErrGone marks a device that has stopped working since it was opened.
var ErrGone = errors.New("the sound device was unplugged, or has stopped")

// Buffers is what has been learnt about a machine, and what its user has chosen. The zero value knows nothing.
type Buffers struct {
	// FixedMs, unless 0, is the device's buffer whatever happens. The margin is then half of it.
	FixedMs int `json:"fixed_ms,omitzero"`
	// DeviceMs and MarginMs are where the next calibration starts.
	DeviceMs int `json:"device_ms,omitzero"`
	MarginMs int `json:"margin_ms,omitzero"`
}

// Status is how the sound is doing.
type Status struct {
	// Latency is from the source to the device's output, or 0 before the first calibration.
	// What the system or a wireless link adds after the device's buffer is not known.
	Latency time.Duration
	Gaps    int
	Buffers Buffers
	// BufferNeedsRestart is set when the device keeps another buffer than Buffers until the program starts again.
	BufferNeedsRestart bool
}

// Card plays a source on the default device. Its methods belong to one goroutine, and may wait for the device.
type Card struct {
	source io.Reader
	host   *host
	clock  func() time.Duration

	fixed          bool
	buffer, margin time.Duration
	device         device        // nil until it is opened, and after a failure
	deviceBuffer   time.Duration // what the device was opened with, which on macOS may not be buffer
	calibrated     bool          // the device has been seen to keep up
	pacer          *pacer        // nil at rest
	period         time.Duration

	gaps                            int
	queueUnderruns, deviceUnderruns int64 // the pacer's counts, as last seen
	underrunAt, checkedAt           time.Duration
	gapFreeTime                     time.Duration // how long there has been sound since the last gap
	// reopenAt is when the fade-out before a change of buffer will have been heard, or 0.
	reopenAt time.Duration

	// These two are for Windows, where a lost device gives no error. mayBeLost makes the next Start open it again.
	// reopenedForDiscarding stays set until the new device shows takes of another size.
	mayBeLost, reopenedForDiscarding bool
}

// New returns a card that is not yet open. The source gives stereo float32 at 48 kHz, without end or delay.
func New(source io.Reader, buffers Buffers) *Card {
	epoch := time.Now()
	clock := func() time.Duration { return time.Since(epoch) }
	c := &Card{source: &singleReader{source: source}, host: thisHost, clock: clock}
	c.Use(buffers)
	return c
}

// singleReader lets one goroutine read at a time: a closed device's last read can overlap its successor's first.
type singleReader struct {
	source io.Reader
	busy   atomic.Bool
}

func (e *singleReader) Read(p []byte) (int, error) {
	if e.busy.Swap(true) {
		return 0, nil
	}
	defer e.busy.Store(false)
	return e.source.Read(p)
}

// Use changes the buffers. Sound that is playing fades out, and comes back with them.
func (c *Card) Use(b Buffers) {
	ms := func(count int) time.Duration { return time.Duration(min(count, 1000)) * time.Millisecond }
	c.fixed, c.gaps = b.FixedMs > 0, 0
	if c.fixed {
		c.buffer = max(ms(b.FixedMs), 5*time.Millisecond)
		c.margin = c.buffer / 2
	} else {
		c.buffer = max(c.host.leastBuffer(), min(ms(b.DeviceMs), maxBuffer))
		c.margin = max(leastMargin, min(ms(b.MarginMs), maxMargin))
	}
	c.reopen()
}

// reopen fades the sound out, after which Check opens the device again with the present buffer.
func (c *Card) reopen() {
	if c.pacer == nil {
		c.Close()
		return
	}
	c.pacer.muted.Store(true)
	c.reopenAt = c.clock() + toTime(fadeFrames) + c.latency()
}

// Start opens the device if need be, and starts it. The sound follows a short silence, the
// calibration. It is to be called at every Play, also after an error and on a card that still runs.
func (c *Card) Start() error {
	if c.mayBeLost && c.reopenAt == 0 {
		c.reopen()
	}
	if c.pacer != nil {
		return nil
	}
	if c.device != nil && c.device.err() != nil {
		c.Close()
	}
	if c.device == nil {
		opened, buffer, err := c.host.open(c.buffer)
		if err != nil {
			return fmt.Errorf("no sound device could be opened (%w)", err)
		}
		c.device, c.deviceBuffer = opened, buffer
	}
	p := newPacer(c.source, c.clock, c.margin)
	p.fixedMargin = c.fixed
	if !c.calibrated && c.nextBuffer() > c.buffer {
		p.intervals = 2
	}
	c.pacer, c.queueUnderruns, c.deviceUnderruns, c.checkedAt = p, 0, 0, c.clock()
	return c.failed(c.device.start(func(queued func() int) io.Reader {
		p.queued = queued
		return p
	}))
}

// Check watches a started card for gaps and failures, and is to be called every few tens of milliseconds.
// An error leaves the card closed.
func (c *Card) Check() error {
	p, now := c.pacer, c.clock()
	if p == nil {
		return nil
	}
	err, sinceTake := c.device.err(), now-time.Duration(p.lastTake.Load())
	if c.host.hidesLostDevice() && c.calibrated && sinceTake > 2*max(maxBuffer, c.deviceBuffer) {
		c.mayBeLost = true // so that Stop and Play need not wait for takeTimeout
	}
	if err == nil && sinceTake > takeTimeout {
		if !c.host.opensOnce() { // ALSA's close would wait for the device as well
			go c.device.close()
			c.device = nil
		}
		err = errors.New("it no longer accepts sound")
	}
	switch {
	case err != nil:
		return c.failed(err)
	case c.isDiscarding():
		c.reopenedForDiscarding = true // nothing is being heard, so there is nothing to fade
	case c.reopenAt > 0 && now < c.reopenAt, !p.sounding.Load() && c.reopenAt == 0:
		return nil
	case c.reopenAt == 0:
		c.margin, c.period = time.Duration(p.margin.Load()), toTime(int(p.period.Load()))
		if !p.bufferTooShort.Load() {
			c.calibrated = true
			c.countGaps(now)
			return nil
		}
		c.buffer = c.nextBuffer() // nothing has been heard yet, so there is nothing to fade
	}
	c.Close()
	return c.Start()
}

// isDiscarding tells a lost device from the size of its takes. A real device might take that size too,
// so if the device that replaces a lost one does the same from the start, it is kept.
func (c *Card) isDiscarding() bool {
	if period := c.pacer.period.Load(); period%discardFrames != 0 {
		c.reopenedForDiscarding = false
	}
	return c.host.hidesLostDevice() && !c.reopenedForDiscarding && c.pacer.discardSized.Load() >= discardTakes
}

// countGaps counts the new gaps, and grows the device's buffer if that is what ran dry.
func (c *Card) countGaps(now time.Duration) {
	ofQueue, ofDevice := c.pacer.queueUnderruns.Load(), c.pacer.deviceUnderruns.Load()
	c.gapFreeTime += now - c.checkedAt
	if fresh := int(ofQueue - c.queueUnderruns + ofDevice - c.deviceUnderruns); fresh > 0 {
		c.gaps += fresh
		c.gapFreeTime = 0
	}
	if ofDevice > c.deviceUnderruns {
		// oto's other Windows driver, WinMM, discards in takes of the usual size, but falls behind the clock.
		c.mayBeLost = c.host.hidesLostDevice()
		again := c.underrunAt > 0 && now-c.underrunAt < secondUnderrunTime
		c.underrunAt = now
		if next := c.nextBuffer(); again && next > c.buffer {
			c.buffer, c.underrunAt = next, 0
			c.reopen()
		}
	}
	c.queueUnderruns, c.deviceUnderruns, c.checkedAt = ofQueue, ofDevice, now
}

// nextBuffer is the size to grow to, or the present one where there is none.
func (c *Card) nextBuffer() time.Duration {
	// A device with a long, fixed period has a buffer of two periods already.
	next := max(5*c.buffer/2, 5*c.period/2)
	if c.fixed || c.host.opensOnce() || c.buffer >= maxBuffer/2 && next > maxBuffer || 2*c.period > maxBuffer/2 {
		return c.buffer
	}
	return min(next, maxBuffer)
}

// failed closes the card if there is an error, and marks the error as [ErrGone].
func (c *Card) failed(err error) error {
	if err == nil {
		return nil
	}
	c.Close()
	return fmt.Errorf("%w (%w)", ErrGone, err)
}

// Ready reports whether the calibration is over, and the source is being played.
func (c *Card) Ready() bool { return c.pacer != nil && c.calibrated && c.pacer.sounding.Load() }

// Rest stops the device, which then costs no processor time. What is still queued is dropped.
func (c *Card) Rest() error {
	if c.pacer == nil {
		return nil
	}
	c.pacer = nil
	if c.reopenAt > 0 {
		c.Close()
		return nil
	}
	return c.failed(c.device.rest())
}

// Close releases the device, as far as the system allows. Start opens it again.
func (c *Card) Close() {
	if c.device != nil {
		c.device.close()
	}
	c.device, c.pacer, c.calibrated, c.reopenAt, c.mayBeLost = nil, nil, false, 0, false
}

// latency adds the margin, one period of waiting in the queue, and the device's buffer of at least two periods.
func (c *Card) latency() time.Duration {
	return c.margin + c.period + max(c.deviceBuffer, 2*c.period)
}

// Status says how the sound is doing, and which buffers to remember.
func (c *Card) Status() Status {
	s := Status{Gaps: c.gaps}
	s.BufferNeedsRestart = c.host.opensOnce() && c.deviceBuffer != 0 && c.deviceBuffer != c.buffer
	if c.period > 0 {
		s.Latency = c.latency()
	}
	buffer := c.buffer
	switch {
	case c.fixed:
		s.Buffers.FixedMs = int(buffer.Milliseconds())
		return s
	case c.gapFreeTime > shrinkAfter:
		buffer = max(c.host.leastBuffer(), 2*buffer/5)
	}
	s.Buffers.DeviceMs = int(buffer.Milliseconds())
	s.Buffers.MarginMs = int(c.margin.Milliseconds())
	return s
}
