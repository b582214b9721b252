package player

import (
	"io"
	"sync/atomic"
	"testing"
	"time"

	"apzexplorer/internal/sound/soundcard"
	"apzexplorer/model"
	"apzexplorer/ui/internal/edit"
	"apzexplorer/ui/internal/jobs"
)

type fakeCard struct {
	unplugged atomic.Bool
	buffers   soundcard.Buffers
}

func (c *fakeCard) Start() error { return c.Check() }
func (c *fakeCard) Rest() error  { return nil }
func (c *fakeCard) Ready() bool  { return true }

func (c *fakeCard) Check() error {
	if c.unplugged.Load() {
		return soundcard.ErrGone
	}
	return nil
}

func (c *fakeCard) Use(b soundcard.Buffers) { c.buffers = b }

func (c *fakeCard) Status() soundcard.Status {
	return soundcard.Status{Latency: time.Duration(10+c.buffers.FixedMs) * time.Millisecond, Buffers: c.buffers}
}

func TestConcurrentUnplugAndPlayAgain(t *testing.T) {
	posted := make(chan func(), 100)
	runner := jobs.New(func(f func()) { posted <- f })
	editor := edit.New(model.New(48000), "")
	card := &fakeCard{}
	defer runner.Stop()
	await := func(what string, reached func() bool) {
		t.Helper()
		for deadline := time.After(time.Minute); !reached(); {
			select {
			case f := <-posted:
				f()
			case <-deadline:
				t.Fatalf("gave up waiting for %s", what)
			}
		}
	}
	p := New(editor, runner, soundcard.Buffers{})
	p.Open(func(io.Reader, soundcard.Buffers) Card { return card })
	p.Toggle()
	await("the latency", func() bool { return p.Status().Latency == 10*time.Millisecond })

	card.unplugged.Store(true)
	await("the fault", func() bool { return p.DeviceError() != nil && !editor.Sound().Playing })
	p.Toggle()
	await("Play to give up", func() bool { return !editor.Sound().Playing })

	card.unplugged.Store(false)
	p.Toggle()
	await("the sound", func() bool { return p.DeviceError() == nil && editor.Sound().Playing })
	p.FixBuffer(80)
	await("the setting", func() bool {
		return p.Status().Latency == 90*time.Millisecond && p.Status().Buffers.FixedMs == 80
	})
}

func TestGapsInSilenceAreNotCounted(t *testing.T) {
	var count gapCount
	if got := [3]int{count.heard(5, false), count.heard(7, true), count.heard(9, false)}; got != [3]int{0, 2, 2} {
		t.Error(got)
	}
}

func TestAMysterySoundIsTheOneThatTheLessonChose(t *testing.T) {
	editor := edit.New(model.New(48000), "")
	p := New(editor, jobs.New(func(func()) {}), soundcard.Buffers{})
	for _, dry := range []bool{true, false} {
		editor.PlayMystery(dry)
		if _, meterShown := p.Levels(); p.Settings().Dry != dry || meterShown {
			t.Errorf("with dry %v: it plays %+v, and the meter shows: %v", dry, p.Settings(), meterShown)
		}
	}
}
