package plotview

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image/png"
	"io"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"apzexplorer/model"
	"apzexplorer/model/analog"
)

func pair(radius, angle float64) model.Section {
	return model.NewSection(model.Pair, cmplx.Rect(radius, angle))
}

func drawn[F Figure](f F) F {
	new(Painter).Paint(f, Style{Dark: true}, 860, 720, 1)
	return f
}

func TestCase4ThePlotShowsTheNarrowPeak(t *testing.T) {
	f := &Frequency{Scene: NewScene(model.New(48000, pair(0.9999, 1))), Axes: Axes{Samples: true}}
	img := new(Painter).Paint(f, Style{Dark: true}, 860, 720, 1)
	c := f.charts[delayChart]
	halfWay := c.place(48000/(2*math.Pi), 12000)
	if peak := slices.Max(c.curves[1].y); math.Abs(peak-19999) > 0.01 || c.y.high < peak ||
		img.RGBAAt(int(real(halfWay)), int(imag(halfWay))).R < 200 {
		t.Errorf("the curve reaches %g on an axis to %g", peak, c.y.high)
	}
}

func TestAxesStandStillInADrag(t *testing.T) {
	f := drawn(&Frequency{Scene: NewScene(model.New(48000, pair(0.9, 0.4)))})
	before := f.ranges
	f.Design, f.Hold = model.New(48000, pair(0.999, 0.002)), Frozen
	drawn(f)
	if f.ranges != before {
		t.Errorf("frozen, they went from %v to %v", before, f.ranges)
	}
	f.Hold = Free
	if drawn(f).ranges[delayChart].high < 40 || f.ranges[frequencyRange].low > 10 {
		t.Errorf("let go, they are %v", f.ranges)
	}
}

// A painter reuses the still part of its last picture. That must never show.
func TestReusedLayersAreNotStale(t *testing.T) {
	f := &Frequency{Scene: Scene{Design: model.New(48000, pair(0.9, 0.4), pair(0.8, 2))}, Hold: Frozen}
	z := &Plane{}
	var painters [2]Painter
	style := Style{}
	for step, change := range []func(){
		func() {},
		func() { f.Design = model.New(48000, pair(0.85, 0.5), pair(0.8, 2)) },
		func() { f.Design = model.New(48000, pair(0.85, 0.5), pair(0.7, 1)) },
		func() { f.Selected, f.Axes.Wrapped = 1, true },
		func() { f.Hues, style.Dark = []int{3, 4}, true },
		func() { z.Pan(30) },
	} {
		change()
		z.Scene = f.Scene
		for i, figure := range []Figure{f, z} {
			if !bytes.Equal(painters[i].Paint(figure, style, 600, 500, 1).Pix,
				new(Painter).Paint(figure, style, 600, 500, 1).Pix) {
				t.Errorf("step %d: the %T differs from a fresh one", step, figure)
			}
		}
	}
}

func TestPlacesMapBack(t *testing.T) {
	d := model.New(48000, pair(0.9, 0.4), model.NewSection(model.Real, 0))
	f, z := drawn(&Frequency{Scene: NewScene(d)}), drawn(&Plane{Scene: NewScene(d)})
	section, at, ok := f.HandleAt(f.handles[0].at + 3)
	if hz, delay, _ := f.ValueAt(at); !ok || section != 0 || math.Abs(d.Omega(hz)-0.4) > 1e-9 ||
		math.Abs(delay-d.Sections[0].At(0.4).DelaySamples) > 1e-9 {
		t.Errorf("the handle is at %g Hz and %g samples", hz, delay)
	}
	zero := cmplx.Conj(model.Mirror(d.Sections[0].Pole))
	before := z.Place(zero)
	z.Zoom(zero, 300)
	if grip, ok := drawn(z).GripAt(before); !ok || !grip.Zero || !grip.Conjugate || cmplx.Abs(grip.Z-zero) > 1e-12 {
		t.Errorf("after zooming about the zero, %+v is under the pointer", grip)
	}
}

func TestFilesAreValidAndUsersTextStaysText(t *testing.T) {
	d := model.New(48000, pair(0.9, 0.4))
	d.Reference = &model.Reference{
		Name: "<script>&\x01\"", SampleRate: 48000, HighHz: 2000,
		Filter: model.Filter{Gain: 1, Poles: []complex128{0.5}},
	}
	file := func(name string) []byte {
		data, err := File(name, Sheet{
			&Plane{Scene: NewScene(d)}, &Frequency{Scene: NewScene(d), Axes: Axes{Radians: true}},
		}, Style{}, 1280, 640)
		if err != nil {
			t.Fatal(err)
		}
		return data
	}
	if img, err := png.Decode(bytes.NewReader(file("a.PNG"))); err != nil || img.Bounds().Dx() != 2560 ||
		!bytes.HasPrefix(file("a.pdf"), []byte("%PDF")) {
		t.Error(err)
	}
	var text strings.Builder
	for decoder := xml.NewDecoder(bytes.NewReader(file("a.svg"))); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		} else if chars, ok := token.(xml.CharData); ok {
			text.Write(chars)
		}
	}
	for _, want := range []string{`<script>& "`, "−π", "Ripple"} {
		if !strings.Contains(text.String(), want) {
			t.Errorf("the SVG lacks %q", want)
		}
	}
}

// Whatever the design, the view and the size, drawing ends and leaves a whole, opaque picture.
func TestAnythingCanBeDrawn(t *testing.T) {
	random, painter := rand.New(rand.NewPCG(1, 2)), new(Painter)
	toss := func() bool { return random.IntN(2) == 0 }
	for range 250 {
		d := model.New([]float64{1, 8000, 48000, 1e7}[random.IntN(4)])
		for range random.IntN(4) {
			radius := []float64{0, 1e-300, 0.5, 0.99, 1 - 1e-13, 1, 1.2, 1000}[random.IntN(8)]
			s := model.NewSection(model.Kind(random.IntN(3)),
				cmplx.Rect(radius, []float64{0, 1e-9, 1, math.Pi, -2}[random.IntN(5)]))
			s.Repeat, s.Invert, s.Path = 1+99*random.IntN(2), toss(), model.Path(random.IntN(2))
			d.Sections = append(d.Sections, s)
		}
		d.Output, d.Sweep.On, d.Sweep.Feedback = model.Output(random.IntN(4)), toss(), 0.9
		if toss() {
			d.Reference = &model.Reference{
				SampleRate: 48000, HighHz: 500, Loop: toss(),
				Filter: model.Filter{Gain: 1, Zeros: []complex128{-1, 3}, Poles: []complex128{1}},
			}
		}
		scene := Scene{
			Design: d, Selected: len(d.Sections) - 1, HasCursor: true,
			CursorHz: d.SampleRate * float64(random.IntN(3)) / 4,
		}
		axes := Axes{toss(), toss(), toss(), toss(), toss(), toss(), toss(), toss()}
		plane, twin := &Plane{Scene: scene, Axes: axes, Geometry: toss()}, &Analog{Scene: scene}
		plane.Zoom(1, math.Pow(10, float64(random.IntN(10)-3)))
		if made, err := analog.NewTwin(d, model.PathA); err == nil {
			twin.Twin = made
			twin.Circuit, _ = analog.Topologies()[random.IntN(6)].Build(made, analog.Options{Series: "E24"})
		}
		for _, f := range []Figure{plane, &Frequency{Scene: scene, Axes: axes}, &Time{Design: d, Axes: axes}, twin} {
			if img := painter.Paint(f, Style{toss(), toss()}, random.IntN(700), random.IntN(600), 1); !img.Opaque() {
				t.Fatalf("%T of %+v has holes", f, d)
			}
		}
	}
}

func TestPhaseLabelsAreFractionsOfPi(t *testing.T) {
	for degrees, want := range map[float64]string{-270: "−3π/2", 180: "π", 0: "0", 15: "π/12"} {
		if got := piLabel(degrees); got != want {
			t.Errorf("%g° is %q, want %q", degrees, got, want)
		}
	}
}

// BenchmarkFrequency computes and draws all three plots of 16 sections, one of which moves.
// Nothing is selected, so no part of the picture is reused.
// Of a 1440×900 window they take 866×700.
func BenchmarkFrequency(b *testing.B) {
	for name, size := range map[string][3]int{
		"in-window": {866, 700, 1}, "whole-1440x900": {1440, 900, 1}, "in-window-2x": {1732, 1400, 2},
	} {
		b.Run(name, func(b *testing.B) {
			f := &Frequency{Scene: Scene{Design: model.New(48000), Selected: -1, HasCursor: true, CursorHz: 4200}}
			painter := new(Painter)
			for i := range 16 {
				f.Design.Sections = append(f.Design.Sections, pair(0.8+0.01*float64(i), 0.08+0.19*float64(i)))
			}
			for i := 0; b.Loop(); i++ {
				f.Design.Sections = append([]model.Section{pair(0.9, 1+float64(i%100)/100)}, f.Design.Sections[1:]...)
				painter.Paint(f, Style{Dark: true}, size[0], size[1], float64(size[2]))
			}
		})
	}
}
