package soundcard

import (
	"errors"
	"strings"
	"testing"
	"time"
)

// stopAndPlay lets the device rest if the stop is a long one.
func (m *machine) stopAndPlay(long bool) *machine {
	if long {
		if err := m.card.Rest(); err != nil {
			m.Fatal(err)
		}
		m.run(time.Second)
	}
	return m.start()
}

// plays reports whether the sound settles, with no error.
func (m *machine) plays() bool {
	m.run(3 * time.Second)
	h := m.run(time.Second)
	return m.failure == nil && h.onset == 0 && h.gaps == 0
}

func TestMacOSOpensOneDeviceWhateverHappens(t *testing.T) {
	m := newMachineOn(t, "darwin", 1536, Buffers{}).start()
	m.run(time.Second)
	before := m.card.Status()
	m.card.Use(Buffers{FixedMs: 20})
	if !m.plays() {
		t.Error("there is no sound after choosing a buffer")
	}
	if s := m.card.Status(); before.BufferNeedsRestart || !s.BufferNeedsRestart || s.Buffers.FixedMs != 20 ||
		s.Latency < 128*ms {
		t.Errorf("%+v, and after choosing a buffer %+v", before, s)
	}
	m.card.Use(Buffers{})
	m.frozen = m.sometimes(300 * ms)
	m.run(20 * time.Second)
	m.frozen = never
	if s := m.card.Status(); s.Gaps == 0 || s.BufferNeedsRestart || !m.plays() {
		t.Errorf("after gaps: %+v", s)
	}

	m.hung = true
	m.run(6 * time.Second)
	m.hung = false
	if !errors.Is(m.failure, ErrGone) || !m.start().plays() {
		t.Errorf("after a device that hung: %v", m.failure)
	}

	m.card.Close()
	m.card = &Card{source: m, host: m.card.host, clock: m.card.clock} // as a second speaker.Open makes
	m.card.Use(Buffers{})
	if !m.start().plays() {
		t.Error("a second card has no sound")
	}

	m.unplugged = true
	m.run(time.Second)
	m.unplugged = false
	if err := m.card.Start(); err == nil || !strings.Contains(err.Error(), "start the program again") || m.opened != 1 {
		t.Errorf("after a failure: %v, opened %d times", err, m.opened)
	}
}

func TestMacOSDoesNotTryAgainAfterAFailedOpening(t *testing.T) {
	m := newMachineOn(t, "darwin", 1536, Buffers{})
	m.unplugged = true
	first := m.card.Start()
	m.unplugged = false
	if second := m.card.Start(); first == nil || second == nil || m.opened != 0 {
		t.Errorf("%v, then %v, opened %d times", first, second, m.opened)
	}
}

func TestWindowsKeepsADeviceThatWorks(t *testing.T) {
	// One whose own takes look like discarding is tried once more, and no more.
	for period, want := range map[int]int{480: 1, 512: 1, discardFrames: 2} {
		m := newMachineOn(t, "windows", period, Buffers{}).start()
		for i := range 6 {
			if !m.plays() {
				t.Errorf("period %d: no sound", period)
			}
			m.stopAndPlay(i%2 == 0)
		}
		if m.opened != want {
			t.Errorf("period %d: opened %d times", period, m.opened)
		}
	}
}

func TestWindowsReplacesADeviceThatDiscards(t *testing.T) {
	for _, buffers := range []Buffers{{}, {FixedMs: 10}, {FixedMs: 320}} {
		m := newMachineOn(t, "windows", 480, buffers).start()
		for change := range 4 {
			m.run(2 * time.Second)
			m.device.discarded, m.device.discardEvery = discardFrames, 43*ms
			if change%2 == 1 {
				m.stopAndPlay(true) // the device changed during the stop
			}
			if !m.plays() || m.opened != change+2 {
				t.Errorf("%+v, change %d: %v, opened %d times", buffers, change, m.failure, m.opened)
			}
		}

		m.device.discarded, m.device.discardEvery = discardFrames, 43*ms
		m.card.host.newDevice = func(time.Duration) (device, error) { return nil, errors.New("no playback device") }
		m.run(2 * time.Second)
		m.card.host.newDevice = m.open
		if m.failure == nil || !m.start().plays() {
			t.Errorf("%+v, with no device left and then a new one: %v", buffers, m.failure)
		}
	}
}

func TestStopAndPlayReplaceAWindowsDeviceThatFellBehind(t *testing.T) {
	for _, long := range []bool{false, true} {
		m := newMachineOn(t, "windows", 512, Buffers{FixedMs: 40}).start()
		m.run(time.Second)
		m.device.discarded, m.device.discardEvery = 512, 11*ms // as WinMM does
		if m.plays() || !m.stopAndPlay(long).plays() || !m.stopAndPlay(long).plays() || m.opened != 2 {
			t.Errorf("after a long stop (%v): %v, opened %d times", long, m.failure, m.opened)
		}
	}
}

func TestStopAndPlayReplaceAWindowsDeviceThatTakesNothing(t *testing.T) {
	m := newMachineOn(t, "windows", 480, Buffers{}).start()
	m.run(time.Second)
	m.device.feed = nil
	m.run(time.Second)
	if !m.stopAndPlay(false).plays() || m.opened != 2 {
		t.Errorf("%v, opened %d times", m.failure, m.opened)
	}
}

func TestConcurrentOpeningHasATimeLimit(t *testing.T) {
	for _, system := range []string{"linux", "windows", "darwin"} {
		m, answer := newMachineOn(t, system, 480, Buffers{}), make(chan struct{})
		m.card.host.readyLimit = ms
		m.card.host.newDevice = func(buffer time.Duration) (device, error) {
			<-answer
			return m.open(buffer)
		}
		for range 3 {
			if err := m.card.Start(); !errors.Is(err, errNotReady) {
				t.Errorf("%s: %v", system, err)
			}
		}
		close(answer)
		m.card.host.readyLimit = time.Hour
		if !m.start().plays() || m.opened != 1 {
			t.Errorf("%s: opened %d times", system, m.opened)
		}
	}
}
