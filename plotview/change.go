package plotview

import (
	"runtime"
	"sync"

	"apzexplorer/model"
)

// A drag moves one section. So each costly figure keeps what it worked out for a whole design, and for as long as
// only one section differs from that design, takes the old one out and puts the new one in.

// noChange is what soleChange gives for designs that are the same.
const noChange = -1

// soleChange finds the one section whose pole or length differs. ok is false if anything else does.
func soleChange(before, now model.Design) (index int, ok bool) {
	if len(before.Sections) != len(now.Sections) || before.Reference != now.Reference ||
		before.ReferenceB != now.ReferenceB || before.SampleRate != now.SampleRate || before.Output != now.Output {
		return 0, false
	}
	index = noChange
	for i, s := range now.Sections {
		old := before.Sections[i]
		if s == old {
			continue
		}
		old.Pole, old.Samples = s.Pole, s.Samples
		if s != old || index != noChange {
			return 0, false
		}
		index = i
	}
	return index, true
}

// isLarge reports whether a design is too costly to work out afresh for each frame.
func isLarge(d model.Design) bool {
	size := len(d.Sections)
	for _, ref := range []*model.Reference{d.Reference, d.ReferenceB} {
		if ref != nil {
			size += len(ref.Filter.Zeros) + len(ref.Filter.Poles) + len(ref.Measured)/16
		}
	}
	return size > 48
}

// inParts shares a loop among the cores.
func inParts(n int, work func(i int)) {
	var group sync.WaitGroup
	parts := min(runtime.GOMAXPROCS(0), 1+n/256)
	for part := range parts {
		group.Go(func() {
			for i := part * n / parts; i < (part+1)*n/parts; i++ {
				work(i)
			}
		})
	}
	group.Wait()
}

func inverse(p model.Point) model.Point {
	return model.Point{Gain: 1 / p.Gain, PhaseRad: -p.PhaseRad, DelaySamples: -p.DelaySamples}
}
