package ui

import (
	"sync/atomic"
	"time"

	"apzexplorer/audio"
	"apzexplorer/internal/soundcard"
)

const (
	tickInterval = time.Second / 30
	// drainTime lets the fade-out pass through the buffers before the device rests.
	drainTime  = 200 * time.Millisecond
	lingerTime = 2 * time.Second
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
	chosen chan soundcard.Buffers
	status atomic.Pointer[soundcard.Status]
}

func newSound(w *window) *sound {
	return &sound{w: w, wake: make(chan struct{}, 1), chosen: make(chan soundcard.Buffers, 8)}
}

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
	s.fault = nil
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

// open starts the goroutine that owns the device, and fits the buffers ahead of the first Play.
func (s *sound) open(buffers soundcard.Buffers) {
	go func() {
		card := soundcard.New(&s.engine, buffers)
		for {
			err := s.play(card)
			s.w.jobs.post(func() { s.stopped(err) })
			for waiting := true; waiting; {
				select {
				case <-s.w.jobs.ctx.Done():
					return
				case b := <-s.chosen:
					card.Use(b)
					waiting = err != nil
				case <-s.wake:
					waiting = !s.wanted.Load()
				}
			}
		}
	}()
}

func (s *sound) stopped(err error) {
	s.fault = err
	if err != nil {
		s.w.editor.Sound.Playing = false
	}
	s.w.editor.Changed()
}

func (s *sound) play(card *soundcard.Card) error {
	tick := s.w.jobs.coalesced(s.tick)
	err := card.Start()
	for quietSince := time.Now(); err == nil && (!card.Ready() || time.Since(quietSince) < lingerTime); err = card.Check() {
		select {
		case b := <-s.chosen:
			card.Use(b)
		case <-time.After(tickInterval):
		}
		if s.wanted.Load() || card.Ready() && !s.engine.Silent() {
			quietSince = time.Now()
		}
		status := card.Status()
		s.status.Store(&status)
		tick()
	}
	if err != nil {
		return err
	}
	return card.Rest()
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
