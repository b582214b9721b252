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
	// Opening the device again is a gap of its own, so it takes a second loss within this time.
	lossMemory = 20 * time.Second
	// After this much sound without a gap, the next start tries a shorter buffer.
	calmTime = 5 * time.Minute
	// Bluetooth can take seconds to wake. A device that takes nothing for longer has gone.
	patience = 5 * time.Second
	// So many takes in a row of discardFrames, a third of a second, mean that the sound is being discarded.
	discardTakes = 8
)

// ErrGone marks a device that has stopped working since it was opened.
var ErrGone = errors.New("the sound device was unplugged, or has stopped")

// Buffers is what has been learnt about a machine, and what its user has chosen. The zero value fits afresh.
type Buffers struct {
	// FixedMs, unless 0, is the device's buffer whatever happens. The margin is then half of it.
	FixedMs int `json:"fixed_ms,omitzero"`
	// DeviceMs and MarginMs are where the next fit starts.
	DeviceMs int `json:"device_ms,omitzero"`
	MarginMs int `json:"margin_ms,omitzero"`
}

// Status is how the sound is doing.
type Status struct {
	// Latency is from the source to the device's output, or 0 before the first fit.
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
	fitted         bool          // the device has been seen to keep up
	pacer          *pacer        // nil at rest
	period         time.Duration

	gaps              int
	starved, lost     int64 // the pacer's counts, as last seen
	lossAt, checkedAt time.Duration
	calm              time.Duration // of sound since the last gap
	// reopenAt is when the fade-out before a change of buffer will have been heard, or 0.
	reopenAt time.Duration

	// These two are for a system that hides a lost device. mayBeLost has the next Start open it again.
	// takesLikeDiscarding is set when it was opened again for its takes, until it shows takes of another size.
	mayBeLost, takesLikeDiscarding bool
}

// New returns a card that is not yet open. The source gives stereo float32 at 48 kHz, without end or delay.
func New(source io.Reader, buffers Buffers) *Card {
	epoch := time.Now()
	c := &Card{source: &exclusive{source: source}, host: thisHost, clock: func() time.Duration {
		return time.Since(epoch)
	}}
	c.Use(buffers)
	return c
}

// exclusive lets one goroutine read at a time: a closed device's last read can overlap its successor's first.
type exclusive struct {
	source io.Reader
	busy   atomic.Bool
}

func (e *exclusive) Read(p []byte) (int, error) {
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

// reopen has the device opened again, with the present buffer.
func (c *Card) reopen() {
	if c.pacer == nil {
		c.Close()
		return
	}
	c.pacer.muted.Store(true)
	c.reopenAt = c.clock() + toTime(fadeFrames) + c.latency()
}

// Start opens the device if need be, and starts it. The sound follows a short silence, in which the
// buffers are fitted. It is to be called at every Play, also after an error and on a card that still runs.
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
	if !c.fitted && c.nextBuffer() > c.buffer {
		p.stretches = 2
	}
	c.pacer, c.starved, c.lost, c.checkedAt = p, 0, 0, c.clock()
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
	if c.host.hidesLostDevice() && c.fitted && sinceTake > 2*max(maxBuffer, c.deviceBuffer) {
		c.mayBeLost = true // so that Stop and Play need not wait for patience to run out
	}
	if err == nil && sinceTake > patience {
		if !c.host.opensOnce() { // ALSA's close would wait for the device as well
			go c.device.close()
			c.device = nil
		}
		err = errors.New("it takes no sound")
	}
	switch {
	case err != nil:
		return c.failed(err)
	case c.isDiscarding():
		c.takesLikeDiscarding = true // nothing is being heard, so there is nothing to fade
	case c.reopenAt > 0 && now < c.reopenAt, !p.sounding.Load() && c.reopenAt == 0:
		return nil
	case c.reopenAt == 0:
		c.margin, c.period = time.Duration(p.margin.Load()), toTime(int(p.period.Load()))
		if !p.unfit.Load() {
			c.fitted = true
			c.countGaps(now)
			return nil
		}
		c.buffer = c.nextBuffer() // nothing has been heard yet, so there is nothing to fade
	}
	c.Close()
	return c.Start()
}

// isDiscarding tells a lost device from the size of its takes. A real device might take that size too,
// so one that does so from the moment that it replaces a lost one is left alone.
func (c *Card) isDiscarding() bool {
	if period := c.pacer.period.Load(); period%discardFrames != 0 {
		c.takesLikeDiscarding = false
	}
	return c.host.hidesLostDevice() && !c.takesLikeDiscarding && c.pacer.discardSized.Load() >= discardTakes
}

// countGaps also grows the device's buffer, if that is what ran dry.
func (c *Card) countGaps(now time.Duration) {
	starved, lost := c.pacer.starved.Load(), c.pacer.lost.Load()
	c.calm += now - c.checkedAt
	if fresh := int(starved - c.starved + lost - c.lost); fresh > 0 {
		c.gaps += fresh
		c.calm = 0
	}
	if lost > c.lost {
		// oto's other Windows driver, WinMM, discards in takes of the usual size, but falls behind the clock.
		c.mayBeLost = c.host.hidesLostDevice()
		again := c.lossAt > 0 && now-c.lossAt < lossMemory
		c.lossAt = now
		if next := c.nextBuffer(); again && next > c.buffer {
			c.buffer, c.lossAt = next, 0
			c.reopen()
		}
	}
	c.starved, c.lost, c.checkedAt = starved, lost, now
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

func (c *Card) failed(err error) error {
	if err == nil {
		return nil
	}
	c.Close()
	return fmt.Errorf("%w (%w)", ErrGone, err)
}

// Ready reports whether the fit is over, and the source is being played.
func (c *Card) Ready() bool { return c.pacer != nil && c.fitted && c.pacer.sounding.Load() }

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
	c.device, c.pacer, c.fitted, c.reopenAt, c.mayBeLost = nil, nil, false, 0, false
}

// latency adds the margin, the period that the device waits for, and its buffer of at least two.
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
	case c.calm > calmTime:
		buffer = max(c.host.leastBuffer(), 2*buffer/5)
	}
	s.Buffers.DeviceMs = int(buffer.Milliseconds())
	s.Buffers.MarginMs = int(c.margin.Milliseconds())
	return s
}
