package assets

import (
	"fmt"
	"os"
	"strings"
	"testing"
)

func TestIdentityMatchesFyneApp(t *testing.T) {
	toml, err := os.ReadFile("../FyneApp.toml")
	for key, value := range map[string]string{"ID": ID, "Name": Name, "Version": Version, "Icon": "assets/icon.png"} {
		if line := fmt.Sprintf("\n%s = %q", key, value); !strings.Contains(string(toml), line) {
			t.Errorf("FyneApp.toml lacks %s (%v)", line, err)
		}
	}
}

func TestEveryPresetFileIsListed(t *testing.T) {
	if entries, _ := files.ReadDir("presets"); len(entries) != len(Presets()) {
		t.Errorf("%d files and %d presets", len(entries), len(Presets()))
	}
}
