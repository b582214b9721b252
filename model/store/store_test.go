package store_test

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	. "apzexplorer/model/internal/modeltest"
	"apzexplorer/model/store"
)

func TestFailedWriteLeavesTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "design")
	if err := store.Write(path, []byte("old")); err != nil {
		t.Fatal(err)
	}
	full := errors.New("disk full")
	err := store.Replace(path, func(f *os.File) error {
		Must(f.WriteString("half"))
		return full
	})
	if got := string(Must(store.Read(path, 99))); !errors.Is(err, full) || got != "old" ||
		len(Must(os.ReadDir(filepath.Dir(path)))) != 1 {
		t.Errorf("error %v, file %q", err, got)
	}
}

func TestWriteKeepsLinkAndPermissions(t *testing.T) {
	target, link := filepath.Join(t.TempDir(), "target"), filepath.Join(t.TempDir(), "link")
	if err := errors.Join(os.WriteFile(target, nil, 0o600), os.Symlink(target, link),
		store.Write(link, []byte("new"))); err != nil {
		t.Fatal(err)
	}
	if got, mode := Must(os.ReadFile(target)), Must(os.Stat(target)).Mode(); string(got) != "new" || mode != 0o600 {
		t.Errorf("target holds %q with mode %v", got, mode)
	}
}

func TestErrorsNameTheFile(t *testing.T) {
	dir := t.TempDir()
	Mentions(t, store.Write(filepath.Join(dir, "no", "x.csv"), nil), "x.csv", "no such")
	Mentions(t, store.Write(dir, nil), "directory")
	big := filepath.Join(dir, "big")
	if err := store.Write(big, make([]byte, 1<<20+1)); err != nil {
		t.Fatal(err)
	}
	_, err := store.Read(big, 1<<20)
	Mentions(t, err, "big", "1 MiB")
}
