package main

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// layers maps each row of the table in docs/architecture.md to its last cell, which says what it may import.
type layers map[string]string

func (l layers) rowOf(folder string) string {
	for _, found := l[folder]; !found && folder != "."; _, found = l[folder] {
		folder = path.Dir(folder)
	}
	return folder
}

func (l layers) allows(from, imported string) bool {
	cell := l[from]
	folder, ours := strings.CutPrefix(imported, "apzexplorer/")
	switch to := l.rowOf(folder); {
	case strings.HasPrefix(imported, "fyne.io/"):
		return strings.Contains(cell, "Fyne")
	case strings.Contains(imported, "/oto/"):
		return strings.Contains(cell, "oto")
	case !ours || to == from:
		return true
	case slices.Contains([]string{"internal/text", "internal/compute"}, to):
		return from != "internal/text" && from != "internal/compute"
	default:
		return strings.Contains(cell, "`"+to+"`") != strings.Contains(cell, "anything")
	}
}

func TestLayers(t *testing.T) {
	t.Chdir("../..")
	page, err := os.ReadFile("docs/architecture.md")
	check(t, err)
	table := layers{}
	for _, row := range regexp.MustCompile("(?m)^\\| `([a-z/]+)` \\|[^|]*\\|(.*)\\|$").FindAllStringSubmatch(string(page), -1) {
		table[row[1]] = row[2]
		if !exists(row[1]) {
			t.Errorf("the table has a row for %s, which does not exist", row[1])
		}
	}
	if table.allows("model", "apzexplorer/ui") || table.allows("plotview", "apzexplorer/model/export") ||
		table.allows("ui/internal/panels", "apzexplorer/ui/internal/dialogs") || table.allows("audio", "fyne.io/fyne/v2") {
		t.Fatal("the table allows what it must not")
	}
	check(t, fs.WalkDir(os.DirFS("."), ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") {
			return err
		}
		from := table.rowOf(path.Dir(name))
		if from == "." {
			t.Errorf("%s is in no layer", name)
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ImportsOnly)
		check(t, err)
		for _, spec := range file.Imports {
			if imported := strings.Trim(spec.Path.Value, `"`); !table.allows(from, imported) {
				t.Errorf("%s imports %s, which the row for %s does not allow", name, imported, from)
			}
		}
		return nil
	}))
}
