package peak

import (
	"cmp"
	"context"
	"math"
	"slices"

	"apzexplorer/audio/internal/kernel"
	"apzexplorer/model"
)

// segment is a short part of one channel, and its peak.
type segment struct {
	channel, from int
	level         float64
}

// Levels are a whole sound's, over all its channels and with the filter's tail.
type Levels struct {
	Sample, True float64
	// loudest holds the segments with the highest peaks, from the highest down.
	loudest []segment
}

const (
	maxSegments = 48
	// halfTaps is how many samples on each side go into a value between two.
	halfTaps = 16
)

// interpolationTaps holds a Hann-windowed sinc for each of the three places where ITU-R BS.1770 looks between samples.
var interpolationTaps = func() (phases [3][2 * halfTaps]float64) {
	for phase := range phases {
		for i := range phases[phase] {
			x := math.Pi * (float64(i-halfTaps+1) - float64(phase+1)/4)
			phases[phase][i] = math.Sin(x) / x * (1 + math.Cos(x/halfTaps)) / 2
		}
	}
	return phases
}()

// truePeak returns the higher of a level and the highest value between the frames, leaving out halfTaps at each end.
// It skips places where both neighbours are 9 dB below that level, since a real sound cannot pass it there.
func truePeak(frames []kernel.Frame, level float64) float64 {
	const leastShare = 0.35
	for i := halfTaps - 1; i+halfTaps < len(frames); i++ {
		for ch := range 2 {
			if math.Abs(frames[i][ch]) <= leastShare*level && math.Abs(frames[i+1][ch]) <= leastShare*level {
				continue
			}
			var a, b, c float64
			for n, frame := range frames[i-halfTaps+1:][:2*halfTaps] {
				a += interpolationTaps[0][n] * frame[ch]
				b += interpolationTaps[1][n] * frame[ch]
				c += interpolationTaps[2][n] * frame[ch]
			}
			level = max(level, math.Abs(a), math.Abs(b), math.Abs(c))
		}
	}
	return level
}

func peakOf(frames []kernel.Frame) (peak kernel.Frame) {
	for _, frame := range frames {
		if v := math.Abs(frame[0]); v > peak[0] {
			peak[0] = v
		}
		if v := math.Abs(frame[1]); v > peak[1] {
			peak[1] = v
		}
	}
	return peak
}

// measure runs the whole sound through a cascade, segment by segment. The true peak is slow, and so is optional.
func (s *Spool) measure(ctx context.Context, c model.Cascade, segmentFrames int, withTrue bool) (Levels, error) {
	const carried = 2*halfTaps - 1 // from one block to the next
	var levels Levels
	r, end := reader{Spool: s}, s.frames+int(c.DecaySamples(120))+halfTaps
	buffer := make([]kernel.Frame, carried+segmentFrames*max(1, 8192/segmentFrames))
	block := buffer[carried:]
	for channel := 0; channel < s.channels; channel += 2 {
		var filter kernel.Direct
		filter.Reset(c)
		clear(buffer)
		for from := 0; from < end && ctx.Err() == nil; from += len(block) {
			copy(buffer, buffer[len(block):])
			r.read(block, from, channel)
			filter.Process(block)
			for at := 0; at < len(block); at += segmentFrames {
				peak := peakOf(block[at : at+segmentFrames])
				for side := range min(2, s.channels-channel) {
					levels.add(segment{channel + side, from + at, peak[side]})
				}
			}
			if withTrue {
				levels.True = truePeak(buffer, max(levels.True, levels.Sample))
			}
		}
	}
	return levels, cmp.Or(r.err, ctx.Err())
}

func (l *Levels) add(s segment) {
	l.Sample = max(l.Sample, s.level)
	if len(l.loudest) == maxSegments && s.level <= l.loudest[maxSegments-1].level {
		return
	}
	at, _ := slices.BinarySearchFunc(l.loudest, s, func(a, b segment) int { return cmp.Compare(b.level, a.level) })
	l.loudest = slices.Insert(l.loudest, at, s)
	l.loudest = l.loudest[:min(len(l.loudest), maxSegments)]
}
