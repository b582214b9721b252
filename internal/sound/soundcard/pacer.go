package soundcard

import (
	"encoding/binary"
	"io"
	"math"
	"sync/atomic"
	"time"
)

const (
	// A device that wakes fills its whole buffer at once. It is given this much silence to do that with,
	// and prefillTime to finish.
	wakeFrames  = 8192
	prefillTime = 50 * time.Millisecond
	// After this long the sound starts, even if the calibration has not settled.
	calibrationLimit = 2 * time.Second

	maxQueueFrames = rateHz
	// readFrames keeps each read short, so that a heavy design does not hold back what is ready.
	readFrames = 128

	leastMargin = 12 * time.Millisecond
	maxMargin   = 250 * time.Millisecond
	// marginHalfLife is how slowly a margin that has grown comes down again.
	marginHalfLife = time.Minute

	fadeFrames = rateHz / 100
)

// phase is how far a pacer has come since the device woke.
type phase int

const (
	prefilling  phase = iota // the device fills its buffer, with silence
	calibrating              // its demand is measured, still on silence
	playing
)

// pacer fills a device's queue at the speed of the clock, a margin ahead of the device's demand.
// Filling it completely after each take would add a whole period to the latency.
//
// Read belongs to the audio goroutine. Other goroutines touch only the atomics.
type pacer struct {
	source io.Reader
	clock  func() time.Duration
	queued func() int // frames
	// intervals is how many a calibration lasts. It takes two to see a device that cannot keep up.
	intervals   int
	fixedMargin bool

	muted           atomic.Bool  // set to fade out
	sounding        atomic.Bool  // the calibration is over
	queueUnderruns  atomic.Int64 // times that the queue ran dry under the sound
	deviceUnderruns atomic.Int64 // times that the device's own buffer did
	bufferTooShort  atomic.Bool  // the device ran dry during the calibration
	margin          atomic.Int64 // a time.Duration
	period          atomic.Int64 // the device's shortest take, in frames
	lastTake        atomic.Int64 // a time on the clock
	// discardSized counts the latest takes in a row that were of discardFrames, or a multiple if two were seen as one.
	discardSized atomic.Int64

	phase                         phase
	demand                        demand
	written, taken, prefillFrames int
	started, prefillEnd, lastRead time.Duration
	fadedFrames                   int // how far the fade-in has come
}

func newPacer(source io.Reader, clock func() time.Duration, margin time.Duration) *pacer {
	p := &pacer{source: source, clock: clock, intervals: 1, prefillFrames: wakeFrames, started: clock()}
	p.margin.Store(int64(margin))
	p.lastTake.Store(int64(p.started))
	return p
}

// Read gives what is due by now, which is often nothing. It never allocates, waits or fails.
func (p *pacer) Read(dst []byte) (int, error) {
	queued, now := p.queued(), p.clock()
	if p.phase == playing {
		p.allowForStall(now - p.lastRead)
	}
	p.lastRead = now
	if taken := p.written - queued; taken > p.taken {
		p.recordTake(now, taken, queued == 0)
	}
	due := p.prefillFrames - queued
	if p.phase != prefilling {
		due = p.demand.takenBy(now) + toFrames(time.Duration(p.margin.Load())) - p.written
	}
	if p.phase == playing {
		if due < readFrames/4 { // oto sleeps only after a read of nothing
			return 0, nil
		}
		due = min(due, readFrames)
	}
	dst = dst[:frameBytes*max(0, min(due, len(dst)/frameBytes))]
	p.written += len(dst) / frameBytes
	p.fill(dst)
	return len(dst), nil
}

// allowForStall keeps the margin above the longest time for which this goroutine has lately been kept from running.
func (p *pacer) allowForStall(stall time.Duration) {
	if p.fixedMargin {
		return
	}
	eased := float64(p.margin.Load()) * math.Exp2(-stall.Seconds()/marginHalfLife.Seconds())
	p.margin.Store(int64(min(max(leastMargin, time.Duration(eased), 3*stall/2), maxMargin)))
}

// recordTake notes a take. frames is the total taken so far. If the take emptied the queue, the device wanted more.
func (p *pacer) recordTake(now time.Duration, frames int, emptied bool) {
	step := int64(frames - p.taken)
	if period := p.period.Load(); !emptied && (period == 0 || step < period) {
		p.period.Store(step)
	}
	if step%discardFrames == 0 {
		p.discardSized.Add(1)
	} else {
		p.discardSized.Store(0)
	}
	if p.taken == 0 {
		p.prefillEnd = now + prefillTime
	}
	p.taken = frames
	p.lastTake.Store(int64(now))
	overdue := now-p.started > calibrationLimit
	switch {
	case p.phase == playing:
		p.watchForGaps(now, emptied)
	case p.phase == prefilling && now < p.prefillEnd:
	case emptied && !overdue:
		p.phase = prefilling
		p.prefillFrames = min(2*p.prefillFrames, maxQueueFrames/2)
	case p.phase == prefilling:
		p.phase = calibrating
		p.demand.restart(now, frames)
	default:
		p.calibrate(now)
	}
}

func (p *pacer) calibrate(now time.Duration) {
	if !p.demand.record(now, p.taken) || p.demand.count <= p.intervals {
		return
	}
	// The calibration's first take may have come before the device had begun to play, and so be too far ahead.
	p.demand.keep(p.intervals)
	p.bufferTooShort.Store(p.demand.lostTime(1, int(p.period.Load())))
	p.phase = playing
	p.sounding.Store(true)
}

// watchForGaps counts a gap, and doubles the margin if it was the queue that ran dry.
func (p *pacer) watchForGaps(now time.Duration, emptied bool) {
	switch {
	case emptied:
		p.queueUnderruns.Add(1)
		if !p.fixedMargin {
			p.margin.Store(min(2*p.margin.Load(), int64(maxMargin)))
		}
		// The zeros that the device got instead are not in the count, so the old lead no longer holds.
		p.demand.restart(now, p.taken)
	case p.demand.record(now, p.taken) && p.demand.lostTime(recentIntervals, int(p.period.Load())):
		p.deviceUnderruns.Add(1)
		p.demand.keep(recentIntervals)
	}
}

// fill reads the source, and fades it in and out: a device that is opened again joins a sound in progress.
func (p *pacer) fill(dst []byte) {
	step := 1
	if p.phase != playing || p.muted.Load() || p.bufferTooShort.Load() {
		step = -1
	}
	if p.fadedFrames == 0 && step < 0 {
		clear(dst)
		return
	}
	n, _ := p.source.Read(dst) // an engine has no errors
	clear(dst[n:])
	for ; len(dst) > 0 && (p.fadedFrames < fadeFrames || step < 0); dst = dst[frameBytes:] {
		p.fadedFrames = max(0, p.fadedFrames+step)
		gain := float32(1-math.Cos(math.Pi*float64(p.fadedFrames)/fadeFrames)) / 2
		scale(dst, gain)
		scale(dst[frameBytes/2:], gain)
	}
}

func scale(sample []byte, gain float32) {
	value := math.Float32frombits(binary.LittleEndian.Uint32(sample))
	binary.LittleEndian.PutUint32(sample, math.Float32bits(gain*value))
}
