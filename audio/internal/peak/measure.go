package peak

import (
	"cmp"
	"context"
	"math"
	"slices"

	"apzexplorer/audio/internal/kernel"
	"apzexplorer/model"
)

// spot is a short stretch of one channel, and its peak.
type spot struct {
	channel, from int
	level         float64
}

// Levels are a whole sound's, over all its channels and with the filter's tail.
type Levels struct {
	Sample, True float64
	// loudest holds the stretches with the highest peaks, from the highest down.
	loudest []spot
}

const (
	mostSpots = 48
	// reach is how many samples on each side go into a value between two.
	reach = 16
)

// between holds the taps of a Hann-windowed sinc, for the three places at which ITU-R BS.1770 looks between samples.
var between = func() (phases [3][2 * reach]float64) {
	for phase := range phases {
		for i := range phases[phase] {
			x := math.Pi * (float64(i-reach+1) - float64(phase+1)/4)
			phases[phase][i] = math.Sin(x) / x * (1 + math.Cos(x/reach)) / 2
		}
	}
	return phases
}()

// truePeak raises a level to the highest value between the frames, less reach at each end.
// Only where a neighbour is within 9 dB of that level can a real sound pass it.
func truePeak(frames []kernel.Frame, level float64) float64 {
	const near = 0.35
	for i := reach - 1; i+reach < len(frames); i++ {
		for ch := range 2 {
			if math.Abs(frames[i][ch]) <= near*level && math.Abs(frames[i+1][ch]) <= near*level {
				continue
			}
			var a, b, c float64
			for n, frame := range frames[i-reach+1:][:2*reach] {
				a += between[0][n] * frame[ch]
				b += between[1][n] * frame[ch]
				c += between[2][n] * frame[ch]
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

// measure runs the whole sound through a cascade, in stretches of a length. The true peak is slow, and is on request.
func (s *Spool) measure(ctx context.Context, c model.Cascade, stretch int, withTrue bool) (Levels, error) {
	const kept = 2*reach - 1 // from one block to the next
	var levels Levels
	r, end := reader{Spool: s}, s.frames+int(c.DecaySamples(120))+reach
	buffer := make([]kernel.Frame, kept+stretch*max(1, 8192/stretch))
	block := buffer[kept:]
	for channel := 0; channel < s.channels; channel += 2 {
		var filter kernel.Direct
		filter.Reset(c)
		clear(buffer)
		for from := 0; from < end && ctx.Err() == nil; from += len(block) {
			copy(buffer, buffer[len(block):])
			r.read(block, from, channel)
			filter.Process(block)
			for at := 0; at < len(block); at += stretch {
				peak := peakOf(block[at : at+stretch])
				for side := range min(2, s.channels-channel) {
					levels.add(spot{channel + side, from + at, peak[side]})
				}
			}
			if withTrue {
				levels.True = truePeak(buffer, max(levels.True, levels.Sample))
			}
		}
	}
	return levels, cmp.Or(r.err, ctx.Err())
}

func (l *Levels) add(s spot) {
	l.Sample = max(l.Sample, s.level)
	if len(l.loudest) == mostSpots && s.level <= l.loudest[mostSpots-1].level {
		return
	}
	at, _ := slices.BinarySearchFunc(l.loudest, s, func(a, b spot) int { return cmp.Compare(b.level, a.level) })
	l.loudest = slices.Insert(l.loudest, at, s)
	l.loudest = l.loudest[:min(len(l.loudest), mostSpots)]
}
