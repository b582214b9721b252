package plotview

import (
	"image/color"
	"math"
	"slices"

	"apzexplorer/internal/present/numerals"
	"apzexplorer/model"
	"apzexplorer/model/analog"
	"apzexplorer/plotview/internal/cache"
)

// Analog is a scene's analog twin: its s-plane, its phase over the digital one, and its circuit.
type Analog struct {
	Scene
	Path model.Path
	// Twin has no sections, or Circuit is nil, when Message says why.
	Twin    analog.Twin
	Circuit *analog.Circuit
	Message string
	Plots

	phase       chart
	phasesCache cache.Cache[twinPhases]
}

func (a *Analog) draw(p *pen, area box) {
	wanted := a.choose([]Plot{PlotSPlane, PlotTwinPhase, PlotSchematic})
	if len(a.Twin.Sections) == 0 {
		p.paragraph(area, a.Message)
		return
	}
	// The schematic goes below the charts, or beside them in a low window. It comes first where there is no
	// room for all.
	const neededWidth, neededHeight, leastChart = 520, 330, 150
	beside := area.height() < neededHeight+230 && area.width() > neededWidth+220
	if len(wanted) == 3 && !beside && area.height() < neededHeight+leastChart {
		wanted = wanted[2:]
	}
	charts := slices.DeleteFunc(slices.Clone(wanted), func(p Plot) bool { return p == PlotSchematic })
	hasSchematic := slices.Contains(wanted, PlotSchematic)
	below, rest := area.inset(4, 4, 1, 1), area
	switch {
	case !hasSchematic || len(charts) == 0:
	case beside:
		below.left = area.right - neededWidth
		rest.right = below.left - 14
	default:
		below.top = area.top + math.Round(min(area.height()*0.45, max(area.height()-neededHeight, leastChart)))
		rest.bottom = below.top - 6
	}
	a.drawCharts(p, charts, rest, beside && hasSchematic)
	if hasSchematic {
		a.drawSchematic(p, below)
	}
}

func (a *Analog) drawCharts(p *pen, charts []Plot, area box, stacked bool) {
	places := stack(area, bottomRoom, slices.Repeat([]float64{1}, len(charts))...)
	if len(charts) == 2 && !stacked {
		row := stack(area, 0, 1)[0]
		side := min(max(row.height()*1.2, 130), row.width()*0.35)
		places = []box{row.inset(0, 0, row.width()-side, 0), row.inset(side+leftRoom+8, 0, 0, 0)}
	}
	for i, plot := range charts {
		if plot == PlotSPlane {
			a.drawPlane(p, places[i])
		} else {
			a.drawPhase(p, places[i])
		}
	}
}

func (a *Analog) drawSchematic(p *pen, below box) {
	p.fill(p.Panel, below)
	p.frame(below)
	a.mark(p, PlotSchematic, below.inset(0, titleRoom+2, 6, 0))
	if a.Circuit == nil {
		p.paragraph(below, a.Message)
		return
	}
	// The selected section's stage comes first, with as many after it as stay legible.
	first := max(0, slices.IndexFunc(a.Circuit.Stages, func(s analog.Stage) bool { return s.Index == a.Selected }))
	drawStages(p, below, a.Circuit, first, func(index int) ink { return thin(a.hue(p, index)) })
}

func (a *Analog) drawPlane(p *pen, area box) {
	reach := 0.0
	for _, s := range a.Twin.Sections {
		reach = max(reach, 1.25*s.FreqHz)
	}
	wide := reach * area.width() / area.height()
	c := chart{
		area: area, title: "s-plane (Hz)", headingEnd: a.headingEnd(),
		x: span{-wide, wide}, y: span{-reach, reach}, xUnit: " ",
		xTicks: ruler{area.width() / 50, decimalStep, numerals.Kilo},
		yTicks: ruler{area.height() / 30, decimalStep, numerals.Kilo},
	}
	c.draw(p)
	a.mark(p, PlotSPlane, area)
	defer p.within(area)()
	p.line(ink{colour: p.Text, width: 1.6}, c.place(0, -reach), c.place(0, reach))
	var still, selected sPlaneMarkers
	for _, s := range a.Twin.Sections {
		for _, pole := range s.Poles() {
			m := sPlaneMarker{c.place(real(pole), imag(pole)), c.place(-real(pole), imag(pole)), a.hue(p, s.Index)}
			if s.Index == a.Selected {
				selected = append(selected, m)
			} else {
				still = append(still, m)
			}
		}
	}
	if isCrowded(a.Design) {
		p.overlay(still)
	} else {
		still.draw(p, area)
	}
	selected.draw(p, area)
}

// sPlaneMarker is a pole and its zero, placed on the figure.
type sPlaneMarker struct {
	pole, zero complex128
	colour     color.NRGBA
}

type sPlaneMarkers []sPlaneMarker

func (markers sPlaneMarkers) draw(p *pen, _ box) {
	for _, m := range markers {
		p.line(ink{m.colour, 1, dotted}, m.pole, m.zero)
		p.cross(ink{colour: m.colour, width: 2}, m.pole, 4.5)
		p.ring(ink{colour: m.colour, width: 1.8}, m.zero, 4.5)
	}
}
