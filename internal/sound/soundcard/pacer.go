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
	// A device that never settles is played all the same.
	fitLimit = 2 * time.Second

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
	prefilling phase = iota // the device fills its buffer, with silence
	fitting                 // its demand is measured, still on silence
	playing
)

// pacer fills a device's queue at the speed of the clock, a margin ahead of the device's demand.
// Filling it to the brim after each take would add a whole period to the latency.
//
// Read belongs to the audio goroutine. Other goroutines touch only the atomics.
type pacer struct {
	source io.Reader
	clock  func() time.Duration
	queued func() int // frames
	// stretches is how many a fit lasts. It takes two to see a device that cannot keep up.
	stretches   int
	fixedMargin bool

	muted    atomic.Bool  // set to fade out
	sounding atomic.Bool  // the fit is over
	starved  atomic.Int64 // times that the queue ran dry under the sound
	lost     atomic.Int64 // times that the device's own buffer did
	unfit    atomic.Bool  // it lost time during the fit
	margin   atomic.Int64 // a time.Duration
	period   atomic.Int64 // the device's shortest take, in frames
	lastTake atomic.Int64 // a time on the clock
	// discardSized counts the latest takes in a row that were of discardFrames, or a multiple if two were seen as one.
	discardSized atomic.Int64

	phase                       phase
	demand                      demand
	written, taken, wakeLevel   int
	started, prefillEnd, called time.Duration
	faded                       int // frames of the fade-in done
}

func newPacer(source io.Reader, clock func() time.Duration, margin time.Duration) *pacer {
	p := &pacer{source: source, clock: clock, stretches: 1, wakeLevel: wakeFrames, started: clock()}
	p.margin.Store(int64(margin))
	p.lastTake.Store(int64(p.started))
	return p
}

// Read gives what is due by now, which is often nothing. It never allocates, waits or fails.
func (p *pacer) Read(dst []byte) (int, error) {
	queued, now := p.queued(), p.clock()
	if p.phase == playing {
		p.allowFor(now - p.called)
	}
	p.called = now
	if taken := p.written - queued; taken > p.taken {
		p.took(now, taken, queued == 0)
	}
	due := p.wakeLevel - queued
	if p.phase != prefilling {
		due = p.demand.by(now) + toFrames(time.Duration(p.margin.Load())) - p.written
	}
	if p.phase == playing {
		if due < readFrames/4 { // oto rests only after a read of nothing
			return 0, nil
		}
		due = min(due, readFrames)
	}
	dst = dst[:frameBytes*max(0, min(due, len(dst)/frameBytes))]
	p.written += len(dst) / frameBytes
	p.fill(dst)
	return len(dst), nil
}

// allowFor keeps the margin above the time that this goroutine can be kept from running.
func (p *pacer) allowFor(stall time.Duration) {
	if p.fixedMargin {
		return
	}
	eased := float64(p.margin.Load()) * math.Exp2(-stall.Seconds()/marginHalfLife.Seconds())
	p.margin.Store(int64(min(max(leastMargin, time.Duration(eased), 3*stall/2), maxMargin)))
}

// took notes that the device has taken frames in all. A take that empties the queue wanted more.
func (p *pacer) took(now time.Duration, frames int, emptied bool) {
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
	overdue := now-p.started > fitLimit
	switch {
	case p.phase == playing:
		p.watch(now, emptied)
	case p.phase == prefilling && now < p.prefillEnd:
	case emptied && !overdue:
		p.phase = prefilling
		p.wakeLevel = min(2*p.wakeLevel, maxQueueFrames/2)
	case p.phase == prefilling:
		p.phase = fitting
		p.demand.restart(now, frames)
	default:
		p.fit(now)
	}
}

func (p *pacer) fit(now time.Duration) {
	if !p.demand.record(now, p.taken) || p.demand.count <= p.stretches {
		return
	}
	// The fit's first take may have come before the device had begun to play, and so be too far ahead.
	p.demand.keep(p.stretches)
	p.unfit.Store(p.demand.lostTime(1, int(p.period.Load())))
	p.phase = playing
	p.sounding.Store(true)
}

// watch counts gaps.
func (p *pacer) watch(now time.Duration, emptied bool) {
	switch {
	case emptied:
		p.starved.Add(1)
		if !p.fixedMargin {
			p.margin.Store(min(2*p.margin.Load(), int64(maxMargin)))
		}
		// The zeros that the device got instead are not in the count, so the old lead no longer holds.
		p.demand.restart(now, p.taken)
	case p.demand.record(now, p.taken) && p.demand.lostTime(recentStretches, int(p.period.Load())):
		p.lost.Add(1)
		p.demand.keep(recentStretches)
	}
}

// fill reads the source, and fades it in and out: a device that is opened again joins a sound in progress.
func (p *pacer) fill(dst []byte) {
	step := 1
	if p.phase != playing || p.muted.Load() || p.unfit.Load() {
		step = -1
	}
	if p.faded == 0 && step < 0 {
		clear(dst)
		return
	}
	n, _ := p.source.Read(dst) // an engine has no errors
	clear(dst[n:])
	for ; len(dst) > 0 && (p.faded < fadeFrames || step < 0); dst = dst[frameBytes:] {
		p.faded = max(0, p.faded+step)
		gain := float32(1-math.Cos(math.Pi*float64(p.faded)/fadeFrames)) / 2
		scale(dst, gain)
		scale(dst[frameBytes/2:], gain)
	}
}

func scale(sample []byte, gain float32) {
	value := math.Float32frombits(binary.LittleEndian.Uint32(sample))
	binary.LittleEndian.PutUint32(sample, math.Float32bits(gain*value))
}
