package plotview

import (
	"math"
	"testing"

	"apzexplorer/model"
	"apzexplorer/model/analog"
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
	says(t, &Analog{Scene: NewScene(d), Twin: twin, Circuit: circuit}, "1 kHz", "10 nF", "15.9")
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

func TestADraggedTwinsPhaseIsTheWholeDesigns(t *testing.T) {
	f := &Analog{}
	for _, f.Scene = range dragged() {
		f.Twin, _ = analog.NewTwin(f.Design, model.PathA)
		curves := drawn(f).phase.curves
		for i, hz := range curves[0].x {
			near(t, "digital", curves[0].y[i],
				degrees(f.Design.Cascade(model.PathA).At(f.Design.Omega(hz)).PhaseRad), 1e-6)
			near(t, "analog", curves[1].y[i], degrees(f.Twin.PhaseRad(hz)), 1e-6)
		}
	}
}
