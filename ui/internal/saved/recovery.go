package saved

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/gofrs/flock"

	"apzexplorer/model"
	"apzexplorer/model/store"
)

// A recovery file is an ordinary design. Beside it, one ending in .from holds the path of the file that it
// came from, and the program that keeps it holds a lock on one ending in .lock. The system lets go of a lock
// however its program ends, where a process number may since have gone to another.
const (
	recoveryPrefix = "unsaved-"
	recoveryEnding = ".apz.json"
	fromEnding     = ".from"
	lockEnding     = ".lock"
)

// Recovery keeps a copy of unsaved work on disk, written off the caller's goroutine.
type Recovery struct {
	dir, stem string
	delay     time.Duration
	onError   func(error)

	disk    sync.Mutex // held while writing, and taken before state
	written []Work
	state   sync.Mutex
	wanted  []Work
	waiting bool
	closed  bool
}

// Work is an unsaved design, and the file that it came from, if any.
type Work struct {
	Design model.Design
	From   string

	path string
	lock *flock.Flock
}

func (w Work) same(other Work) bool { return w.From == other.From && w.Design.Equal(other.Design) }

// NewRecovery keeps work in a folder, at most delay after each change. onError is called on another goroutine.
func NewRecovery(dir string, delay time.Duration, onError func(error)) *Recovery {
	stem := fmt.Sprintf("%s%d-%d", recoveryPrefix, os.Getpid(), time.Now().UnixNano())
	return &Recovery{dir: dir, stem: stem, delay: delay, onError: onError}
}

// Keep sets the work to keep, the most recent first.
func (r *Recovery) Keep(work []Work) {
	r.state.Lock()
	defer r.state.Unlock()
	if r.closed || slices.EqualFunc(work, r.wanted, Work.same) {
		return
	}
	r.wanted = work
	if !r.waiting {
		r.waiting = true
		time.AfterFunc(r.delay, func() { r.Flush() })
	}
}

// Flush brings the disk up to date now, and reports whether that worked. Any goroutine may call it.
func (r *Recovery) Flush() bool {
	r.disk.Lock()
	defer r.disk.Unlock()
	r.state.Lock()
	wanted := r.wanted
	r.waiting = false
	r.state.Unlock()

	var err error
	for i, work := range wanted {
		if i == len(r.written) {
			path := filepath.Join(r.dir, fmt.Sprintf("%s%02d%s", r.stem, i, recoveryEnding))
			r.written = append(r.written, Work{path: path, lock: flock.New(path + lockEnding)})
		}
		if !r.written[i].same(work) {
			err = errors.Join(err, r.written[i].write(work))
		}
	}
	if err != nil {
		r.onError(fmt.Errorf("unsaved work cannot be kept against a crash: %w", err))
		return false
	}
	for _, work := range r.written[len(wanted):] {
		work.Discard()
	}
	r.written = r.written[:len(wanted)]
	return true
}

func (w *Work) write(content Work) error {
	data, err := content.Design.Encode()
	if err := errors.Join(err, os.MkdirAll(filepath.Dir(w.path), 0o700)); err != nil {
		return err
	}
	_, _ = w.lock.TryLock() // on a file system with no locks, the copy is worth having all the same
	err = errors.Join(store.Write(w.path+fromEnding, []byte(content.From)), store.Write(w.path, data))
	if err == nil {
		w.Design, w.From = content.Design, content.From
	}
	return err
}

// Close removes the copies for good: the user has saved the work, or let it go.
func (r *Recovery) Close() {
	r.state.Lock()
	r.closed, r.wanted = true, nil
	r.state.Unlock()
	r.Flush()
}

// Abandoned finds work left by programs that are no longer running. Each is locked until it is discarded or released.
func (r *Recovery) Abandoned() (found []Work) {
	entries, _ := os.ReadDir(r.dir) // no folder, no work
	for _, entry := range entries {
		name := entry.Name()
		if !strings.HasPrefix(name, recoveryPrefix) || !strings.HasSuffix(name, recoveryEnding) ||
			strings.HasPrefix(name, r.stem) {
			continue
		}
		path := filepath.Join(r.dir, name)
		lock := flock.New(path + lockEnding)
		if free, err := lock.TryLock(); !free && err == nil {
			continue
		}
		data, _ := store.Read(path, model.MaxFileBytes) // what cannot be read does not decode
		from, _ := os.ReadFile(path + fromEnding)
		d, err := model.Decode(data)
		work := Work{Design: d, From: string(from), path: path, lock: lock}
		if err != nil {
			work.Release()
			continue
		}
		found = append(found, work)
	}
	return found
}

// Release leaves abandoned work for another time.
func (w Work) Release() { _ = w.lock.Unlock() }

// Discard removes work from the disk.
func (w Work) Discard() {
	_ = os.Remove(w.path) // it may never have been written
	_ = os.Remove(w.path + fromEnding)
	w.Release()
	_ = os.Remove(w.path + lockEnding)
}
