package plotview

import "image/color"

// Cell is a line of text, or a patch of colour, in a box.
type Cell struct {
	Left, Top, Width, Height float64
	Text                     string
	Colour                   color.NRGBA
	// Outline draws a cell with no text as a frame, not a patch.
	Outline bool
}

// Cells is a figure of text on the panels' ground, for numbers that change with every frame of a drag.
type Cells []Cell

func (cells Cells) draw(p *pen, area box) {
	p.fill(p.Panel, area)
	for _, c := range cells {
		switch b := (box{c.Left, c.Top, c.Left + c.Width, c.Top + c.Height}); {
		case c.Text != "":
			p.text(c.Colour, complex(b.left, imag(b.middle())), alignLeft, p.fitted(c.Text, c.Width))
		case c.Outline:
			p.line(ink{colour: c.Colour, width: 1.3}, append(b.corners(), b.corners()[0])...)
		default:
			p.fill(c.Colour, b)
		}
	}
}
