// Package store reads and writes users' files. A write is atomic: it fails or is
// interrupted without touching the file that was there. Start with [Replace]. It imports nothing of ours.
package store

import (
	"bytes"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Read returns a file's bytes, and refuses one larger than limit without reading it all.
func Read(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("cannot open %s: %w", path, cause(err))
	}
	defer file.Close()
	return ReadFrom(file, path, limit)
}

// ReadFrom is [Read] for a stream, which errors call name.
func ReadFrom(r io.Reader, name string, limit int64) ([]byte, error) {
	tooLarge := fmt.Errorf("%s is larger than the limit of %d MiB", name, limit>>20)
	var buffer bytes.Buffer
	if file, ok := r.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Size() > limit {
			return nil, tooLarge
		} else if err == nil {
			buffer.Grow(int(info.Size()) + bytes.MinRead) // growing by steps would hold a large file twice
		}
	}
	if _, err := buffer.ReadFrom(io.LimitReader(r, limit+1)); err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", name, cause(err))
	}
	if int64(buffer.Len()) > limit {
		return nil, tooLarge
	}
	return buffer.Bytes(), nil
}

// Write replaces a file with data.
func Write(path string, data []byte) error {
	return Replace(path, func(file *os.File) error {
		_, err := file.Write(data)
		return err
	})
}

// Replace has fill write a temporary file, which takes the place of path only if all goes well.
// It follows a symbolic link and keeps the old file's permissions. A device or pipe is written directly.
func Replace(path string, fill func(*os.File) error) error {
	err := replace(path, fill)
	var failed *fs.PathError
	if errors.As(err, new(*os.LinkError)) || errors.As(err, &failed) && failed.Op != "read" {
		return fmt.Errorf("cannot write %s: %w", path, cause(err))
	}
	return err
}

func replace(path string, fill func(*os.File) error) error {
	old, err := os.Stat(path)
	exists := err == nil
	if exists {
		// Opening it fails for a folder, and for a read-only file, which a rename would replace all the same.
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		defer file.Close()
		if !old.Mode().IsRegular() {
			return fill(file)
		}
		if err := file.Close(); err != nil {
			return err
		}
		path, err = filepath.EvalSymlinks(path)
		if err != nil {
			return err
		}
	}
	temporary := filepath.Join(filepath.Dir(path), ".apz-"+rand.Text()[:12]+".tmp")
	file, err := os.OpenFile(temporary, os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer os.Remove(temporary)
	defer file.Close()
	if exists {
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no permissions to keep
	}
	if err := fillAndSync(file, fill); err != nil {
		return err
	}
	if err := file.Close(); err != nil {
		return err
	}
	return os.Rename(temporary, path)
}

// cause drops the operation and the temporary name from a system error.
func cause(err error) error {
	var path *fs.PathError
	var link *os.LinkError
	switch {
	case errors.As(err, &path):
		return path.Err
	case errors.As(err, &link):
		return link.Err
	}
	return err
}
