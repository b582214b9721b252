package plotview

import (
	"fmt"
	"math"
	"math/cmplx"
	"path/filepath"
	"strings"

	"apzexplorer/internal/present/lines"
	"apzexplorer/model/analog"
)

// A schematic's grid step, in units: at its best, and the least at which a name and a value fit on one line.
const (
	roomyStep = 19.0
	tightStep = 16.0
	// Below crampedStep only the names fit, and the values are listed underneath. Above grandStep a stage
	// stops growing.
	crampedStep, grandStep = 12.5, 30.0
	// stageMargin is the room around a stage for its title and outer labels.
	stageMargin = 46.0
)

// CircuitFile returns what the ending of a file's name asks for: a schematic for .png, .svg or .pdf,
// the parts list for .csv, and otherwise the SPICE deck.
func CircuitFile(name string, c *analog.Circuit) ([]byte, error) {
	switch strings.ToLower(filepath.Ext(name)) {
	case ".png", ".svg", ".pdf":
		width, height := schematic{c}.size()
		return File(name, schematic{c}, Style{}, width, height)
	case ".csv":
		return c.PartsList(), nil
	}
	return c.Deck(), nil
}

// schematic is a circuit on a page of its own.
type schematic struct{ Circuit *analog.Circuit }

// mostStages bounds the size of the page. The deck and the parts list have no such limit.
const mostStages = 48

// size is the page that holds the stages, two to a row.
func (s schematic) size() (width, height float64) {
	stages := s.Circuit.Stages[:min(len(s.Circuit.Stages), mostStages)]
	cell := cellOf(stages)
	columns := min(len(stages), 2)
	rows := (len(stages) + columns - 1) / columns
	width = float64(columns)*(cell.width()*roomyStep+2*stageMargin) + 2
	return max(640, width), float64(rows)*(cell.height()*roomyStep+2*stageMargin) + 30
}

func (s schematic) draw(p *pen, area box) {
	p.fill(p.Panel, area)
	drawStages(p, area, s.Circuit, 0, func(int) ink { return thin(p.Text) })
}

// extentOf bounds a stage on its grid, with top as the lowest y.
func extentOf(stage analog.Stage) box {
	x, y := noSpan, noSpan
	for _, part := range stage.Parts {
		x, y = x.with(part.From.X, part.To.X), y.with(part.From.Y, part.To.Y)
	}
	for _, t := range stage.Terminals {
		x = x.with(t.At.X)
	}
	return box{x.low, y.low, x.high, y.high}
}

func cellOf(stages []analog.Stage) (cell box) {
	for _, stage := range stages {
		e := extentOf(stage)
		cell.right, cell.bottom = max(cell.right, e.width()), max(cell.bottom, e.height())
	}
	return cell
}

// drawStages draws as many stages as fit, from the first given, and the circuit's summary below.
func drawStages(p *pen, area box, c *analog.Circuit, first int, accent func(section int) ink) {
	foot := complex(area.left+10, area.bottom-14)
	area = area.inset(0, 0, 0, 28)
	cell := cellOf(c.Stages[:min(len(c.Stages), mostStages)])
	fit := func(room, size float64) int { return max(1, int(room/(size*(roomyStep-0.01)+2*stageMargin))) }
	columns := min(fit(area.width(), cell.width()), len(c.Stages))
	count := min(columns*fit(area.height(), cell.height()), len(c.Stages))
	first = min(first, len(c.Stages)-count)
	w, h := area.width()/float64(columns), area.height()/float64((count+columns-1)/columns)
	for i, stage := range c.Stages[first : first+count] {
		left, top := area.left+w*float64(i%columns), area.top+h*float64(i/columns)
		p.dot(accent(stage.Index).colour, complex(left+14, top+16), 4)
		p.title(complex(left+24, top+16), p.fitted(stage.Title(), (w-56)/boldWidth))
		drawStage(p, box{left, top, left + w, top + h}, stage)
	}
	summary := c.Summary()
	if count < len(c.Stages) {
		summary = fmt.Sprintf("Showing %d of %d stages, which are in series. %s", count, len(c.Stages), summary)
	}
	p.text(p.Muted, foot, alignLeft, p.fitted(summary, area.width()-20))
}

func drawStage(p *pen, area box, stage analog.Stage) {
	extent := extentOf(stage)
	area = area.inset(stageMargin-8, stageMargin+6, stageMargin-8, 20)
	fitting := func() float64 { return min(grandStep, area.width()/extent.width(), area.height()/extent.height()) }
	if fitting() < crampedStep {
		area.bottom -= listValues(p, area.inset(-26, 0, -26, -16), stage)
	}
	area.top += 3 * max(0, fitting()-roomyStep) / 2 // larger labels reach higher, towards the title
	step := fitting()
	defer p.sized(max(1, step/roomyStep/1.1))()
	if step < 4 {
		return
	}
	place := func(at analog.Point) complex128 {
		return area.middle() + cmplx.Conj(complex(at.X, at.Y)-extent.middle())*complex(step, 0)
	}
	wire := ink{colour: p.Text, width: 1.4}
	for _, path := range stage.Wires {
		places := make([]complex128, len(path))
		for i, at := range path {
			places[i] = place(at)
		}
		p.line(wire, places...)
	}
	for _, at := range stage.Joints {
		p.dot(p.Text, place(at), 2.8)
	}
	for _, at := range stage.Grounds {
		for bar := range 3 {
			half := complex(8-3*float64(bar), 0)
			middle := place(at) + complex(0, 4*float64(bar))
			p.line(wire, middle-half, middle+half)
		}
	}
	for _, t := range stage.Terminals {
		side := math.Copysign(1, real(place(t.At)-area.middle()))
		p.ring(wire, place(t.At)+complex(3*side, 0), 3)
		p.text(p.Muted, place(t.At)+complex(9*side, 0), (1-side)/2, t.Name)
	}
	for _, part := range stage.Parts {
		drawPart(p, wire, part, place(part.From), place(part.To), step)
	}
}

// listValues writes the parts' values along the bottom of an area, and returns the height that they take.
func listValues(p *pen, area box, stage analog.Stage) float64 {
	var values []string
	for _, part := range stage.Parts {
		if part.Label() != "" {
			values = append(values, strings.ReplaceAll(part.Name+" "+part.Label()+",", " ", "\u00a0"))
		}
	}
	rows := lines.Wrap(strings.TrimSuffix(strings.Join(values, " "), ","), area.width(), p.measure)
	for i, row := range rows {
		p.text(p.Text, complex(area.left, area.bottom-float64(len(rows)-i)*(lineRoom+2)+8), alignLeft, row)
	}
	return float64(len(rows)) * (lineRoom + 2)
}

// drawPart draws a symbol from shapes in grid steps: x along the part from its middle, and y across it.
func drawPart(p *pen, wire ink, part analog.Part, from, to complex128, step float64) {
	middle, along := (from+to)/2, (to-from)/complex(cmplx.Abs(to-from)/step, 0)
	shape := func(points ...complex128) {
		for i, at := range points {
			points[i] = middle + at*along
		}
		p.line(wire, points...)
	}
	end, body := complex(cmplx.Abs(to-from)/step/2, 0), complex(1.2, 0)
	switch part.Kind {
	case analog.Resistor:
		shape(-body-0.45i, body-0.45i, body+0.45i, -body+0.45i, -body-0.45i)
	case analog.Capacitor:
		body = 0.25
		shape(-body-0.8i, -body+0.8i)
		shape(body-0.8i, body+0.8i)
	case analog.Inductor, analog.Winding:
		body = 1.4
		for turn := range 4 {
			loop := arc(complex(-105+70*float64(turn), 0), 35, 0, math.Pi)
			for i := range loop {
				loop[i] /= 100
			}
			shape(loop...)
		}
		if part.Kind == analog.Winding {
			p.dot(p.Text, middle+(-1.8+0.55i)*along, 2.2)
			shape(-1.4+0.4i, 1.4+0.4i)
			shape(-1.4+0.65i, 1.4+0.65i)
		}
	case analog.JFET:
		body = 0.6
		shape(-body, -body+0.8i)
		shape(body, body+0.8i)
		shape(-0.95+0.8i, 0.95+0.8i)
		shape(0.6+0.8i, 0.6+2.4i)
		p.polygon(p.Text, arrowhead(middle+(0.6+0.8i)*along, -1i*along/complex(step, 0), 0.6*step)...)
	case analog.OpAmp:
		shape(-2-1.9i, 2, -2+1.9i, -2-1.9i)
		shape(-1.7-0.95i, -1.2-0.95i)
		shape(-1.7+0.95i, -1.2+0.95i)
		shape(-1.45+0.7i, -1.45+1.2i)
		p.text(p.Muted, middle-0.2*along, alignCentre, part.Name)
		return
	}
	shape(-end, -body)
	shape(body, end)
	label := part.Name + " " + part.Label()
	if step < crampedStep {
		label = part.Name
	}
	lift := complex(0, 0.8*step+8*p.size)
	switch {
	case math.Abs(real(along)) < math.Abs(imag(along)):
		p.text(p.Text, middle+complex(0.8*step+5, 0), alignLeft, label)
	case step < tightStep && step >= crampedStep:
		p.text(p.Text, middle-lift, alignCentre, part.Label())
		p.text(p.Muted, middle+lift, alignCentre, part.Name)
	default:
		p.text(p.Text, middle-lift, alignCentre, label)
	}
}
