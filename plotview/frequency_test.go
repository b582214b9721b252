package plotview

import (
	"math"
	"slices"
	"testing"

	"apzexplorer/model"
)

func TestThePlotShowsTheNarrowPeak(t *testing.T) {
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

func TestPhaseLabelsAreFractionsOfPi(t *testing.T) {
	for degrees, want := range map[float64]string{-270: "−3π/2", 180: "π", 0: "0", 15: "π/12"} {
		if got := piLabel(degrees); got != want {
			t.Errorf("%g° is %q, want %q", degrees, got, want)
		}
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

func TestThePureDelayLineIsTheDelayAtZeroHertz(t *testing.T) {
	f := drawn(&Frequency{Scene: NewScene(halfPole()), Axes: Axes{PureDelay: true}})
	near(t, "3 ms at 100 Hz", valueOf(t, f.charts[phaseChart], "pure delay", 100), -108, 1e-6)
}

// Two flat references a third of a cycle apart add up to half of what they could.
func TestTheSumSaysItsLoss(t *testing.T) {
	d := model.New(48000, model.NewDelay(16, 0))
	d.Reference = &model.Reference{SampleRate: 48000, LowHz: 999.9, HighHz: 1000.1, Filter: model.Filter{Gain: 1}}
	d.ReferenceB, d.Output = d.Reference, model.OutputSum
	says(t, &Frequency{Scene: Scene{Design: d, CursorHz: 1000, HasCursor: true}},
		"Sum loss −6.02 dB", "as measured 0.00 dB", "120° apart")
}

func TestTheAidsSayTheirValues(t *testing.T) {
	d := model.New(48000, model.NewSection(model.Complex, 0.9i))
	scene := Scene{Design: d, CursorHz: 12000, HasCursor: true}
	says(t, &Frequency{Scene: scene, Axes: Axes{Samples: true}, Aids: Aids{Peak: true, Tangent: true}},
		"height 19.0 samples", "360°", "slope −143° per kHz")
}

func TestAGhostSurvivesAChangeToALogAxis(t *testing.T) {
	f := drawn(&Frequency{Scene: NewScene(model.New(48000, model.NewSection(model.Complex, 0.5i)))})
	f.Design, f.Hold = model.New(48000, pair(0.5, 1)), Frozen
	if c := drawn(f).charts[delayChart]; !c.log || c.x.low <= 0 {
		t.Errorf("the axis is %v", c.x)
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

func TestAHandleMapsBackToItsSection(t *testing.T) {
	d := model.New(48000, pair(0.9, 0.4), model.NewSection(model.Real, 0))
	f := drawn(&Frequency{Scene: NewScene(d)})
	section, at, ok := f.HandleAt(f.handles[0].at + 3)
	if hz, delay, _ := f.ValueAt(at); !ok || section != 0 || math.Abs(d.Omega(hz)-0.4) > 1e-9 ||
		math.Abs(delay-d.Sections[0].At(0.4).DelaySamples) > 1e-9 {
		t.Errorf("the handle is at %g Hz and %g samples", hz, delay)
	}
}
