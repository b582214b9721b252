package plotview

import (
	"math"
	"math/cmplx"
	"slices"

	"apzexplorer/internal/present/numerals"
	"apzexplorer/model"
	"apzexplorer/model/analog"
)

// twinPhases is a path's phase and its twin's, in radians. That of a crowded design is kept: see soleChange.
type twinPhases struct {
	design model.Design
	twin   analog.Twin
	view   twinView

	omega, digital, analog []float64
}

type twinView struct {
	path  model.Path
	hz    span
	width float64
}

// add puts in the phases of a design and its twin, or with a sign of −1 takes them out.
func (t twinPhases) add(sign float64, d model.Design, twin analog.Twin) {
	cascade := d.Cascade(t.view.path)
	inParts(len(t.omega), func(i int) {
		t.digital[i] += sign * cascade.At(t.omega[i]).PhaseRad
		t.analog[i] += sign * twin.PhaseRad(d.Hz(t.omega[i]))
	})
}

// addSection is add for one section of them.
func (t twinPhases) addSection(sign float64, d model.Design, twin analog.Twin, index int) {
	own := slices.DeleteFunc(slices.Clone(twin.Sections), func(s analog.Section) bool { return s.Index != index })
	t.add(sign, model.New(d.SampleRate, d.Sections[index]), analog.Twin{Sections: own})
}

func (a *Analog) followPhases(view twinView) twinPhases {
	d := a.Design
	moving, usable := soleChange(a.phases.design, d)
	if !usable || a.phases.view != view || !a.isCrowded() {
		grid := model.Grid(d.Omega(view.hz.low), math.Pi, max(16, int(view.width/2)), true,
			d.Cascade(view.path).Poles())
		a.phases = twinPhases{d, a.Twin, view, grid, make([]float64, len(grid)), make([]float64, len(grid))}
		a.phases.design.Sections, moving = slices.Clone(d.Sections), noChange
		a.phases.add(1, d, a.Twin)
	}
	now := a.phases
	if moving != noChange {
		now.digital, now.analog = slices.Clone(now.digital), slices.Clone(now.analog)
		now.addSection(-1, now.design, now.twin, moving)
		now.addSection(1, d, a.Twin, moving)
	}
	return now
}

func (a *Analog) drawPhase(p *pen, area box) {
	d := a.Design
	axis := (&Frequency{Scene: a.Scene}).fitted()
	axis.low = max(axis.low, axis.high/1e7)
	phases := a.followPhases(twinView{a.Path, axis, area.width()})
	hz := make([]float64, len(phases.omega))
	for i, w := range phases.omega {
		hz[i] = d.Hz(w)
	}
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
		y: span{extent.low - extent.size()/20, extent.high + extent.size()/20}, xUnit: " Hz",
		xTicks: decades{most: area.width() / 62, label: numerals.Kilo},
		yTicks: ruler{area.height() / 28, degreeStep, plainLabel},
		curves: slices.DeleteFunc([]curve{digital, twin, built, target}, func(c curve) bool { return c.y == nil }),
	}
	a.phase.draw(p)
	a.mark(p, PlotTwinPhase, area)
}
