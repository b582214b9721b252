package saved

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"syscall"
	"time"

	"apzexplorer/model"
	"apzexplorer/model/store"
)

// A recovery file is an ordinary design, named after the process that keeps it. Beside it,
// one ending in .from holds the path of the file that it came from.
const recoveryName = "unsaved-%d-%d.apz.json"

// Recovery keeps a copy of unsaved work on disk, written off the caller's goroutine.
type Recovery struct {
	dir, path string
	delay     time.Duration
	onError   func(error)

	disk    sync.Mutex // held while writing, and taken before state
	state   sync.Mutex
	work    *Work
	waiting bool
	closed  bool
}

// Work is an unsaved design, and the file that it came from, if any.
type Work struct {
	Design model.Design
	From   string

	path string
}

// NewRecovery keeps work in a folder, at most delay after each change. onError is called on another goroutine.
func NewRecovery(dir string, delay time.Duration, onError func(error)) *Recovery {
	name := fmt.Sprintf(recoveryName, os.Getpid(), time.Now().UnixNano())
	return &Recovery{dir: dir, path: filepath.Join(dir, name), delay: delay, onError: onError}
}

// Keep sets the work to keep, or none with nil.
func (r *Recovery) Keep(work *Work) {
	r.state.Lock()
	defer r.state.Unlock()
	if r.work == nil && work == nil || r.work != nil && work != nil && work.From == r.work.From && work.Design.Equal(r.work.Design) {
		return
	}
	r.work = work
	if !r.waiting {
		r.waiting = true
		time.AfterFunc(r.delay, r.Flush)
	}
}

// Flush brings the disk up to date now.
func (r *Recovery) Flush() {
	r.disk.Lock()
	defer r.disk.Unlock()
	r.state.Lock()
	work, closed := r.work, r.closed
	r.waiting = false
	r.state.Unlock()
	if work == nil || closed {
		Work{path: r.path}.Discard()
		return
	}
	data, err := work.Design.Encode()
	if err == nil {
		err = errors.Join(os.MkdirAll(r.dir, 0o700), store.Write(r.path+".from", []byte(work.From)), store.Write(r.path, data))
	}
	if err != nil {
		r.onError(fmt.Errorf("unsaved work cannot be kept against a crash: %w", err))
	}
}

// Close removes the copy for good: the user has saved the work, or let it go.
func (r *Recovery) Close() {
	r.state.Lock()
	r.closed = true
	r.state.Unlock()
	r.Flush()
}

// Abandoned finds work left by a program that is no longer running.
func (r *Recovery) Abandoned() (Work, bool) {
	entries, _ := os.ReadDir(r.dir) // no folder, no work
	for _, entry := range entries {
		var pid, started int64
		path := filepath.Join(r.dir, entry.Name())
		_, err := fmt.Sscanf(entry.Name(), recoveryName, &pid, &started)
		if err != nil || filepath.Ext(path) != ".json" || path == r.path || running(int(pid)) {
			continue
		}
		data, _ := store.Read(path, model.MaxFileBytes)
		if d, err := model.Decode(data); err == nil {
			from, _ := os.ReadFile(path + ".from")
			return Work{d, string(from), path}, true
		}
	}
	return Work{}, false
}

// Discard removes abandoned work from the disk.
func (w Work) Discard() {
	_ = os.Remove(w.path) // it may never have been written
	_ = os.Remove(w.path + ".from")
}

// running reports whether another process of this user has the number.
func running(pid int) bool {
	process, err := os.FindProcess(pid)
	return err == nil && pid != os.Getpid() && (runtime.GOOS == "windows" || process.Signal(syscall.Signal(0)) == nil)
}
