package player

import (
	"io"
	"sync/atomic"
	"time"

	"apzexplorer/internal/sound/soundcard"
)

const (
	tickInterval = time.Second / 30
	// lingerTime keeps the device running through a short stop, since waking it takes a moment.
	lingerTime = 2 * time.Second
)

// Card is the sound device; see [soundcard.Card].
type Card interface {
	Start() error
	Check() error
	Rest() error
	Ready() bool
	Use(soundcard.Buffers)
	Status() soundcard.Status
}

// Read is the engine's, on the audio goroutine.
func (p *Player) Read(samples []byte) (int, error) {
	defer p.jobs.Rescue()
	return p.engine.Read(samples)
}

// Open starts the goroutine that owns the device. It fits the buffers at once, ahead of the first Play.
func (p *Player) Open(newCard func(io.Reader, soundcard.Buffers) Card) {
	card := newCard(p, p.status.Buffers)
	go func() {
		defer p.jobs.Rescue()
		for {
			err := p.run(card)
			if err != nil {
				p.wanted.Store(false)
				p.jobs.Post(func() { p.failed(err) })
			}
			if !p.awaitWork() {
				return
			}
		}
	}()
}

// awaitWork reports false once the window has gone.
func (p *Player) awaitWork() bool {
	for {
		select {
		case <-p.jobs.Context().Done():
			return false
		case <-p.wake:
			if p.wanted.Load() || p.chosen.Load() != nil {
				return true
			}
		}
	}
}

// run plays until there has been nothing to play for a while.
func (p *Player) run(card Card) error {
	var latest atomic.Pointer[soundcard.Status]
	tick := p.jobs.Coalesced(func() { p.tick(*latest.Load()) })
	takeChoice := func() {
		if buffers := p.chosen.Swap(nil); buffers != nil {
			card.Use(*buffers)
			p.gaps = gapCount{} // the card's count starts again too
		}
	}
	takeChoice()
	if err := card.Start(); err != nil {
		return err
	}
	wasWanted := p.wanted.Load()
	for lastSound := time.Now(); time.Since(lastSound) < lingerTime && p.jobs.Context().Err() == nil; {
		time.Sleep(tickInterval)
		takeChoice()
		wanted := p.wanted.Load()
		if wanted && !wasWanted { // Play after a short stop, which is the card's cue to replace a lost device
			if err := card.Start(); err != nil {
				return err
			}
		}
		wasWanted = wanted
		if err := card.Check(); err != nil {
			return err
		}
		if wanted || !card.Ready() {
			lastSound = time.Now()
		}
		status := card.Status()
		status.Gaps = p.gaps.heard(status.Gaps, wanted)
		latest.Store(&status)
		tick()
	}
	return card.Rest()
}

// gapCount leaves out the gaps that fall in silence, as when the device is fitted at the start.
type gapCount struct{ all, inSound int }

func (g *gapCount) heard(all int, sounding bool) int {
	if sounding {
		g.inSound += all - g.all
	}
	g.all = all
	return g.inSound
}

func (p *Player) tick(status soundcard.Status) {
	status.Latency = status.Latency.Round(time.Millisecond)
	if p.chosen.Load() == nil && (status != p.status || p.fault != nil) {
		p.status, p.fault = status, nil
		p.OnChange()
	}
	p.OnTick()
}

func (p *Player) failed(err error) {
	p.fault = err
	p.stop()
	p.OnTick()
}
