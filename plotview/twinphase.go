package plotview

import (
	"math"
	"math/cmplx"
	"slices"

	"apzexplorer/internal/compute/parallel"
	"apzexplorer/internal/present/numerals"
	"apzexplorer/model"
	"apzexplorer/model/analog"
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
	if index < 0 || !isCrowded(a.Design) {
		return a.phasesCache.Get(key)
	}
	var moving model.Section
	key.design, moving = splitMoving(Scene{Design: a.Design, Selected: a.Selected})
	key.twin.Sections = slices.Concat(a.Twin.Sections[:index], a.Twin.Sections[index+1:])
	movingTwin := analog.Twin{Sections: a.Twin.Sections[index : index+1]}
	return a.phasesCache.Get(key).plus(a.Design, model.Cascade{moving}, movingTwin)
}

func (a *Analog) drawPhase(p *pen, area box) {
	d, axis := a.Design, logRangeHz(a.Design)
	phases := a.phases(axis.low, area.width())
	hz := phases.hz
	digital := curve{ink: heavy(p.Text), name: "digital", x: hz}
	twin := curve{ink: ink{colour: p.Result, width: 2}, name: "analog", x: hz}
	built := curve{ink: ink{p.Good, 1.4, dashed}, x: hz}
	target := curve{ink: ink{p.Warning, 1.3, dashed}, name: "true delay", x: hz}
	for i, phase := range phases.analog {
		digital.y = append(digital.y, degrees(phases.digital[i]))
		twin.y = append(twin.y, degrees(phase))
		if d.TargetDelaySeconds > 0 {
			target.y = append(target.y, -360*hz[i]*d.TargetDelaySeconds)
		}
		if a.Circuit != nil && a.Circuit.Options.Series != analog.Series[0] {
			ratio := a.Circuit.Response(hz[i]) / cmplx.Rect(1, phase)
			if a.Circuit.Inverted {
				ratio = -ratio
			}
			built.name = a.Circuit.Options.Series
			built.y = append(built.y, degrees(phase+cmplx.Phase(ratio)))
		}
	}
	extent := noSpan.with(0).with(digital.y...).rounded(degreeStep, 90)
	a.phase = chart{
		area: area, title: "Phase (degrees)", headingEnd: a.headingEnd(),
		log: true, x: axis,
		y: extent.padded(0.05), xUnit: " Hz",
		xTicks: decades{most: area.width() / 62, label: numerals.Kilo},
		yTicks: ruler{area.height() / 28, degreeStep, plainLabel},
		curves: slices.DeleteFunc([]curve{digital, twin, built, target}, func(c curve) bool { return c.y == nil }),
	}
	a.phase.draw(p)
	a.mark(p, PlotTwinPhase, area)
}
