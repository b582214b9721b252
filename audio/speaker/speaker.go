// Package speaker sends an engine's sound to the sound card, with buffers that adjust themselves to it.
// It is the public face of internal/sound/soundcard, and imports only that and package audio.
package speaker

import (
	"sync"
	"time"

	"apzexplorer/audio"
	"apzexplorer/internal/sound/soundcard"
)

const checkInterval = time.Second / 30

// Speaker is the sound card. A process should use only one at a time: on macOS they all share one device.
type Speaker struct {
	mutex sync.Mutex
	card  *soundcard.Card
	watch *time.Timer // nil at rest
	err   error
}

// Open waits up to ten seconds for the device, and leaves it resting. The error says why there will be no sound.
func Open(engine *audio.Engine) (*Speaker, error) {
	card := soundcard.New(engine, soundcard.Buffers{})
	if err := card.Start(); err != nil {
		return nil, err
	}
	return &Speaker{card: card}, card.Rest()
}

// SetRunning starts or rests the device. Resting, it costs no processor time. It may wait for the device.
// Starting opens the device again if it has failed, except on macOS, where that takes a new process.
func (s *Speaker) SetRunning(running bool) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.watch != nil {
		s.watch.Stop()
		s.watch = nil
	}
	if !running {
		return s.card.Rest()
	}
	s.err = s.card.Start()
	if s.err == nil {
		s.watch = time.AfterFunc(checkInterval, s.check)
	}
	return s.err
}

func (s *Speaker) check() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.watch == nil {
		return
	}
	s.err = s.card.Check()
	if s.err == nil {
		s.watch.Reset(checkInterval)
	}
}

// Err reports a device that has failed, such as one that was unplugged.
func (s *Speaker) Err() error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.err
}
