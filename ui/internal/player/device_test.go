package player

import (
	"io"
	"testing"
	"time"

	"apzexplorer/internal/sound/soundcard"
	"apzexplorer/model"
	"apzexplorer/ui/internal/edit"
	"apzexplorer/ui/internal/jobs"
)

// startCounter is never ready, so the player never rests it.
type startCounter struct {
	fakeCard
	started chan struct{}
}

func (c *startCounter) Ready() bool { return false }

func (c *startCounter) Start() error {
	c.started <- struct{}{}
	return nil
}

func TestConcurrentPlayStartsACardThatStillRuns(t *testing.T) {
	posted := make(chan func(), 100)
	runner := jobs.New(func(f func()) { posted <- f })
	defer runner.Stop()
	card := &startCounter{started: make(chan struct{}, 2)}
	p := New(edit.New(model.New(48000), ""), runner, soundcard.Buffers{})
	p.Open(func(io.Reader, soundcard.Buffers) Card { return card })
	<-card.started
	<-posted // the first tick
	p.Toggle()
	select {
	case <-card.started:
	case <-time.After(time.Minute):
		t.Error("Play did not reach the card")
	}
}
