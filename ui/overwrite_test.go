package ui

import (
	"os"
	"path/filepath"
	"testing"

	"apzexplorer/ui/internal/command"
)

// The name is typed without its ending, so the file at stake is one that the user never named.
func TestConcurrentEveryWriteAsksBeforeReplacingAFile(t *testing.T) {
	for name, begin := range map[string]func(b bench){
		"old.png": func(b bench) { b.choose(b.fileMenu(), "Save the z-plane") },
		"old.csv": func(b bench) {
			b.preferences.ExportFormat = "sos"
			b.do(command.Export)
			b.runPosted()
			b.tap("Save…")
		},
		"old.wav": func(b bench) {
			b.openSilence("in.wav", 48000)
			b.do(command.Render)
			b.runPosted()
			b.tap("Render…")
		},
	} {
		t.Run(name, func(t *testing.T) {
			b := newBench(t)
			path := filepath.Join(b.preferences.Folder, name)
			_ = os.WriteFile(path, []byte("precious"), 0o600)
			begin(b)
			b.typeAndEnter("old")
			b.shows(name + " already exists")
			b.tap("Cancel")
			if data, _ := os.ReadFile(path); string(data) != "precious" {
				t.Errorf("the file became %q", data)
			}
		})
	}
}
