package ui

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"apzexplorer/ui/internal/parts"
)

// jobs is the one way from other goroutines to the window's.
type jobs struct {
	// send runs a function on the window's goroutine, later.
	send    func(func())
	posted  atomic.Bool // set by post, to keep the window awake
	ctx     context.Context
	cancel  context.CancelFunc
	running sync.WaitGroup
}

func newJobs(post func(func())) *jobs {
	j := &jobs{}
	j.ctx, j.cancel = context.WithCancel(context.Background())
	j.send = func(f func()) {
		if j.ctx.Err() == nil { // once the window is gone, Fyne would run f on the caller's goroutine
			post(f)
		}
	}
	return j
}

func (j *jobs) post(f func()) {
	j.posted.Store(true)
	j.send(f)
}

// stop cancels all work, and gives it a moment to remove its temporary files.
func (j *jobs) stop() {
	j.cancel()
	ended := make(chan struct{})
	go func() {
		j.running.Wait()
		close(ended)
	}()
	select {
	case <-ended:
	case <-time.After(2 * time.Second):
	}
}

func (j *jobs) after(delay time.Duration, f func()) {
	time.AfterFunc(delay, func() { j.post(f) })
}

// coalesced returns a function for any goroutine that has at most one call of f waiting: Fyne's queue has no bound.
func (j *jobs) coalesced(f func()) func() {
	var waiting atomic.Bool
	return func() {
		if !waiting.Swap(true) {
			j.post(func() {
				waiting.Store(false)
				f()
			})
		}
	}
}

// latest runs one piece of work at a time off the window's goroutine, and skips any that a newer one has overtaken.
type latest struct {
	busy bool
	next func() (then func())
}

func (l *latest) run(j *jobs, work func() (then func())) {
	l.next = work
	if l.busy {
		return
	}
	l.busy, l.next = true, nil
	j.running.Go(func() {
		then := work()
		j.post(func() {
			l.busy = false
			then()
			if l.next != nil {
				l.run(j, l.next)
			}
		})
	})
}

// long runs work behind a progress bar with Cancel. What it returns runs on the window's goroutine, unless it was cancelled.
func (w *window) long(title string, work func(ctx context.Context, progress func(float64)) (then func(), err error)) {
	ctx, cancel := context.WithCancel(w.jobs.ctx)
	dialog, setBar := w.kit.Progress(title, cancel)
	var percent atomic.Int64
	show := w.jobs.coalesced(func() { setBar(float64(percent.Load()) / 100) })
	w.jobs.running.Go(func() {
		then, err := work(ctx, func(share float64) {
			if now := int64(100 * max(0, share)); percent.Swap(now) != now {
				show()
			}
		})
		w.jobs.post(func() {
			cancelled := ctx.Err() != nil
			dialog.Close()
			switch {
			case cancelled:
				w.status.say("Cancelled.")
			case err != nil:
				w.kit.Tell("That did not work", parts.Sentence(err))
			default:
				then()
			}
		})
	})
}
