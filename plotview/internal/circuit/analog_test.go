package circuit

import (
	"math"
	"testing"

	"apzexplorer/model"
	"apzexplorer/model/analog"
	"apzexplorer/plotview/internal/figuretest"
	"apzexplorer/plotview/internal/scene"
)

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
	figuretest.Says(t, &Analog{Scene: scene.New(d), Twin: twin, Circuit: circuit}, "1 kHz", "10 nF", "15.9")
}

func TestTheTwinsPhaseIsDrawnBesideTheDigitalOne(t *testing.T) {
	twin, err := analog.NewTwin(figuretest.HalfPole(), model.PathA)
	if err != nil {
		t.Fatal(err)
	}
	f := figuretest.Drawn(&Analog{Scene: scene.New(figuretest.HalfPole()), Twin: twin})
	figuretest.Near(t, "the digital phase", figuretest.ValueOf(t, f.phase, "digital", 250), -143.13, 0.01)
	figuretest.Near(
		t,
		"the analog phase",
		figuretest.ValueOf(t, f.phase, "analog", 250),
		-2*scene.Degrees(math.Atan(250/102.416)),
		0.01,
	)
}

func TestADraggedTwinsPhaseIsTheWholeDesigns(t *testing.T) {
	f := &Analog{}
	for _, f.Scene = range figuretest.Dragged() {
		f.Twin, _ = analog.NewTwin(f.Design, model.PathA)
		curves := figuretest.Drawn(f).phase.Curves
		for i, hz := range curves[0].X {
			figuretest.Near(t, "digital", curves[0].Y[i],
				scene.Degrees(f.Design.Cascade(model.PathA).At(f.Design.Omega(hz)).PhaseRad), 1e-6)
			figuretest.Near(t, "analog", curves[1].Y[i], scene.Degrees(f.Twin.PhaseRad(hz)), 1e-6)
		}
	}
}
