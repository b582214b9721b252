package saved

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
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
	if after, _ := os.ReadFile(filepath.Join(dir, "preferences.json")); !bytes.Equal(before, after) ||
		p.Theme != "light" {
		t.Errorf("came back as %s", after)
	}
}

func TestUnreadablePreferencesAreLeftAlone(t *testing.T) {
	for _, content := range []string{`{"version": 2, "theme": "dark"}`, `{"theme": `} {
		path := filepath.Join(t.TempDir(), "preferences.json")
		_ = os.WriteFile(path, []byte(content), 0o600)
		p, err := LoadPreferences(filepath.Dir(path))
		saveErr := p.Save()
		if after, _ := os.ReadFile(path); err == nil || saveErr != nil || p.Theme != "system" ||
			string(after) != content {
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
		first.Keep([]Work{{Design: model.New(float64(i + 1)), From: "mine"}, {Design: model.New(99)}})
		flushes.Go(func() { first.Flush() })
	}
	flushes.Wait()
	first.Flush()
	second := NewRecovery(dir, time.Hour, fail)
	if found := second.Abandoned(); len(found) > 0 {
		t.Errorf("while its program runs, found %+v", found)
	}
	for _, work := range first.written {
		work.Unlock() // as the system does after a crash
	}
	found := second.Abandoned()
	if len(found) != 2 || found[0].Design.SampleRate != 20 || found[0].From != "mine" ||
		found[1].Design.SampleRate != 99 {
		t.Errorf("found %+v", found)
	}
	first.Close()
	if left, _ := os.ReadDir(dir); len(left) > 0 {
		t.Errorf("a proper close left %v", left)
	}
}

// Version 1 named its copy after its process, and kept no lock.
func TestWorkIsOfferedWhoeverHasItsProcessNumber(t *testing.T) {
	dir := t.TempDir()
	data, _ := model.New(999).Encode()
	_ = os.WriteFile(filepath.Join(dir, fmt.Sprintf("unsaved-%d-0.apz.json", os.Getppid())), data, 0o600)
	if found := NewRecovery(dir, time.Hour, nil).Abandoned(); len(found) != 1 || found[0].Design.SampleRate != 999 {
		t.Errorf("found %+v", found)
	}
}

func TestTheOldCopyStaysUntilTheNewIsWritten(t *testing.T) {
	dir := t.TempDir()
	r := NewRecovery(dir, time.Hour, func(error) {})
	defer r.Close()
	rates := func() (kept []float64) {
		copies, _ := filepath.Glob(filepath.Join(dir, "*.json"))
		for _, path := range copies {
			data, _ := os.ReadFile(path)
			d, _ := model.Decode(data)
			kept = append(kept, d.SampleRate)
		}
		return kept
	}
	r.Keep([]Work{{Design: model.New(1000)}})
	r.Flush()
	r.Keep([]Work{{Design: model.New(-1)}}) // which cannot be written
	if r.Flush() || !slices.Equal(rates(), []float64{1000}) {
		t.Errorf("after a failed write, the folder holds %v", rates())
	}
	r.Keep([]Work{{Design: model.New(2000)}})
	if !r.Flush() || !slices.Equal(rates(), []float64{2000}) {
		t.Errorf("after a good write, the folder holds %v", rates())
	}
}

// The last release numbered one run's copies from the newest, and kept no digest.
func TestCopiesOfTheLastReleaseComeNewestFirst(t *testing.T) {
	dir := t.TempDir()
	for i, name := range []string{"9-179000000000000000500", "9-179000000000000000501", "1-179000000000000000400"} {
		data, _ := model.New(float64(i + 1)).Encode()
		path := filepath.Join(dir, "unsaved-"+name+".apz.json")
		_, _ = os.WriteFile(path, data, 0o600), os.WriteFile(path+".from", []byte("mine"), 0o600)
	}
	found := NewRecovery(dir, time.Hour, nil).Abandoned()
	if len(found) != 3 {
		t.Fatalf("found %+v", found)
	}
	for i, work := range found {
		if work.Design.SampleRate != float64(i+1) || work.From != "mine" || work.FromDigest != "" {
			t.Errorf("number %d is %+v", i+1, work)
		}
	}
}

func TestSoundBuffersAreRemembered(t *testing.T) {
	dir := t.TempDir()
	p, _ := LoadPreferences(dir)
	p.Sound.DeviceMs, p.Sound.MarginMs = 45, 20
	saveErr := p.Save()
	if again, err := LoadPreferences(dir); err != nil || saveErr != nil || again.Sound != p.Sound {
		t.Errorf("%+v, %v, %v", again.Sound, saveErr, err)
	}
}

// With the older digest, Save after a crash would take the file for one that someone else had changed.
func TestACopyFollowsItsFilesDigest(t *testing.T) {
	dir := t.TempDir()
	r := NewRecovery(dir, time.Hour, func(error) {})
	defer r.Close()
	for _, digest := range []string{"older", "newer"} {
		r.Keep([]Work{{Design: model.New(1000), From: "a.apz.json", FromDigest: digest}})
		r.Flush()
	}
	kept, _ := filepath.Glob(filepath.Join(dir, "*"+digestEnding))
	if len(kept) != 1 {
		t.Fatalf("the folder holds %q", kept)
	}
	if digest, _ := os.ReadFile(kept[0]); string(digest) != "newer" {
		t.Errorf("the digest is %q", digest)
	}
}
