package main

import (
	"bytes"
	"context"
	"encoding/csv"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"testing"

	"apzexplorer/assets"
	"apzexplorer/model"
	"apzexplorer/model/export"
)

var built struct {
	sync.Once
	dir string
	err error
	log []byte
}

func TestMain(m *testing.M) {
	m.Run()
	_ = os.RemoveAll(built.dir)
}

// program builds the real executable, once.
func program(t testing.TB) string {
	t.Helper()
	built.Do(func() {
		built.dir, built.err = os.MkdirTemp("", "apzbuild")
		if built.err == nil {
			built.log, built.err = exec.CommandContext(context.Background(), "go", "build", "-o", built.dir,
				".").CombinedOutput()
		}
	})
	if built.err != nil {
		t.Fatalf("%v: %s", built.err, built.log)
	}
	return filepath.Join(built.dir, "apzexplorer")
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func call(input string, args ...string) (status int, out, notices string) {
	var stdout, stderr bytes.Buffer
	status = run(args, strings.NewReader(input), &stdout, &stderr)
	return status, stdout.String(), stderr.String()
}

func succeed(t testing.TB, input string, args ...string) string {
	t.Helper()
	status, out, notices := call(input, args...)
	if status != 0 {
		t.Fatalf("%q: status %d: %s", args, status, notices)
	}
	return out
}

func readDesign(t testing.TB, path string) model.Design {
	t.Helper()
	data, err := os.ReadFile(path)
	check(t, err)
	d, err := model.Decode(data)
	check(t, err)
	return d
}

func TestNewKeepsTheOrderOfItsFlags(t *testing.T) {
	d, err := model.Decode([]byte(succeed(t, "",
		strings.Fields("new --real -0,5 --biquad 1k,0.3 --complex 0.7@-2k --real 0 --first-order 1kHz --rate 96k")...)))
	check(t, err)
	var kinds string
	for _, s := range d.Sections {
		kinds += s.Kind.String()[:1]
	}
	if kinds != "rrrcrr" || d.Sections[0].Pole != -0.5 || math.Abs(d.Hz(d.Sections[5].Centre())-1000) > 1e-6 ||
		d.SampleRate != 96000 {
		t.Errorf("%+v", d)
	}
}

func TestResponseColumns(t *testing.T) {
	rows, err := csv.NewReader(strings.NewReader(succeed(t, succeed(t, "", "new", "--real", "0.5"), "response",
		"--at", "0,24k,-24k", "-"))).ReadAll()
	check(t, err)
	if got := strings.Join(rows[0],
		","); got != "frequency_hz,magnitude_db,phase_deg,group_delay_samples,phase_delay_samples" {
		t.Error(got)
	}
	for i, want := range [][]float64{{0, 0, 0, 3, 3}, {24000, 0, -180, 1.0 / 3, 1}, {-24000, 0, 180, 1.0 / 3, 1}} {
		for column, cell := range rows[i+1] {
			if v, err := strconv.ParseFloat(cell, 64); err != nil || math.Abs(v-want[column]) > 1e-12 {
				t.Errorf("row %d is %q, want %v", i+1, rows[i+1], want)
			}
		}
	}
}

func TestEveryPresetAndOddDesignGoesThroughEveryView(t *testing.T) {
	designs := []string{
		"", "--real 1 --pair 1@1k", "--real 1000 --pair 0@0 --complex 1.5@-3k", "--rate 1 --pair 0.999999999@0.1",
		"--rate 10M --real -1",
	}
	for _, p := range assets.Presets() {
		designs = append(designs, "--preset "+p.Name)
	}
	picture := filepath.Join(t.TempDir(), "plot.svg")
	for _, flags := range designs {
		design := succeed(t, "", strings.Fields("new "+flags)...)
		text := succeed(t, design, "info", "-") + succeed(t, design, "response", "-", "--path", "output") +
			succeed(t, design, "export", "-", "--format", "json", "--force")
		for _, view := range []string{"all", "time"} {
			succeed(t, design, "plot", "-", "--view", view, "--phase-delay", "-o", picture)
			svg, _ := os.ReadFile(picture)
			text += string(svg)
		}
		if strings.Contains(text, "NaN") {
			t.Errorf("%q gives NaN", flags)
		}
	}
}

func TestStatusesAndMessages(t *testing.T) {
	stable := succeed(t, "", "new", "--real", "0.5")
	unstable := succeed(t, "", "new", "--real", "1.5")
	for _, c := range []struct {
		input, args string
		status      int
		words       string
	}{
		{"", "exprot", 2, "did you mean export"},
		{"", "info", 2, "needs DESIGN"},
		{"", "new --pair 0.9", 2, "R@HZ"},
		{"", "new --rate 0", 2, "10 MHz"},
		{"", "new --colour red", 2, "--colour"},
		{"", "design", 2, "thiran"},
		{"", "design nothing", 2, "nothing"},
		{"", "design equalize butter:4 --band 0:1k --order 2", 2, "butter:ORDER,HZ"},
		{stable, "export -", 2, "format"},
		{stable, "export - --format wav", 2, "impulse"},
		{stable, "plot - -o plot.gif", 2, ".svg"},
		{"", "info nowhere.apz.json", 1, "nowhere.apz.json"},
		{"{\n\"version\": 1,,", "info -", 1, "line 2"},
		{"", "new --first-order 30k", 1, "24000"},
		{stable, "response - --at 25k", 1, "24000"},
		{unstable, "export - --format sos", 1, "--force"},
		{unstable, "export - --format sos --force", 0, "force"},
		{unstable, "render - in.wav out.wav", 1, "unstable"},
		{stable, "render - in.flac in.flac", 1, "only WAV"},
		{stable, "circuit - --topology bridged-t", 1, "t-section"},
		{"1 0.5\n1 0", "import -", 1, "reference"},
		{"1 0.5\n1 -2", "design stabilize -", 0, "never"},
		{"", "design thiran --delay 1.9 --order 3", 1, "unstable"},
	} {
		status, out, notices := call(c.input, strings.Fields(c.args)...)
		if status != c.status || !strings.Contains(notices, c.words) || (out == "") != (status != 0) {
			t.Errorf("%s: status %d, output %q, notices %q", c.args, status, out, notices)
		}
	}
}

func TestHelpListsEveryFormat(t *testing.T) {
	help := succeed(t, "", "export", "--help")
	for _, f := range export.Formats() {
		if !strings.Contains(help, "\n  "+f.Name+" ") {
			t.Errorf("%s is missing", f.Name)
		}
	}
}

func TestNoDisplayIsOneLine(t *testing.T) {
	if !exists("/proc") {
		t.Skip("only X11 can lack a display")
	}
	command := exec.CommandContext(t.Context(), program(t))
	command.Env = []string{"LANG=C.UTF-8"}
	out, _ := command.CombinedOutput()
	if command.ProcessState.ExitCode() != 1 || bytes.Count(out, []byte("\n")) != 1 ||
		!bytes.Contains(out, []byte("no display")) {
		t.Errorf("%v: %s", command.ProcessState, out)
	}
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

var (
	shellBlock = regexp.MustCompile("(?s)```sh\n(.*?)```")
	makeLine   = regexp.MustCompile(`(?m)^(?:sudo )?make ([a-z]+).*$`)
)

// Each page's sh blocks run in order, in an empty folder. Lines that call make would start this
// test again, so for them it is checked that the target exists.
func TestCommandsInTheDocs(t *testing.T) {
	if testing.Short() {
		t.Skip("needs SoX and ngspice")
	}
	pages, _ := filepath.Glob("../../docs/*.md")
	guides, _ := filepath.Glob("../../docs/guides/*.md")
	ran := 0
	for _, page := range append(append(pages, guides...), "../../README.md", "../../CONTRIBUTING.md") {
		text, err := os.ReadFile(page)
		check(t, err)
		dir := t.TempDir()
		for _, block := range shellBlock.FindAllStringSubmatch(string(text), -1) {
			root, _ := filepath.Abs("../..")
			script := makeLine.ReplaceAllString(block[1], "make --dry-run -C '"+root+"' $1")
			command := exec.CommandContext(t.Context(), "bash", "-euo", "pipefail", "-c", script)
			command.Dir = dir
			command.Env = append(os.Environ(), "PATH="+filepath.Dir(program(t))+":"+os.Getenv("PATH"))
			if out, err := command.CombinedOutput(); err != nil {
				t.Errorf("%s: %v\n%s\n%s", page, err, script, out)
			}
			ran++
		}
	}
	if ran < 18 {
		t.Errorf("only %d blocks were found", ran)
	}
}
