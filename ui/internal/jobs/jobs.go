// Package jobs runs work in the background, and is the only way back from there to the window's goroutine.
// It imports nothing of ours.
package jobs

import (
	"context"
	"sync"
	"sync/atomic"
	"time"
)

// Runner starts work, and brings its results back to the window's goroutine.
type Runner struct {
	// OnPanic is called, on the goroutine that panicked, before the program ends.
	OnPanic func()

	post    func(func())
	posted  atomic.Bool
	ctx     context.Context
	cancel  context.CancelFunc
	running sync.WaitGroup
}

// New takes the function that runs another on the window's goroutine, later.
func New(post func(func())) *Runner {
	r := &Runner{post: post, OnPanic: func() {}}
	r.ctx, r.cancel = context.WithCancel(context.Background())
	return r
}

// Context ends when the window does.
func (r *Runner) Context() context.Context { return r.ctx }

// NotifyOfPanic is deferred at the top of each goroutine. On a panic it calls OnPanic, and then panics again.
func (r *Runner) NotifyOfPanic() {
	if cause := recover(); cause != nil {
		r.OnPanic()
		panic(cause)
	}
}

// Go runs work on a goroutine of its own.
func (r *Runner) Go(work func()) {
	r.running.Go(func() {
		defer r.NotifyOfPanic()
		work()
	})
}

// Post runs f on the window's goroutine, later.
func (r *Runner) Post(f func()) {
	r.posted.Store(true)
	r.PostWithoutWaking(f)
}

// PostWithoutWaking is Post for what should not keep an idle window awake.
func (r *Runner) PostWithoutWaking(f func()) {
	if r.ctx.Err() == nil { // once the window is gone, Fyne would run f on the caller's goroutine
		r.post(f)
	}
}

// PostedSinceLastCheck reports whether anything was posted since it was last asked.
func (r *Runner) PostedSinceLastCheck() bool { return r.posted.Swap(false) }

// After posts f once some time has passed.
func (r *Runner) After(delay time.Duration, f func()) {
	time.AfterFunc(delay, func() { r.Post(f) })
}

// Coalesced returns a function that posts f, unless f is already waiting to run. Fyne's queue has no limit of its own.
func (r *Runner) Coalesced(f func()) func() {
	var waiting atomic.Bool
	return func() {
		if !waiting.Swap(true) {
			r.Post(func() {
				waiting.Store(false)
				f()
			})
		}
	}
}

// Wait returns once no work is running.
func (r *Runner) Wait() { r.running.Wait() }

// Stop cancels all work, and gives it a moment to remove its temporary files.
func (r *Runner) Stop() {
	r.cancel()
	ended := make(chan struct{})
	go func() {
		r.Wait()
		close(ended)
	}()
	select {
	case <-ended:
	case <-time.After(2 * time.Second):
	}
}

// Latest runs one piece of work at a time, and skips any that a newer one has overtaken.
type Latest struct {
	busy bool
	next func() (then func())
}

// Busy reports whether work is under way.
func (l *Latest) Busy() bool { return l.busy }

// Overtaken reports whether newer work is waiting, so that the result at hand is already out of date.
func (l *Latest) Overtaken() bool { return l.next != nil }

// Run starts work, or has it wait. What it returns runs on the window's goroutine.
func (l *Latest) Run(r *Runner, work func() (then func())) {
	if l.busy {
		l.next = work
		return
	}
	l.busy, l.next = true, nil
	r.Go(func() {
		then := work()
		r.Post(func() {
			l.busy = false
			then()
			if l.next != nil {
				l.Run(r, l.next)
			}
		})
	})
}
