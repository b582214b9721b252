package soundcard

import (
	"testing"
	"time"
)

func TestTheMarginDoublesAfterAGap(t *testing.T) {
	for _, c := range []struct {
		buffers Buffers
		wantMs  int
	}{{Buffers{MarginMs: 30}, 60}, {Buffers{MarginMs: 200}, 250}, {Buffers{FixedMs: 40}, 20}} {
		m := newMachine(t, 256, c.buffers).start()
		m.run(time.Second)
		m.device.queue, m.device.held = nil, nil // it runs dry with no stall, which would raise the margin too
		m.run(30 * ms)
		if got := m.card.margin; m.card.pacer.queueUnderruns.Load() != 1 || (got-time.Duration(c.wantMs)*ms).Abs() > ms {
			t.Errorf("%+v: the margin is %v after %d gaps", c.buffers, got, m.card.pacer.queueUnderruns.Load())
		}
	}
}
