package plotview

import (
	"math"
	"math/cmplx"
	"slices"

	"apzexplorer/internal/numerals"
	"apzexplorer/model"
	"apzexplorer/model/analog"
)

// Analog is a scene's analog twin: its s-plane, its phase over the digital one, and its circuit.
type Analog struct {
	Scene
	Path model.Path
	// Twin has no sections, or Circuit is nil, when Message says why.
	Twin    analog.Twin
	Circuit *analog.Circuit
	Message string

	phase chart
}

func (a *Analog) draw(p *pen, area box) {
	if len(a.Twin.Sections) == 0 {
		p.paragraph(area, a.Message)
		return
	}
	// The schematic needs about 520 by 330 units. It goes below the charts, or beside them in a low window.
	below := box{
		area.left + 4, area.top + math.Round(min(area.height()*0.45, max(area.height()-330, 150))), area.right - 1,
		area.bottom - 1,
	}
	if area.height() < 560 && area.width() > 740 {
		below = box{area.right - 520, area.top + 4, area.right - 1, area.bottom - 1}
		charts := stack(box{area.left, area.top, below.left - 14, area.bottom}, bottomRoom, 1, 1)
		a.drawPlane(p, charts[0])
		a.drawPhase(p, charts[1])
	} else {
		top := stack(box{area.left, area.top, area.right, below.top - 6}, 0, 1)[0]
		side := min(max(top.height()*1.2, 110), top.width()*0.35)
		a.drawPlane(p, top.inset(0, 0, top.width()-side, 0))
		a.drawPhase(p, top.inset(side+leftRoom+8, 0, 0, 0))
	}
	p.fill(p.Panel, below)
	p.frame(below)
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
		area: area, title: "s-plane (Hz)", x: span{-wide, wide}, y: span{-reach, reach}, xUnit: " ",
		xTicks: ruler{area.width() / 50, decimalStep, numerals.Kilo},
		yTicks: ruler{area.height() / 30, decimalStep, numerals.Kilo},
	}
	c.draw(p)
	defer p.within(area)()
	p.line(ink{colour: p.Text, width: 1.6}, c.place(0, -reach), c.place(0, reach))
	for _, s := range a.Twin.Sections {
		colour := a.hue(p, s.Index)
		for _, pole := range s.Poles() {
			at, mirror := c.place(real(pole), imag(pole)), c.place(-real(pole), imag(pole))
			p.line(ink{colour, 1, dotted}, at, mirror)
			p.cross(ink{colour: colour, width: 2}, at, 4.5)
			p.ring(ink{colour: colour, width: 1.8}, mirror, 4.5)
		}
	}
}

func (a *Analog) drawPhase(p *pen, area box) {
	d := a.Design
	cascade := d.Cascade(a.Path)
	axis := (&Frequency{Scene: a.Scene}).fitted()
	axis.low = max(axis.low, axis.high/1e7)
	grid := model.Grid(d.Omega(axis.low), math.Pi, max(16, int(area.width()/2)), true, cascade.Poles())
	hz := make([]float64, 0, len(grid))
	for _, w := range grid {
		hz = append(hz, d.Hz(w))
	}
	digital := curve{ink: heavy(p.Text), name: "digital", x: hz}
	twin := curve{ink: ink{colour: p.Result, width: 2}, name: "analog", x: hz}
	built := curve{ink: ink{p.Good, 1.4, dashed}, x: hz}
	target := curve{ink: ink{p.Warning, 1.3, dashed}, name: "true delay", x: hz}
	for i, w := range grid {
		phase := a.Twin.PhaseRad(hz[i])
		digital.y = append(digital.y, degrees(cascade.At(w).PhaseRad))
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
		area: area, title: "Phase (degrees)", log: true, x: axis,
		y: span{extent.low - extent.size()/20, extent.high + extent.size()/20}, xUnit: " Hz",
		xTicks: decades{most: area.width() / 62, label: numerals.Kilo},
		yTicks: ruler{area.height() / 28, degreeStep, plainLabel},
		curves: slices.DeleteFunc([]curve{digital, twin, built, target}, func(c curve) bool { return c.y == nil }),
	}
	a.phase.draw(p)
}
