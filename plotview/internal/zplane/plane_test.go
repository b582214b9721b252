package zplane

import (
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"apzexplorer/internal/present/spread"
	"apzexplorer/model"
	"apzexplorer/plotview/internal/draw"
	"apzexplorer/plotview/internal/figuretest"
	"apzexplorer/plotview/internal/scene"
)

func TestThePlaneShowsTheMirror(t *testing.T) {
	z := figuretest.Drawn(&Plane{Scene: scene.Scene{Design: model.New(48000, figuretest.Pair(0.8, math.Pi/4))}})
	for _, want := range []Grip{{Z: cmplx.Rect(0.8, math.Pi/4)}, {Z: cmplx.Rect(1.25, math.Pi/4), Zero: true}} {
		got, ok := z.GripAt(z.Place(want.Z))
		if !ok || got.Zero != want.Zero || got.Conjugate || cmplx.Abs(got.Z-want.Z) > 1e-9 {
			t.Errorf("found %+v, want %+v", got, want)
		}
	}
	if at := z.Place(1+1i) - z.Place(0); real(at) <= 0 || imag(at) >= 0 {
		t.Errorf("1 + j is drawn at %v from the origin, not up and to the right", at)
	}
	figuretest.Says(t, z, "r 0.800", "6000 Hz")
	geometry := &Plane{
		Scene:    scene.Scene{Design: figuretest.HalfPole(), HasCursor: true, CursorHz: 250},
		Geometry: true,
	}
	figuretest.Says(t, geometry, "poles = 2.000", "−143°")
}

func TestAnyZoomLabelsOnlyTheRimInView(t *testing.T) {
	for _, about := range []complex128{0, 1, 0.5i} {
		z := figuretest.Drawn(&Plane{Scene: scene.New(figuretest.HalfPole())})
		z.Zoom(about, 1e9)
		if count := strings.Count(figuretest.Words(t, z), "\n"); count > 100 {
			t.Errorf("zoomed in on %v, the plane has %d labels", about, count)
		}
	}
}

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
	z := &Plane{Scene: scene.New(d), TopHz: topHz}
	z.Fit()
	new(draw.Painter).Paint(z, draw.Style{}, 430, 330, 1)
	for i, s := range d.Sections {
		for _, miss := range []complex128{0, 5, -5, 5i, -5i} {
			if grip, ok := z.GripAt(z.Place(s.Pole) + miss); !crowded || !ok || grip.Section != i || grip.Zero {
				t.Errorf("beside pole %d lies %+v", i, grip)
			}
		}
		origin := z.view().placeDrawn(0)
		pole, zero := z.Place(s.Pole)-origin, z.Place(model.Mirror(s.Pole))-origin
		if cmplx.Abs(pole*cmplx.Conj(zero)/complex(z.Scale()*z.Scale(), 0)-1) > 1e-9 {
			t.Errorf("pole %d is not drawn at its zero's mirror", i)
		}
	}
	if top := z.Place(cmplx.Rect(1, d.Omega(topHz))); cmplx.Abs(top-z.view().placeDrawn(1i)) > 1e-6 {
		t.Errorf("%g Hz is drawn at %v", topHz, top)
	}
}

func TestTheLandscapeIsWarmInsideAndCoolOutside(t *testing.T) {
	z := &Plane{Scene: scene.New(model.New(48000, figuretest.Pair(0.6, 1))), Landscape: true}
	warmth := func(point complex128) int {
		img, at := new(draw.Painter).Paint(z, draw.Style{}, 500, 500, 1), z.Place(point)
		pixel := img.RGBAAt(int(real(at)), int(imag(at)))
		return int(pixel.R) - int(pixel.B)
	}
	if inside, outside := warmth(-0.3+0.21i), warmth(-1.2+0.8i); inside < 15 || outside > -15 {
		t.Errorf("red less blue is %d inside, and %d outside", inside, outside)
	}
	// A zero that is pulled inside takes the low ground with it.
	z.Loose = &scene.LooseZero{At: -0.33 + 0.26i}
	if beside := warmth(-0.3 + 0.21i); beside > -15 {
		t.Errorf("beside a loose zero it is %d", beside)
	}
}

func TestOverlaidMarkersLookAsIfDrawnInPlace(t *testing.T) {
	var painter draw.Painter
	z := &Plane{Landscape: true}
	for step, shown := range figuretest.Dragged() {
		z.Scene = shown
		got := painter.Paint(z, draw.Style{}, 500, 400, 1).Pix
		want := new(draw.Painter).Paint(inPlace{z}, draw.Style{}, 500, 400, 1).Pix
		for i := range got {
			if math.Abs(float64(got[i])-float64(want[i])) > 3 {
				t.Fatalf("step %d, byte %d: %d, not %d", step, i, got[i], want[i])
			}
		}
	}
}

type inPlace struct{ plane *Plane }

func (f inPlace) Draw(p *draw.Pen, area draw.Box) {
	p.KeepNothing()
	f.plane.Draw(p, area)
}

func TestAZoomKeepsItsPointUnderThePointer(t *testing.T) {
	z := figuretest.Drawn(&Plane{Scene: scene.New(model.New(48000, figuretest.Pair(0.9, 0.4)))})
	zero := cmplx.Conj(model.Mirror(z.Design.Sections[0].Pole))
	before := z.Place(zero)
	z.Zoom(zero, 300)
	if grip, ok := figuretest.Drawn(
		z,
	).GripAt(
		before,
	); !ok || !grip.Zero || !grip.Conjugate ||
		cmplx.Abs(grip.Z-zero) > 1e-12 {
		t.Errorf("after zooming about the zero, %+v is under the pointer", grip)
	}
}

func TestTheTrianglesSayTheirRatio(t *testing.T) {
	d := model.New(48000, model.NewSection(model.Complex, 0.9i))
	figuretest.Says(
		t,
		&Plane{Scene: scene.Scene{Design: d, CursorHz: 0, HasCursor: true}, Triangles: true},
		"1.495 ÷ 1.345 = 1.11",
	)
}
