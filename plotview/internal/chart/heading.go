package chart

import (
	"image/color"
	"math"
	"slices"

	"apzexplorer/internal/present/tint"
	"apzexplorer/plotview/internal/draw"
)

// drawHeading writes the title, the readout and the legend. What the legend has no room for goes inside the chart.
func (c *Chart) drawHeading(p *draw.Pen) {
	const swatch, gap = 22, 14
	if !c.hasRoom() {
		return
	}
	y, right := c.Area.Top-12, c.Area.Right-c.ButtonRoom
	x := c.Area.Left + p.WriteTitle(complex(c.Area.Left, y), c.Title, right-c.Area.Left) + 16
	end, rows := right-8, 0
	if p.Measure(c.Readout) <= right-x {
		end -= p.Write(p.Muted, complex(right, y), draw.AlignRight, c.Readout)
	}
	for _, line := range slices.Backward(c.Curves) { // the topmost curve matters most
		width := swatch + p.Measure(line.Name)
		if line.Name == "" {
			continue
		}
		if x+width > end {
			x, y, end = c.Area.Left+8, c.legendRow(rows), c.Area.Right-4
			rows++
		}
		if rows > 0 {
			room := draw.Box{Left: x - 3, Top: y - 8, Right: x + width + 3, Bottom: y + 8}
			if float64(rows)*(LineHeight+3) > c.Area.Height()/3 || room.Right > c.Area.Right {
				return
			}
			p.Fill(tint.Faded(p.Panel, 0.85), room)
			p.Occupied = append(p.Occupied, room)
		}
		p.Line(line.Ink, complex(x, y), complex(x+16, y))
		p.Write(p.Muted, complex(x+swatch, y), draw.AlignLeft, line.Name)
		x += width + gap
	}
}

// legendRow is the height of a row of the legend inside the chart: from the top, unless that hides much more.
func (c *Chart) legendRow(row int) float64 {
	const strip = 2 * (LineHeight + 3)
	left, offset := c.Area.Inset(0, 0, c.Area.Width()/3, 0), 11+float64(row)*(LineHeight+3)
	top := left.Inset(0, 0, 0, left.Height()-strip)
	bottom := left.Inset(0, left.Height()-strip, 0, 0)
	if c.curveInk(top) > 2*c.curveInk(bottom) {
		return c.Area.Bottom - offset
	}
	return c.Area.Top + offset
}

// curveInk counts how much of the chart's curves lies within a box.
func (c *Chart) curveInk(b draw.Box) (count int) {
	const step = 10
	for x := b.Left; x <= b.Right; x += step {
		from, _ := c.ValueAt(complex(x, 0))
		to, _ := c.ValueAt(complex(x+step, 0))
		for _, line := range c.Curves {
			one, other := imag(c.Place(from, line.At(from))), imag(c.Place(to, line.At(to)))
			if min(one, other) <= b.Bottom && max(one, other) >= b.Top {
				count += int(line.Width * line.Width)
			}
		}
	}
	return count
}

// DrawNote writes the note over a backing, in the place along the top or bottom that hides least.
func (c *Chart) DrawNote(p *draw.Pen) {
	if len(c.Note) == 0 || c.Area.Height() < 2*LineHeight {
		return
	}
	text := p.FirstThatFits(c.Area.Width()-16, c.Note...)
	left, right := c.Area.Left+8, c.Area.Right-8-p.Measure(text)
	var best draw.Box
	least := math.MaxInt
	for _, y := range []float64{c.Area.Top + 12, c.Area.Bottom - 12, c.Area.Top + 30, c.Area.Bottom - 30} {
		for _, x := range []float64{left, right, (left + right) / 2} {
			place := p.TextBox(complex(x, y), draw.AlignLeft, text)
			if least == 0 || !c.Area.Encloses(place) ||
				slices.ContainsFunc(p.Occupied, place.Inset(-3, -1, -3, -1).Overlaps) {
				continue
			}
			if hidden := c.curveInk(place.Inset(0, -3, 0, -3)); hidden < least {
				best, least = place, hidden
			}
		}
	}
	if least < math.MaxInt {
		p.WriteBacked(p.Text, complex(best.Left, imag(best.Middle())), draw.AlignLeft, text)
		p.Occupied = append(p.Occupied, best)
	}
}

// Label writes beside a place, clear of the curves if it can be.
func (c *Chart) Label(p *draw.Pen, colour color.NRGBA, at complex128, texts ...string) {
	defer p.ClipTo(c.Area)()
	before := p.AvoidForLabels
	p.AvoidForLabels, p.BackedLabels = func(b draw.Box) bool { return c.curveInk(b) > 0 }, true
	p.Label(colour, at, []complex128{-10 + 14i, 12 - 12i, 12, 12 + 14i, -10 - 14i, -12, 12 - 28i, -10 + 30i}, texts...)
	p.AvoidForLabels, p.BackedLabels = before, false
}
