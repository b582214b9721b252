package plotview

import (
	"fmt"
	"image"
	"testing"

	"apzexplorer/assets"
	"apzexplorer/internal/present/spread"
	"apzexplorer/model"
	"apzexplorer/model/analog"
	"apzexplorer/plotview/internal/draw"
	"apzexplorer/plotview/internal/raster"
)

// labelFaults draws a figure, and lists the texts that overlap or are cut off.
func labelFaults(f Figure, style Style, width, height float64) (faults []string) {
	const scale = 0.25 // the layout does not depend on it
	var canvas raster.Canvas
	canvas.Begin(image.NewRGBA(image.Rect(0, 0, int(scale*width), int(scale*height))), scale)
	p := draw.NewPen(&canvas, style, width, height)
	var texts []string
	var boxes []draw.Box
	p.OnText = func(text string, b draw.Box) {
		if text == "" {
			return
		}
		if !p.Clip.Inset(-1, -1, -1, -1).Encloses(b) {
			faults = append(faults, fmt.Sprintf("%q is cut off", text))
		}
		for i, other := range boxes {
			if other.Overlaps(b.Inset(0.5, 0.5, 0.5, 0.5)) {
				faults = append(faults, fmt.Sprintf("%q lies on %q", text, texts[i]))
			}
		}
		texts = append(texts, text)
		boxes = append(boxes, b)
	}
	p.Paint(f)
	return faults
}

func tabFigures(shown Scene) map[string]Figure {
	d, buttons := shown.Design, Plots{Buttons: true}
	only := func(plots ...Plot) Plots { return Plots{Only: plots, Buttons: true} }
	wave := Signal{Samples: []float64{0, 1, -1, 0.5}, Peak: 1, RMS: 0.75, SpectrumDB: []float64{-10, -20, -30, -40}}
	twinFigure := &Analog{Scene: shown, Plots: buttons, Message: "This design has no twin."}
	if twin, err := analog.NewTwin(d, model.PathA); err == nil {
		twinFigure.Twin = twin
		twinFigure.Circuit, _ = analog.Topologies()[0].Build(twin, analog.Options{Series: "E24"})
	}
	return map[string]Figure{
		"frequency": &Frequency{Scene: shown, Plots: buttons},
		"aids": &Frequency{
			Scene: shown, Plots: buttons, Aids: Aids{Audibility: true, Tangent: true, Peak: true},
		},
		"phasors": &Frequency{Scene: shown, Plots: only(PlotMagnitude, PlotPhase, PlotPhasors)},
		"time": &Time{
			Design: d, Plots: buttons, Title: "Pink noise", In: wave, Out: wave, RateHz: 48000, Threshold: 0.85,
		},
		"spectrogram": &Time{Design: d, Plots: only(PlotImpulse, PlotSpectrogram)},
		"burst":       &Time{Design: d, Plots: only(PlotBurst), ToneHz: 1000},
		"equation":    &Equation{Scene: shown, Plots: buttons},
		"lattice":     &Equation{Scene: shown, Plots: buttons, Form: FormLattice},
		"multiplier":  &Equation{Scene: shown, Plots: buttons, Form: FormOneMultiplier},
		"proof":       &Equation{Scene: shown, Plots: only(PlotFormula, PlotProof)},
		"circuit":     twinFigure,
	}
}

func TestNoLabelOverlapsOrIsCutOff(t *testing.T) {
	// The sizes that the window gives the plane and a tab, in figure units: at 1280×720, and then at 1440×900.
	sizes := []struct {
		style      Style
		plane, tab [2]float64
	}{
		{Style{}, [2]float64{477, 370}, [2]float64{767, 520}},
		{Style{Bold: true}, [2]float64{430, 330}, [2]float64{527, 455}},
		{Style{Bold: true}, [2]float64{470, 410}, [2]float64{610, 540}},
	}
	for _, preset := range assets.Presets() {
		data, _ := assets.PresetFile(preset.Name)
		d, err := model.Decode(data)
		if err != nil {
			t.Fatal(err)
		}
		shown := Scene{Design: d, CursorHz: 4200, HasCursor: true}
		topHz, _ := spread.Best(d)
		for _, size := range sizes {
			style := size.style
			figures := tabFigures(shown)
			for name, z := range map[string]Plane{
				"plane": {}, "spread": {TopHz: topHz}, "landscape": {Landscape: true}, "geometry": {Geometry: true},
				"triangles": {Triangles: true},
			} {
				z.Scene, z.Corner = shown, 170
				z.Fit()
				figures[name] = &z
			}
			for name, figure := range figures {
				room := size.tab
				if _, isPlane := figure.(*Plane); isPlane {
					room = size.plane
				}
				if faults := labelFaults(figure, style, room[0], room[1]); faults != nil {
					t.Errorf("%s, %s, presentation %v: %v", preset.Name, name, style.Bold, faults)
				}
			}
		}
	}
}

func TestTheLabelTestCanFail(t *testing.T) {
	cells := Cells{
		{Left: 10, Top: 10, Width: 90, Height: 20, Text: "one"},
		{Left: 15, Top: 12, Width: 90, Height: 20, Text: "two"},
	}
	if len(labelFaults(cells, Style{}, 200, 200)) != 1 {
		t.Error("two texts in one place went unnoticed")
	}
}
