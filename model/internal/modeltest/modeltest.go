// Package modeltest holds what the tests of the model packages share. It imports only model.
package modeltest

import (
	"bytes"
	"cmp"
	"flag"
	"math"
	"math/cmplx"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"apzexplorer/model"
)

// Near fails the test unless got is within tolerance of want.
func Near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.12g, want %.12g ± %g", what, got, want, tolerance)
	}
}

// Must returns a value whose making is not what the test is about.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Mentions fails the test unless there is an error that holds all the words.
func Mentions(t *testing.T, err error, words ...string) {
	t.Helper()
	for _, word := range words {
		if err == nil || !strings.Contains(err.Error(), word) {
			t.Errorf("error %q should mention %q", err, word)
		}
	}
}

// Pair returns a pair at a radius and an angle in radians.
func Pair(radius, angle float64) model.Section {
	return model.NewSection(model.Pair, cmplx.Rect(radius, angle))
}

// Real returns a real section.
func Real(pole float64) model.Section { return model.NewSection(model.Real, complex(pole, 0)) }

// Times returns the section repeated.
func Times(s model.Section, repeat int) model.Section {
	s.Repeat = repeat
	return s
}

// Inverted returns the section negated.
func Inverted(s model.Section) model.Section {
	s.Invert = true
	return s
}

// Check runs a property with a fixed seed, unless -rapid.seed gives another.
func Check(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		_ = seed.Set("1") // a valid number cannot fail
	}
	_ = flag.Set("rapid.nofailfile", "true")
	rapid.Check(t, property)
}

// Sections draws real and pair sections of at most a radius. Some are inverted, repeated or at the origin.
func Sections(maxRadius float64, most int) *rapid.Generator[[]model.Section] {
	return rapid.SliceOfN(rapid.Custom(func(t *rapid.T) model.Section {
		radius := maxRadius * float64(rapid.IntRange(0, 997).Draw(t, "radius")) / 997
		angle := math.Pi * float64(rapid.IntRange(0, 991).Draw(t, "angle")) / 991
		s := model.NewSection(model.Kind(rapid.IntRange(0, 1).Draw(t, "kind")), cmplx.Rect(radius, angle))
		s.Repeat, s.Invert = rapid.IntRange(1, 2).Draw(t, "repeat"), rapid.Bool().Draw(t, "invert")
		return s
	}), 0, most)
}

// Distance is the largest difference between two cascades' complex responses.
func Distance(a, b model.Cascade) float64 {
	worst := 0.0
	for _, w := range model.Grid(-math.Pi, math.Pi, 200, false, a.Poles()) {
		worst = max(worst, cmplx.Abs(a.At(w).Value()-b.At(w).Value()))
	}
	return worst
}

// Scratch is a folder in which a test runs other programs.
type Scratch struct {
	t   *testing.T
	dir string
}

// NewScratch skips the test under -short, where the other programs may be missing.
func NewScratch(t *testing.T) Scratch {
	t.Helper()
	if testing.Short() {
		t.Skip("needs other programs")
	}
	return Scratch{t, t.TempDir()}
}

// Write puts a file in the folder.
func (s Scratch) Write(name, content string) {
	s.t.Helper()
	if err := os.WriteFile(filepath.Join(s.dir, name), []byte(content), 0o600); err != nil {
		s.t.Fatal(err)
	}
}

// Run returns a program's standard output.
func (s Scratch) Run(program string, args ...string) string {
	s.t.Helper()
	var stderr bytes.Buffer
	command := exec.CommandContext(s.t.Context(), program, args...)
	command.Dir, command.Stderr = s.dir, &stderr
	out, err := command.Output()
	if err != nil {
		s.t.Fatalf("%s: %v (make test installs it)\n%s%s", program, err, out, &stderr)
	}
	return string(out)
}

// Python runs a script with NumPy as np and scipy.signal as signal, and returns the numbers that it prints.
func (s Scratch) Python(script string) []float64 {
	s.t.Helper()
	return Floats(s.Run(cmp.Or(os.Getenv("PYTHON"), "/usr/bin/python3"), "-c",
		"import numpy as np\nfrom scipy import signal\n"+script))
}

// Floats reads numbers that white space separates.
func Floats(text string) []float64 {
	var values []float64
	for field := range strings.FieldsSeq(text) {
		values = append(values, Must(strconv.ParseFloat(field, 64)))
	}
	return values
}
