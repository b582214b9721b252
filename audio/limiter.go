package audio

import (
	"math"
	"sync/atomic"

	"apzexplorer/audio/internal/kernel"
)

const (
	ceiling = 0.98
	// release is the share of the lost gain that comes back in a block: about a third of a second in all.
	release = 0.004
)

// limiter is a look-ahead limiter: the last step before the device, whose mixer neither clamps nor drops NaN.
// It holds one block back, so that the gain is already down when a peak arrives, and nothing is clipped.
type limiter struct {
	held           [blockFrames]kernel.Frame
	cut, heldNeeds float64 // 1 − gain: now, and the least that the held block allows
}

// process swaps a block for the one before it, limited. It reports whether it had to act.
func (l *limiter) process(block *[blockFrames]kernel.Frame) (acted bool) {
	peak := 0.0
	for i := range block {
		for ch, v := range block[i] {
			if !(math.Abs(v) < 1e9) {
				block[i][ch], v, acted = 0, 0, true
			}
			peak = max(peak, math.Abs(v))
		}
	}
	needs := 1 - ceiling/max(peak, ceiling)
	target := max(needs, l.heldNeeds, l.cut*(1-release)-1e-9)
	for i := range block {
		gain := 1 - l.cut - (target-l.cut)*ease(float64(i+1)/blockFrames)
		leaving := l.held[i]
		l.held[i] = block[i]
		block[i] = kernel.Frame{gain * leaving[0], gain * leaving[1]}
	}
	l.cut, l.heldNeeds = target, needs
	return acted || target > 0.01 || needs > 0
}

// Levels is what a meter shows.
type Levels struct {
	Peak [2]float64 // left and right; 1 is full scale
	// Guarded is set when the sound had to be held below full scale.
	Guarded bool
}

type meter struct {
	peak    [2]atomic.Uint64 // the bits of a positive float rise with it
	guarded atomic.Bool
}

func (m *meter) record(block *[blockFrames]kernel.Frame, guarded bool) {
	for ch := range m.peak {
		peak := 0.0
		for i := range block {
			peak = max(peak, math.Abs(block[i][ch]))
		}
		if bits := math.Float64bits(peak); bits > m.peak[ch].Load() {
			m.peak[ch].Store(bits)
		}
	}
	if guarded {
		m.guarded.Store(true)
	}
}

func (m *meter) take() Levels {
	levels := Levels{Guarded: m.guarded.Swap(false)}
	for ch := range m.peak {
		levels.Peak[ch] = math.Float64frombits(m.peak[ch].Swap(0))
	}
	return levels
}
