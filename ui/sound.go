package ui

import (
	"sync/atomic"
	"time"

	"apzexplorer/audio"
	"apzexplorer/audio/speaker"
)

const (
	tickInterval = time.Second / 30
	// drainTime lets the fade-out pass through the buffers before the device rests.
	drainTime = 200 * time.Millisecond
)

// sound keeps the engine in step with the editor, and runs the device and the tick only while something plays.
type sound struct {
	w      *window
	engine audio.Engine
	// blind replaces the editor's settings during a blind test, so that no control shows what plays.
	blind *audio.Settings
	// fault says why there is no sound device, or is nil.
	fault error
	// octaves is the sweep's shift as drawn.
	octaves float64
	onTick  []func()
	// clip is the last file loaded, which stays on the menu.
	clip     *audio.Clip
	clipPath string

	wanted atomic.Bool
	wake   chan struct{}
}

func newSound(w *window) *sound { return &sound{w: w, wake: make(chan struct{}, 1)} }

func (s *sound) settings() audio.Settings {
	if s.blind != nil {
		return *s.blind
	}
	return s.w.editor.Sound
}

func (s *sound) send() {
	d, settings := s.w.editor.Design, s.settings()
	s.engine.Set(d, settings)
	if !settings.Playing || !d.Sweep.On {
		s.octaves = 0
	}
	if s.wanted.Swap(settings.Playing) != settings.Playing {
		select {
		case s.wake <- struct{}{}:
		default:
		}
	}
}

func (s *sound) toggle() {
	e := s.w.editor
	if s.fault != nil {
		s.w.status.fault(s.fault)
		return
	}
	e.Sound.Playing = !e.Sound.Playing
	e.Changed()
}

// fadeOut stops the sound, and calls then once it is silent.
func (s *sound) fadeOut(then func()) {
	if !s.settings().Playing {
		then()
		return
	}
	s.blind, s.w.editor.Sound.Playing = nil, false
	s.send()
	s.w.jobs.after(drainTime, then)
}

// open starts the goroutine that owns the device. Opening it can take a while, and resting it can wait.
func (s *sound) open() {
	go func() {
		device, err := speaker.Open(&s.engine)
		for tick := s.w.jobs.coalesced(s.tick); err == nil; {
			select {
			case <-s.w.jobs.ctx.Done():
				return
			case <-s.wake:
				err = s.play(device, tick)
			}
		}
		s.w.jobs.post(func() {
			s.fault, s.w.editor.Sound.Playing = err, false
			s.w.editor.Changed()
		})
	}()
}

func (s *sound) play(device *speaker.Speaker, tick func()) error {
	err := device.SetRunning(true)
	for quietSince := time.Now(); err == nil && time.Since(quietSince) < drainTime; err = device.Err() {
		if time.Sleep(tickInterval); s.wanted.Load() || !s.engine.Silent() {
			quietSince = time.Now()
		}
		tick()
	}
	if err != nil {
		return err
	}
	return device.SetRunning(false)
}

func (s *sound) tick() {
	// The picture stands still while something on it is held.
	held := s.w.plane.drag != nil || s.w.frequency.section >= 0
	if e := s.w.editor; e.Sound.Playing && e.Design.Sweep.On && !held && !s.engine.Silent() {
		s.octaves = s.engine.Octaves()
		s.w.plane.picture.Refresh()
		s.w.frequency.picture.Refresh()
	}
	for _, f := range s.onTick {
		f()
	}
}
