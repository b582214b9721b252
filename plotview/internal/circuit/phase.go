package circuit

import (
	"math"
	"math/cmplx"
	"slices"

	"apzexplorer/internal/compute/parallel"
	"apzexplorer/internal/present/numerals"
	"apzexplorer/model"
	"apzexplorer/model/analog"
	"apzexplorer/plotview/internal/chart"
	"apzexplorer/plotview/internal/draw"
	"apzexplorer/plotview/internal/scene"
)

// twinPhases is a path's phase and its twin's, in radians.
type twinPhases struct{ hz, digital, analog []float64 }

// plus returns the phases with those of some more sections and their twin.
func (t twinPhases) plus(d model.Design, sections model.Cascade, twin analog.Twin) twinPhases {
	t.digital, t.analog = slices.Clone(t.digital), slices.Clone(t.analog)
	parallel.Do(len(t.hz), func(i int) {
		t.digital[i] += sections.At(d.Omega(t.hz[i])).PhaseRad
		t.analog[i] += twin.PhaseRad(t.hz[i])
	})
	return t
}

// phasesOf is a path and its twin, over an axis. In a crowded design they lack the section that a drag moves:
// with 1,024 pairs, a drag has 38 frames a second with that, and 20 without.
type phasesOf struct {
	design       model.Design
	path         model.Path
	twin         analog.Twin
	lowHz, width float64
}

// Compute implements [cache.Key].
func (k phasesOf) Compute() twinPhases {
	d, sections := k.design, k.design.Cascade(k.path)
	grid := model.Grid(d.Omega(k.lowHz), math.Pi, max(16, int(k.width/2)), true, sections.Poles())
	for i, omega := range grid {
		grid[i] = d.Hz(omega)
	}
	zeros := make([]float64, len(grid))
	return twinPhases{grid, zeros, zeros}.plus(d, sections, k.twin)
}

func (a *Analog) phases(lowHz, width float64) twinPhases {
	key := phasesOf{a.Design, a.Path, a.Twin, lowHz, width}
	index := slices.IndexFunc(a.Twin.Sections, func(s analog.Section) bool { return s.Index == a.Selected })
	if index < 0 || !scene.IsCrowded(a.Design) {
		return a.phasesCache.Get(key)
	}
	var moving model.Section
	key.design, moving = scene.SplitMoving(scene.Scene{Design: a.Design, Selected: a.Selected})
	key.twin.Sections = slices.Concat(a.Twin.Sections[:index], a.Twin.Sections[index+1:])
	movingTwin := analog.Twin{Sections: a.Twin.Sections[index : index+1]}
	return a.phasesCache.Get(key).plus(a.Design, model.Cascade{moving}, movingTwin)
}

func (a *Analog) drawPhase(p *draw.Pen, area draw.Box) {
	d, axis := a.Design, scene.LogRangeHz(a.Design)
	phases := a.phases(axis.Low, area.Width())
	hz := phases.hz
	digital := chart.Curve{Ink: draw.Heavy(p.Text), Name: "digital", X: hz}
	twin := chart.Curve{Ink: draw.Solid(p.Result, 2), Name: "analog", X: hz}
	built := chart.Curve{Ink: draw.Dashed(p.Good, 1.4), X: hz}
	target := chart.Curve{Ink: draw.Dashed(p.Warning, 1.3), Name: "true delay", X: hz}
	for i, phase := range phases.analog {
		digital.Y = append(digital.Y, scene.Degrees(phases.digital[i]))
		twin.Y = append(twin.Y, scene.Degrees(phase))
		if d.TargetDelaySeconds > 0 {
			target.Y = append(target.Y, -360*hz[i]*d.TargetDelaySeconds)
		}
		if a.Circuit != nil && a.Circuit.Options.Series != analog.Series[0] {
			ratio := a.Circuit.Response(hz[i]) / cmplx.Rect(1, phase)
			if a.Circuit.Inverted {
				ratio = -ratio
			}
			built.Name = a.Circuit.Options.Series
			built.Y = append(built.Y, scene.Degrees(phase+cmplx.Phase(ratio)))
		}
	}
	extent := chart.Extent(0).Including(digital.Y...).Rounded(chart.DegreeStep, 90)
	a.phase = chart.Chart{
		Area: area, Title: "Phase (degrees)", ButtonRoom: chart.ButtonRoom(a.Plots),
		Log: true, X: axis,
		Y: extent.Padded(0.05), XUnit: " Hz",
		XTicks: chart.LogTicks(area.Width()/62, numerals.Kilo),
		YTicks: chart.EvenTicks(area.Height()/28, chart.DegreeStep, chart.PlainLabel),
		Curves: []chart.Curve{digital, twin, built, target},
	}
	a.phase.Curves = slices.DeleteFunc(a.phase.Curves, func(c chart.Curve) bool { return c.Y == nil })
	a.phase.Draw(p)
	chart.MarkPlot(p, &a.Plots, PlotTwinPhase, area)
}
