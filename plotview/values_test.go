package plotview

import (
	"encoding/xml"
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"apzexplorer/model"
	"apzexplorer/model/analog"
)

// These tests hold what the figures say to values worked out by hand. Most use a real pole at 0.5 and a rate of
// 1 kHz, so that a sample is a millisecond. At 250 Hz its phase is −90° − 2·atan(0.5), and its delay 0.6.
func halfPole() model.Design { return model.New(1000, model.NewSection(model.Real, 0.5)) }

// words returns all the text of a figure, a line for each piece.
func words(t *testing.T, f Figure) string {
	t.Helper()
	data, err := File("a.svg", f, Style{}, 900, 720)
	if err != nil {
		t.Fatal(err)
	}
	var all []string
	decoder := xml.NewDecoder(strings.NewReader(string(data)))
	for {
		token, err := decoder.Token()
		if err != nil {
			return strings.Join(all, "\n")
		}
		if chars, ok := token.(xml.CharData); ok && strings.TrimSpace(string(chars)) != "" {
			all = append(all, string(chars))
		}
	}
}

func says(t *testing.T, f Figure, wanted ...string) {
	t.Helper()
	all := words(t, f)
	for _, want := range wanted {
		if !strings.Contains(all, want) {
			t.Errorf("the figure does not say %q, but:\n%s", want, all)
		}
	}
}

// valueOf reads a named curve between its points.
func valueOf(t *testing.T, c chart, name string, x float64) float64 {
	t.Helper()
	i := slices.IndexFunc(c.curves, func(line curve) bool { return line.name == name })
	if i < 0 {
		t.Fatalf("%s has no curve %q", c.title, name)
	}
	line := c.curves[i]
	after, _ := slices.BinarySearch(line.x, x)
	after = max(1, min(after, len(line.x)-1))
	share := (x - line.x[after-1]) / (line.x[after] - line.x[after-1])
	return line.y[after-1] + share*(line.y[after]-line.y[after-1])
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %g, want %g", what, got, want)
	}
}

func TestTheCursorReadsTheResponse(t *testing.T) {
	scene := Scene{Design: halfPole(), Selected: -1, HasCursor: true, CursorHz: 250}
	says(t, &Frequency{Scene: scene}, "0.00 dB at 250 Hz", "−143.1° at 250 Hz", "0.600 ms at 250 Hz",
		"−90° at 102.4 Hz")
	other := Axes{Radians: true, Samples: true, Normalised: true, PhaseDelay: true}
	says(t, &Frequency{Scene: scene, Axes: other}, "−2.498 rad at 0.5π", "0.600 samples, phase delay 1.59 samples")
	scene.Design.SampleRate, scene.CursorHz = 4000, 1000
	says(t, &Frequency{Scene: scene}, "0.150 ms at 1000 Hz")
}

func TestTheCurvesAreTheResponse(t *testing.T) {
	d := halfPole()
	d.Reference = &model.Reference{
		SampleRate: 1000, HighHz: 500, Filter: model.Filter{Gain: 0.5, Zeros: []complex128{-1}},
	}
	f := drawn(&Frequency{Scene: NewScene(d)})
	// The reference, (1 + z⁻¹)/2, has −3.01 dB, −45° and half a sample at 250 Hz.
	for name, want := range map[string][3]float64{
		"all-pass":  {0, -143.13, 0.6},
		"reference": {-3.01, -45, 0.5},
		"together":  {-3.01, -188.13, 1.1},
	} {
		for i, c := range f.charts {
			near(t, name+" on "+c.title, valueOf(t, c, name, 250), want[i], 0.01)
		}
	}
	says(t, f, "Ripple 2.667 ms")
}

func TestAMixShowsItsNotch(t *testing.T) {
	d := model.New(1000, pair(0.5, math.Pi/2))
	d.Output = model.OutputSum
	f := drawn(&Frequency{Scene: NewScene(d)})
	near(t, "the level at 1 Hz", valueOf(t, f.charts[magnitudeChart], "heard", 1), 0, 0.01)
	if level := valueOf(t, f.charts[magnitudeChart], "heard", 250); level > -60 {
		t.Errorf("the notch at 250 Hz is at %g dB", level)
	}
}

func TestTheTimeResponsesAreTheFilters(t *testing.T) {
	f := drawn(&Time{Design: halfPole()})
	for i, want := range [][]float64{{-0.5, 0.75, 0.375}, {-0.5, 0.25, 0.625}} {
		c := f.responses[i]
		for n, value := range want {
			near(t, c.title, valueOf(t, c, "", float64(n)), value, 1e-12)
		}
	}
}

func TestThePlaneShowsTheMirror(t *testing.T) {
	z := drawn(&Plane{Scene: Scene{Design: model.New(48000, pair(0.8, math.Pi/4))}})
	for _, want := range []Grip{{Z: cmplx.Rect(0.8, math.Pi/4)}, {Z: cmplx.Rect(1.25, math.Pi/4), Zero: true}} {
		got, ok := z.GripAt(z.Place(want.Z))
		if !ok || got.Zero != want.Zero || got.Conjugate || cmplx.Abs(got.Z-want.Z) > 1e-9 {
			t.Errorf("found %+v, want %+v", got, want)
		}
	}
	if at := z.Place(1+1i) - z.Place(0); real(at) <= 0 || imag(at) >= 0 {
		t.Errorf("1 + j is drawn at %v from the origin, not up and to the right", at)
	}
	says(t, z, "r 0.800", "6000 Hz")
	geometry := &Plane{Scene: Scene{Design: halfPole(), HasCursor: true, CursorHz: 250}, Geometry: true}
	says(t, geometry, "poles = 2.000", "−143°")
}

func TestAnyZoomLabelsOnlyTheRimInView(t *testing.T) {
	for _, about := range []complex128{0, 1, 0.5i} {
		z := drawn(&Plane{Scene: NewScene(halfPole())})
		z.Zoom(about, 1e9)
		if count := strings.Count(words(t, z), "\n"); count > 100 {
			t.Errorf("zoomed in on %v, the plane has %d labels", about, count)
		}
	}
}

func TestTheSchematicGivesThePartsValues(t *testing.T) {
	d := model.New(48000, model.NewSection(model.Real, complex(math.Tan(math.Pi/4-math.Pi/48), 0))) // −90° at 1 kHz
	twin, err := analog.NewTwin(d, model.PathA)
	if err != nil {
		t.Fatal(err)
	}
	circuit, err := analog.Topologies()[0].Build(twin, analog.Options{Farads: 10e-9})
	if err != nil {
		t.Fatal(err)
	}
	says(t, &Analog{Scene: NewScene(d), Twin: twin, Circuit: circuit}, "1 kHz", "10 nF", "15.9")
}

func TestThePureDelayLineIsTheDelayAtZeroHertz(t *testing.T) {
	f := drawn(&Frequency{Scene: NewScene(halfPole()), Axes: Axes{PureDelay: true}})
	near(t, "3 ms at 100 Hz", valueOf(t, f.charts[phaseChart], "pure delay", 100), -108, 1e-6)
}

func TestALooseZeroBendsTheResponse(t *testing.T) {
	scene := Scene{Design: halfPole(), Loose: &LooseZero{At: 3}}
	want := (1i - 3) / (1i - 2)
	near(t, "the miss", cmplx.Abs(scene.Bend(math.Pi/2).Value()-want), 0, 1e-12)
}

func TestTheTwinsPhaseIsDrawnBesideTheDigitalOne(t *testing.T) {
	twin, err := analog.NewTwin(halfPole(), model.PathA)
	if err != nil {
		t.Fatal(err)
	}
	f := drawn(&Analog{Scene: NewScene(halfPole()), Twin: twin})
	near(t, "the digital phase", valueOf(t, f.phase, "digital", 250), -143.13, 0.01)
	near(t, "the analog phase", valueOf(t, f.phase, "analog", 250), -2*degrees(math.Atan(250/102.416)), 0.01)
}
