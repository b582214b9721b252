package saved

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"apzexplorer/model"
)

// The sample stands for what users have stored: it is never changed.
func TestVersion1OpensWhole(t *testing.T) {
	dir := t.TempDir()
	copyErr := os.CopyFS(dir, os.DirFS("testdata/version1"))
	p, err := LoadPreferences(dir)
	if err := errors.Join(copyErr, err, p.Save()); err != nil {
		t.Fatal(err)
	}
	before, _ := os.ReadFile("testdata/version1/preferences.json")
	if after, _ := os.ReadFile(filepath.Join(dir, "preferences.json")); !bytes.Equal(before, after) || p.Theme != "light" {
		t.Errorf("came back as %s", after)
	}
}

func TestUnreadablePreferencesAreLeftAlone(t *testing.T) {
	for _, content := range []string{`{"version": 2, "theme": "dark"}`, `{"theme": `} {
		path := filepath.Join(t.TempDir(), "preferences.json")
		_ = os.WriteFile(path, []byte(content), 0o600)
		p, err := LoadPreferences(filepath.Dir(path))
		saveErr := p.Save()
		if after, _ := os.ReadFile(path); err == nil || saveErr != nil || p.Theme != "system" || string(after) != content {
			t.Errorf("%s: %v, %v, now %s", content, err, saveErr, after)
		}
	}
}

func TestConcurrentRecovery(t *testing.T) {
	dir := t.TempDir()
	fail := func(err error) { t.Error(err) }
	first := NewRecovery(dir, time.Microsecond, fail)
	var flushes sync.WaitGroup
	for i := range 20 {
		first.Keep(&Work{Design: model.New(float64(i + 1)), From: "mine"})
		flushes.Go(first.Flush)
	}
	flushes.Wait()
	first.Flush()
	// The copy of a program that is still running is not on offer.
	data, _ := model.New(999).Encode()
	_ = os.WriteFile(filepath.Join(dir, fmt.Sprintf(recoveryName, os.Getppid(), 0)), data, 0o600)
	second := NewRecovery(dir, time.Hour, fail)
	if work, found := second.Abandoned(); !found || work.Design.SampleRate != 20 || work.From != "mine" {
		t.Errorf("found %+v", work)
	}
	first.Close()
	if work, found := second.Abandoned(); found {
		t.Errorf("after a proper close, found %+v", work)
	}
}
