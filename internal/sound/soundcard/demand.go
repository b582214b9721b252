package soundcard

import (
	"math"
	"slices"
	"time"
)

const (
	// Takes are summed up by intervals. Each ends with the first take after this long.
	intervalTime = 80 * time.Millisecond
	// The demand is judged on about the last second, and an underrun on the newest half of that.
	keptIntervals   = 12
	recentIntervals = 5
	// leastLostTime is well above what a card's clock drifts from ours in that time.
	leastLostTime = 2 * time.Millisecond
)

// demand predicts how much a device will have taken by any moment.
//
// A device takes in steps, and they lie under a line that rises at the sample rate. The line's
// height is the lead: the most by which the frames taken have run ahead of the clock. The lead
// covers a long period and takes that come in bursts alike. It falls only when the device has
// lost time, which means that it ran dry and played a gap.
type demand struct {
	leads [keptIntervals]int // the lead of each finished interval, oldest first
	count int
	// The interval under way.
	since time.Duration
	lead  int // math.MinInt until its first take
}

// restart forgets all but one take. frames is the total taken by now.
func (d *demand) restart(now time.Duration, frames int) {
	*d = demand{since: now, count: 1, lead: math.MinInt}
	d.leads[0] = frames - toFrames(now)
}

// record notes a take, and reports whether it ended an interval.
func (d *demand) record(now time.Duration, frames int) bool {
	d.lead = max(d.lead, frames-toFrames(now))
	if now-d.since < intervalTime {
		return false
	}
	if d.count == keptIntervals {
		d.keep(keptIntervals - 1)
	}
	d.leads[d.count] = d.lead
	d.count++
	d.since, d.lead = now, math.MinInt
	return true
}

// keep drops all but the newest intervals.
func (d *demand) keep(count int) {
	d.count = copy(d.leads[:], d.leads[max(0, d.count-count):d.count])
}

// takenBy is the most that the device will have taken at a moment.
func (d *demand) takenBy(now time.Duration) int {
	return max(slices.Max(d.leads[:d.count]), d.lead) + toFrames(now)
}

// lostTime reports whether the lead of the newest intervals is below that of the ones before.
// A take can be seen late, the more so when takes are long and few, so the threshold rises with the period.
func (d *demand) lostTime(newest, periodFrames int) bool {
	if d.count <= newest {
		return false
	}
	before, after := d.leads[:d.count-newest], d.leads[d.count-newest:d.count]
	return slices.Max(before)-slices.Max(after) > toFrames(leastLostTime)+periodFrames/8
}
