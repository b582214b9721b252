package formats_test

import (
	"flag"
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"apzexplorer/internal/read/formats"
	"apzexplorer/internal/text/note"
	"apzexplorer/model"
)

func readAllPass(data []byte, opts formats.Options) (model.Design, []string, error) {
	d, notes, err := formats.AllPass(data, opts)
	return d, note.Lines(notes), err
}

func readReference(data []byte, name string, opts formats.Options) (*model.Reference, []string, error) {
	ref, notes, err := formats.Reference(data, name, opts)
	return ref, note.Lines(notes), err
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.12g, want %.12g ± %g", what, got, want, tolerance)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func mentions(t *testing.T, err error, words ...string) {
	t.Helper()
	for _, word := range words {
		if err == nil || !strings.Contains(err.Error(), word) {
			t.Errorf("error %q should mention %q", err, word)
		}
	}
}

func polePair(radius, angle float64) model.Section {
	return model.NewSection(model.Pair, cmplx.Rect(radius, angle))
}

func realPole(pole float64) model.Section { return model.NewSection(model.Real, complex(pole, 0)) }

func repeated(s model.Section, repeat int) model.Section {
	s.Repeat = repeat
	return s
}

func inverted(s model.Section) model.Section {
	s.Invert = true
	return s
}

// check runs a property with a fixed seed, unless -rapid.seed gives another.
func check(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		_ = seed.Set("1") // a valid number cannot fail
	}
	_ = flag.Set("rapid.nofailfile", "true")
	rapid.Check(t, property)
}

// anySection draws a real or a pair section, which may be inverted, repeated or at the origin.
var anySection = rapid.Custom(func(t *rapid.T) model.Section {
	radius := 0.9 * float64(rapid.IntRange(0, 997).Draw(t, "radius")) / 997
	angle := math.Pi * float64(rapid.IntRange(0, 991).Draw(t, "angle")) / 991
	s := model.NewSection(model.Kind(rapid.IntRange(0, 1).Draw(t, "kind")), cmplx.Rect(radius, angle))
	s.Repeat, s.Invert = rapid.IntRange(1, 2).Draw(t, "repeat"), rapid.Bool().Draw(t, "invert")
	return s
})

// distance is the largest difference between two cascades' complex responses.
func distance(a, b model.Cascade) (worst float64) {
	for _, w := range model.Grid(-math.Pi, math.Pi, 200, false, a.Poles()) {
		worst = max(worst, cmplx.Abs(a.At(w).Value()-b.At(w).Value()))
	}
	return worst
}
