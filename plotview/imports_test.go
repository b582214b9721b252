package plotview

import (
	"go/build"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
)

// Any folder under internal that is not shared is a figure, so a new figure needs no line here.
func TestNoFigureImportsAnother(t *testing.T) {
	lowestFirst := []string{"raster", "cache", "draw", "chart", "scene"}
	folders, err := os.ReadDir("internal")
	if err != nil {
		t.Fatal(err)
	}
	for _, folder := range folders {
		allowed := lowestFirst
		if i := slices.Index(lowestFirst, folder.Name()); i >= 0 {
			allowed = lowestFirst[:i]
		}
		found, err := build.ImportDir(path.Join("internal", folder.Name()), 0)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range found.Imports {
			if strings.Contains(name, "/plotview") && !slices.Contains(allowed, path.Base(name)) ||
				strings.Contains(name, "export") || strings.Contains(name, "fyne") {
				t.Errorf("%s imports %s", folder.Name(), name)
			}
		}
	}
}
