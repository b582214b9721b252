// Package speaker sends an engine's sound to the sound card. It is the only package that knows oto.
package speaker

import (
	"errors"
	"fmt"
	"time"

	"github.com/hajimehoshi/oto/v2"

	"apzexplorer/audio"
)

// The device's and the player's buffers make up most of the time from an edit to its sound.
const (
	deviceBuffer = 20 * time.Millisecond
	playerFrames = 20 * audio.DeviceRateHz / 1000
	// oto asks for a whole buffer whenever its own is not full, which would double the latency. Short reads top it up instead.
	readFrames = 192
	frameBytes = 8
)

// Speaker is the sound card. A process can open only one.
type Speaker struct {
	context *oto.Context
	player  oto.Player // kept, or it would be collected
}

type shortReader struct{ engine *audio.Engine }

func (r shortReader) Read(p []byte) (int, error) {
	return r.engine.Read(p[:min(len(p), readFrames*frameBytes)])
}

// Open waits for the device, and leaves it resting. The error says why there will be no sound.
func Open(engine *audio.Engine) (*Speaker, error) {
	context, ready, err := oto.NewContextWithOptions(&oto.NewContextOptions{
		SampleRate: audio.DeviceRateHz, ChannelCount: 2, Format: oto.FormatFloat32LE, BufferSize: deviceBuffer,
	})
	if err == nil {
		<-ready
		err = context.Suspend() // a missing card shows only once the context is ready
	}
	if err != nil {
		return nil, fmt.Errorf("no sound card could be opened (%.90s)", err)
	}
	s := &Speaker{context, context.NewPlayer(shortReader{engine})}
	sized, ok := s.player.(oto.BufferSizeSetter)
	if !ok {
		return nil, errors.New("the sound library cannot shorten its buffer")
	}
	sized.SetBufferSize(playerFrames * frameBytes)
	s.player.Play()
	return s, nil
}

// SetRunning starts or rests the device. Resting, it costs no processor time. It may wait for the device.
func (s *Speaker) SetRunning(running bool) error {
	change := s.context.Suspend
	if running {
		change = s.context.Resume
	}
	return errors.Join(change(), s.player.Err())
}

// Err reports a device that has failed, such as one that was unplugged.
func (s *Speaker) Err() error { return s.context.Err() }
