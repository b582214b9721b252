package soundcard

import "time"

const (
	// A stretch lasts until the first take after this long.
	stretchTime = 80 * time.Millisecond
	// The demand is judged on the last second or so, and a loss on the newest half of that.
	keptStretches   = 12
	recentStretches = 5
	// leastLoss is well above what a card's clock drifts from ours in that time.
	leastLoss = 2 * time.Millisecond
)

// demand predicts how much a device will have taken by any moment.
//
// A device takes in steps, and they lie under a line that rises at the sample rate. The line's
// height is the lead: the most by which the frames taken have run ahead of the clock. The lead
// covers a long period and takes that come in bursts alike. It falls only when the device has
// lost time, which means that it ran dry and played a gap.
type demand struct {
	leads [keptStretches]int // the lead of each finished stretch, oldest first
	count int
	// The stretch under way.
	since time.Duration
	lead  int
	empty bool
}

// restart forgets all but one take. frames is the total taken by now.
func (d *demand) restart(now time.Duration, frames int) {
	*d = demand{since: now, count: 1, empty: true}
	d.leads[0] = frames - toFrames(now)
}

// record notes a take, and reports whether it ended a stretch.
func (d *demand) record(now time.Duration, frames int) bool {
	if lead := frames - toFrames(now); d.empty || lead > d.lead {
		d.lead, d.empty = lead, false
	}
	if now-d.since < stretchTime {
		return false
	}
	if d.count == keptStretches {
		d.keep(keptStretches - 1)
	}
	d.leads[d.count] = d.lead
	d.count++
	d.since, d.empty = now, true
	return true
}

// keep drops all but the newest stretches.
func (d *demand) keep(count int) {
	d.count = copy(d.leads[:], d.leads[max(0, d.count-count):d.count])
}

func highest(leads []int) int {
	most := leads[0]
	for _, lead := range leads {
		most = max(most, lead)
	}
	return most
}

// by is the most that the device will have taken at a moment.
func (d *demand) by(now time.Duration) int {
	lead := highest(d.leads[:d.count])
	if !d.empty {
		lead = max(lead, d.lead)
	}
	return lead + toFrames(now)
}

// lostTime reports whether the lead of some newest stretches is below that of the ones before.
// A take can be seen late, the more so when takes are long and few, so the bar rises with the period.
func (d *demand) lostTime(newest, periodFrames int) bool {
	if d.count <= newest {
		return false
	}
	before, after := d.leads[:d.count-newest], d.leads[d.count-newest:d.count]
	return highest(before)-highest(after) > toFrames(leastLoss)+periodFrames/8
}
