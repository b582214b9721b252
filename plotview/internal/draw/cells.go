package draw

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

// Draw implements [Figure].
func (cells Cells) Draw(p *Pen, area Box) {
	p.Fill(p.Panel, area)
	for _, c := range cells {
		switch b := (Box{c.Left, c.Top, c.Left + c.Width, c.Top + c.Height}); {
		case c.Text != "":
			p.Write(c.Colour, complex(b.Left, imag(b.Middle())), AlignLeft, p.Shorten(c.Text, c.Width))
		case c.Outline:
			p.Outline(Solid(c.Colour, 1.3), b)
		default:
			p.Fill(c.Colour, b)
		}
	}
}
