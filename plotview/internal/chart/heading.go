package chart

import (
	"slices"
	"strings"

	"apzexplorer/plotview/internal/draw"
)

// Key is an entry of the legend. A named curve has one, and so has anything else that a figure draws on a chart.
type Key struct {
	// Ink is that of the sample before the text.
	draw.Ink
	Text string
	// Diamond makes the sample a diamond, for a point that is marked with [Diamond]. Otherwise it is a line.
	Diamond bool
}

// Diamond marks a point.
func Diamond(p *draw.Pen, with draw.Ink, at complex128) {
	p.Polygon(with.Colour, at-6, at-6i, at+6, at+6i)
}

const (
	rowHeight   = 16
	sampleWidth = 22
	entryGap    = 14
	// leastHeight is what a heading must leave for the curves.
	leastHeight = 24
)

// heading is all of a chart's text but its ticks. It lies above the data, where it can hide no curve.
type heading struct {
	firstRowY float64
	entries   []entry
}

// entry is a text of the heading, with its left end.
type entry struct {
	Key
	x       float64
	row     int
	isMuted bool
}

// steadyWidth measures a text as if each number in it were a long one, so that the heading keeps its rows while the
// numbers change.
func steadyWidth(p *draw.Pen, text string) float64 {
	const numberWidth = 45
	width := p.Measure(text)
	for number := range strings.FieldsFuncSeq(text, func(r rune) bool { return !strings.ContainsRune("0123456789.−", r) }) {
		if number != "." && number != "−" {
			width += max(0, numberWidth-p.Measure(number))
		}
	}
	return width
}

// rowFiller places entries from left to right, and starts a new row when one is full.
type rowFiller struct {
	pen         *draw.Pen
	left, right float64
	row         int
	// x is where the next entry goes, steadyX where it would go if all numbers were long, and end where its row ends.
	x, steadyX, end float64
	entries         []entry
}

// makeRoom starts a new row, unless a width fits on this one or this one is empty.
func (r *rowFiller) makeRoom(width float64) {
	if r.steadyX+width > r.end && (r.x > r.left || r.end < r.right) {
		r.row, r.x, r.steadyX, r.end = r.row+1, r.left, r.left, r.right
	}
}

// add places the first of some wordings that fits a row.
func (r *rowFiller) add(e entry, wordings ...string) {
	if len(wordings) == 0 || wordings[0] == "" {
		return
	}
	sample := 0.0
	if e.Width > 0 {
		sample = sampleWidth
	}
	steady := sample + steadyWidth(r.pen, wordings[0])
	r.makeRoom(steady)
	e.Text, e.x, e.row = r.pen.FirstThatFits(r.end-r.x-sample, wordings...), r.x, r.row
	r.entries = append(r.entries, e)
	r.x, r.steadyX = r.x+sample+r.pen.Measure(e.Text)+entryGap, r.steadyX+steady+entryGap
}

// addAtRight places a text at the end of a row.
func (r *rowFiller) addAtRight(text string) {
	if text == "" {
		return
	}
	steady := steadyWidth(r.pen, text)
	r.makeRoom(steady)
	text = r.pen.Shorten(text, r.end-r.x)
	r.entries = append(r.entries, entry{Key: Key{Text: text}, x: r.end - r.pen.Measure(text), row: r.row, isMuted: true})
	r.end -= steady + entryGap
}

// FitHeading lays out the heading. Any rows that it needs below the title's are taken from the top of the Area,
// and their number, which is at least leastRows, is returned. Call it once, when the chart has all its texts.
func (c *Chart) FitHeading(p *draw.Pen, leastRows int) (rows int) {
	if !c.hasRoom() {
		return 0
	}
	x := c.Area.Left + p.MeasureTitle(c.Title) + entryGap
	r := rowFiller{pen: p, left: c.Area.Left, right: c.Area.Right, x: x, steadyX: x, end: c.Area.Right - c.ButtonRoom}
	r.add(entry{}, c.Subtitle)
	r.addAtRight(c.Readout)
	for _, line := range slices.Backward(c.Curves) { // the topmost curve matters most
		r.add(entry{Key: Key{Ink: line.Ink}, isMuted: true}, line.Name)
	}
	for _, key := range c.Keys {
		r.add(entry{Key: key, isMuted: true}, key.Text)
	}
	r.add(entry{}, c.Note...)

	height := c.Area.Height()
	rows = max(0, min(max(r.row, leastRows), int((height-leastHeight)/rowHeight)))
	c.heading = heading{c.Area.Top - 12, slices.DeleteFunc(r.entries, func(e entry) bool { return e.row > rows })}
	c.Area.Top += float64(rows * rowHeight)
	if ticks, ok := c.YTicks.(evenTicks); ok {
		ticks.most *= c.Area.Height() / height
		c.YTicks = ticks
	}
	return rows
}

// DrawHeading writes what [Chart.FitHeading] has laid out.
func (c *Chart) DrawHeading(p *draw.Pen) {
	if !c.hasRoom() {
		return
	}
	p.WriteTitle(complex(c.Area.Left, c.heading.firstRowY), c.Title, c.Area.Width()-c.ButtonRoom)
	for _, e := range c.heading.entries {
		at, colour := complex(e.x, c.heading.firstRowY+float64(e.row*rowHeight)), p.Text
		if e.isMuted {
			colour = p.Muted
		}
		switch {
		case e.Diamond:
			Diamond(p, e.Ink, at+10)
			at += sampleWidth
		case e.Width > 0:
			p.Line(e.Ink, at, at+16)
			at += sampleWidth
		}
		p.Write(colour, at, draw.AlignLeft, e.Text)
	}
}
