// Package speaker sends an engine's sound to the sound card. It is the only package that knows oto.
package speaker

import (
	"errors"
	"fmt"
	"strings"
	"sync/atomic"
	"time"

	"github.com/hajimehoshi/oto/v2"

	"apzexplorer/audio"
)

// The device's and the player's buffers make up most of the time from an edit to its sound.
const (
	deviceBuffer = 18 * time.Millisecond
	// The device may take two of its periods at once. Any less than that in the player makes a gap.
	playerFrames = 576
	// oto asks for a whole buffer whenever its own is not full, which would double the latency. Short reads top it up instead.
	readFrames = 96
	frameBytes = 8
	// A device that wakes fills its whole buffer at once, faster than the player can follow. It gets silence first.
	wakeFrames = 2048
)

// Speaker is the sound card. A process can open only one.
type Speaker struct {
	context *oto.Context
	player  oto.Player // kept, or it would be collected
	feed    feed
}

type feed struct {
	engine  *audio.Engine
	silence atomic.Int64 // frames of it still to come
}

func (f *feed) Read(p []byte) (int, error) {
	p = p[:min(len(p), readFrames*frameBytes)]
	if f.silence.Add(-int64(len(p)/frameBytes)) > 0 {
		clear(p)
		return len(p), nil
	}
	return f.engine.Read(p)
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
		cause, _, _ := strings.Cut(err.Error(), ", ") // the rest lists every other device that was tried
		return nil, fmt.Errorf("no sound card could be opened (%s)", strings.TrimPrefix(cause, "oto: "))
	}
	s := &Speaker{context: context, feed: feed{engine: engine}}
	s.feed.silence.Store(wakeFrames)
	s.player = context.NewPlayer(&s.feed)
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
		s.feed.silence.Store(wakeFrames)
	}
	return errors.Join(change(), s.player.Err())
}

// Err reports a device that has failed, such as one that was unplugged.
func (s *Speaker) Err() error { return s.context.Err() }
