// Package figuretest holds the designs and the checks that the figures' tests share. Only tests import it.
// It may import model, draw, chart and scene.
package figuretest

import (
	"encoding/xml"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"apzexplorer/model"
	"apzexplorer/plotview/internal/chart"
	"apzexplorer/plotview/internal/draw"
	"apzexplorer/plotview/internal/scene"
)

// Pair is a section with a pole and its conjugate.
func Pair(radius, angle float64) model.Section {
	return model.NewSection(model.Pair, cmplx.Rect(radius, angle))
}

// HalfPole is a real pole at 0.5 and a rate of 1 kHz, so that a sample is a millisecond.
// At 250 Hz its phase is −90° − 2·atan(0.5), and its delay 0.6.
func HalfPole() model.Design { return model.New(1000, model.NewSection(model.Real, 0.5)) }

// Dragged returns a crowded design after each of some moves, which go from one section to another and back.
func Dragged() (steps []scene.Scene) {
	d := model.New(48000)
	for i := range 60 {
		d.Sections = append(d.Sections, Pair(0.8+0.002*float64(i), 0.1+0.045*float64(i)))
	}
	d.Sections[3].Invert = true
	d.Sections[3].Repeat = 3
	d.Sections[7].Bypass = true
	d.Sections[9].Path = model.PathB
	for _, index := range []int{3, 3, 3, 7, 9, 20, 20, 3} {
		d.Sections = slices.Clone(d.Sections)
		d.Sections[index].Pole *= cmplx.Rect(0.93, 0.1)
		steps = append(steps, scene.Scene{Design: d, Selected: index})
	}
	return steps
}

// Drawn paints a figure once, and returns it.
func Drawn[F draw.Figure](f F) F { return DrawnAt(f, 860, 720) }

// DrawnAt is [Drawn] at a size.
func DrawnAt[F draw.Figure](f F, width, height int) F {
	new(draw.Painter).Paint(f, draw.Style{Dark: true}, width, height, 1)
	return f
}

// Words returns all the text of a figure, a line for each piece.
func Words(t *testing.T, f draw.Figure) string {
	t.Helper()
	data, err := draw.File("a.svg", f, draw.Style{}, 900, 720)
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

// Says checks that a figure has some texts.
func Says(t *testing.T, f draw.Figure, wanted ...string) {
	t.Helper()
	all := Words(t, f)
	for _, want := range wanted {
		if !strings.Contains(all, want) {
			t.Errorf("the figure does not say %q, but:\n%s", want, all)
		}
	}
}

// ValueOf reads a named curve between its points.
func ValueOf(t *testing.T, c chart.Chart, name string, x float64) float64 {
	t.Helper()
	i := slices.IndexFunc(c.Curves, func(line chart.Curve) bool { return line.Name == name })
	if i < 0 {
		t.Fatalf("%s has no curve %q", c.Title, name)
	}
	return c.Curves[i].At(x)
}

// Near checks a number.
func Near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %g, want %g", what, got, want)
	}
}

// RandomSection is a stable section of any real kind, on any path.
func RandomSection(random *rand.Rand) model.Section {
	s := []model.Section{
		Pair(0.3+0.69*random.Float64(), 3*random.Float64()),
		model.NewSection(model.Real, complex(random.Float64()-0.2, 0)),
		model.NewDelay(random.IntN(40), 0), model.NewDelay(1+random.IntN(20), 0.6),
	}[random.IntN(4)]
	s.Repeat, s.Invert, s.Bypass = 1+random.IntN(2), random.IntN(3) == 0, random.IntN(10) == 0
	s.Path = model.Path(random.IntN(3) / 2)
	return s
}

// Room is a measurement at 80 dB whose direct sound takes 3 ms, with an echo of half its size 20 ms later.
// Its level swings from −6.0 to +3.5 dB every 50 Hz, and its mean power is 1.25, or +0.97 dB.
func Room() *model.Reference {
	ref := &model.Reference{Name: "room.wav", SampleRate: 48000, SmoothingOctaves: 1.0 / 6, LowHz: 100, HighHz: 10000}
	for hz := 2.5; hz < 20000; hz += 2.5 {
		echoed := 1 + cmplx.Rect(0.5, -2*math.Pi*hz*0.02)
		ref.Measured = append(ref.Measured, model.Reading{
			FreqHz: hz, MagnitudeDB: 80 + 20*math.Log10(cmplx.Abs(echoed)),
			PhaseDeg: scene.Degrees(cmplx.Phase(echoed)) - 360*hz*0.003,
		})
	}
	return ref
}

// RandomReference is a filter or a measurement, for a design at 48 kHz, or nil.
func RandomReference(random *rand.Rand) *model.Reference {
	ref := &model.Reference{Name: "driver", SampleRate: 48000, LowHz: 200, HighHz: 1000 + 4000*random.Float64()}
	switch root := cmplx.Rect(0.5+0.45*random.Float64(), random.Float64()); random.IntN(3) {
	case 0:
		ref.Filter = model.Filter{Gain: 0.3, Zeros: []complex128{-0.9}, Poles: []complex128{root, cmplx.Conj(root)}}
	case 1:
		for hz := 5.0; hz < 30000; hz *= 1.2 {
			reading := model.Reading{
				FreqHz:      hz,
				MagnitudeDB: 3 * math.Sin(math.Log(hz)),
				PhaseDeg:    -hz * real(root) / 9,
			}
			ref.Measured = append(ref.Measured, reading)
		}
	default:
		return nil
	}
	return ref
}
