package plotview

import (
	"math/cmplx"
	"testing"

	"apzexplorer/internal/present/spread"
	"apzexplorer/model"
)

func bassDesign() model.Design {
	d := model.New(48000)
	for _, tuning := range [][2]float64{{40, 0.7}, {80, 2}, {300, 1}, {1000, 1}} {
		sections, _ := model.Biquad(tuning[0], tuning[1], 48000)
		d.Sections = append(d.Sections, sections...)
	}
	first, _ := model.FirstOrder(120, 48000)
	d.Sections = append(d.Sections, first)
	return d
}

func TestEveryBassPoleCanBeGrabbedWithNoZoom(t *testing.T) {
	d := bassDesign()
	topHz, crowded := spread.Best(d)
	z := &Plane{Scene: NewScene(d), TopHz: topHz}
	z.Fit()
	new(Painter).Paint(z, Style{}, 430, 330, 1)
	for i, s := range d.Sections {
		for _, miss := range []complex128{0, 5, -5, 5i, -5i} {
			if grip, ok := z.GripAt(z.Place(s.Pole) + miss); !crowded || !ok || grip.Section != i || grip.Zero {
				t.Errorf("beside pole %d lies %+v", i, grip)
			}
		}
		origin := z.placeDrawn(0)
		pole, zero := z.Place(s.Pole)-origin, z.Place(model.Mirror(s.Pole))-origin
		if cmplx.Abs(pole*cmplx.Conj(zero)/complex(z.Scale()*z.Scale(), 0)-1) > 1e-9 {
			t.Errorf("pole %d is not drawn at its zero's mirror", i)
		}
	}
	if top := z.Place(cmplx.Rect(1, d.Omega(topHz))); cmplx.Abs(top-z.placeDrawn(1i)) > 1e-6 {
		t.Errorf("%g Hz is drawn at %v", topHz, top)
	}
}

func TestTheLandscapeIsWarmInsideAndCoolOutside(t *testing.T) {
	z := &Plane{Scene: NewScene(model.New(48000, pair(0.6, 1))), Landscape: true}
	warmth := func(point complex128) int {
		img, at := new(Painter).Paint(z, Style{}, 500, 500, 1), z.Place(point)
		pixel := img.RGBAAt(int(real(at)), int(imag(at)))
		return int(pixel.R) - int(pixel.B)
	}
	if inside, outside := warmth(-0.3+0.21i), warmth(-1.2+0.8i); inside < 15 || outside > -15 {
		t.Errorf("red less blue is %d inside, and %d outside", inside, outside)
	}
	// A zero that is pulled inside takes the low ground with it.
	z.Loose = &LooseZero{At: -0.33 + 0.26i}
	if beside := warmth(-0.3 + 0.21i); beside > -15 {
		t.Errorf("beside a loose zero it is %d", beside)
	}
}

// A pair at 500 Hz with a Q of 3 has 2Q/(π·500 Hz) of group delay there, and half a cycle of phase delay.
func TestTheBurstMarksBothDelays(t *testing.T) {
	sections, _ := model.Biquad(500, 3, 48000)
	says(t, &Time{Design: model.New(48000, sections...), Plots: Plots{Only: []Plot{PlotBurst}}, ToneHz: 500},
		"group delay 3.82 ms", "phase delay 1.00 ms")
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
	says(t, &Plane{Scene: Scene{Design: d, CursorHz: 0, HasCursor: true}, Triangles: true}, "1.49 ÷ 1.35 = 1.111")
}

func TestAGhostSurvivesAChangeToALogAxis(t *testing.T) {
	f := drawn(&Frequency{Scene: NewScene(model.New(48000, model.NewSection(model.Complex, 0.5i)))})
	f.Design, f.Hold = model.New(48000, pair(0.5, 1)), Frozen
	if c := drawn(f).charts[delayChart]; !c.log || c.x.low <= 0 {
		t.Errorf("the axis is %v", c.x)
	}
}
