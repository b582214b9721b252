package plotview

import (
	"fmt"
	"image/color"

	"apzexplorer/internal/present/numerals"
	"apzexplorer/internal/present/tint"
	"apzexplorer/model"
)

// block is a box of the block diagram.
type block struct {
	text   string
	colour color.NRGBA
}

const blockPadding, blockGap = 7, 14

// blocksOf lists what a path goes through, with one box for all that there is no room for.
func (e *Equation) blocksOf(p *pen, path model.Path, room float64) (blocks []block) {
	left := len(e.Design.Cascade(path))
	for index, s := range e.Design.Sections {
		if s.Bypass || s.Path != path {
			continue
		}
		text := sectionName(index)
		if s.Repeat > 1 {
			text += fmt.Sprint(" ×", s.Repeat)
		}
		room -= p.measure(text) + 2*blockPadding + blockGap
		if left > 1 && room < p.measure("0000 more")+2*blockPadding+blockGap {
			return append(blocks, block{fmt.Sprint(left, " more"), p.Muted})
		}
		blocks = append(blocks, block{text, e.hue(p, index)})
		left--
	}
	return blocks
}

func drawBlock(p *pen, b block, left complex128) (right complex128) {
	frame := p.textBox(left+blockPadding, alignLeft, b.text).inset(-blockPadding, -4, -blockPadding, -4)
	p.fill(p.Panel, frame)
	p.fill(tint.Faded(b.colour, 0.15), frame)
	p.line(thin(b.colour), append(frame.corners(), frame.corners()[0])...)
	p.text(p.Text, left+blockPadding, alignLeft, b.text)
	return complex(frame.right, imag(left))
}

func drawAdder(p *pen, at complex128) {
	p.dot(p.Panel, at, 8)
	p.ring(thin(p.Text), at, 8)
	p.line(thin(p.Text), at-4, at+4)
	p.line(thin(p.Text), at-4i, at+4i)
}

// drawBlocks draws the paths, the mix, the sweep and its feedback.
func (e *Equation) drawBlocks(p *pen, area box) (title string) {
	const needed = 104 // in height, with all of them
	d, wire := e.Design, thin(p.Text)
	defer p.sized(max(1, min(area.height()/needed/1.3, area.width()/700, 1.75)))()
	step := complex(0, min(34*p.size, area.height()/3.1))
	upper := complex(area.left+12+p.measure("in"), imag(area.middle()))
	fork, join := upper+18, complex(area.right-40-p.measure("right, A"), imag(upper))
	p.text(p.Text, upper-4, alignRight, "in")
	p.line(wire, upper, join)
	e.drawPath(p, model.PathA, fork, join, step)
	if d.Output == model.OutputA {
		p.arrow(wire, join, join+24)
		p.text(p.Text, join+28, alignLeft, "out")
		return "The whole design"
	}
	p.dot(p.Text, fork, 2.6)
	p.line(wire, fork, fork+step, join+step)
	e.drawPath(p, model.PathB, fork+step, join+step, step)
	if d.Output == model.OutputSplit {
		for i, side := range []string{"left", "right"} {
			end := join + step*complex(float64(i), 0)
			p.arrow(wire, end, end+24)
			p.text(p.Text, end+28, alignLeft, side)
		}
		return "The whole design"
	}
	a, b := d.Weights()
	for i, gain := range []float64{a[0], b[0]} {
		drawBlock(p, block{"× " + numerals.Fixed(gain, 2), p.Muted},
			join+step*complex(float64(i), 0)-complex(mixRoom*p.size, 0))
	}
	p.arrow(wire, join+step, join+8i)
	p.arrow(wire, join, join+26)
	drawAdder(p, join)
	p.text(p.Text, join+30, alignLeft, "out")
	return "The whole design"
}

// mixRoom is the width kept before the join for the mix's gains.
const mixRoom = 80

// drawPath draws a path's boxes on its line. Path A's sweep and feedback go above it.
func (e *Equation) drawPath(p *pen, path model.Path, from, to, step complex128) {
	d, at, wire := e.Design, from+blockGap, thin(p.Text)
	if d.ReferenceOf(path) != nil {
		at = drawBlock(p, block{"reference", p.Muted}, at) + blockGap
	}
	looped, loopStart := path == model.PathA && d.Feedback() != 0, at+8
	if looped {
		at += 16 + blockGap
	}
	blocks := e.blocksOf(p, path, real(to-at)-mixRoom*p.size-blockGap)
	if len(blocks) == 0 && path == model.PathB && d.ReferenceB == nil {
		blocks = []block{{"dry", p.Muted}}
	}
	for _, b := range blocks {
		at = drawBlock(p, b, at) + blockGap
	}
	if path != model.PathA || !d.Sweep.On {
		return
	}
	text := "swept ±" + numerals.Short(d.Sweep.DepthOctaves/2, 2) + " octaves at " + numerals.Hertz(d.Sweep.RateHz)
	if looped {
		feedback := block{"z⁻¹ × " + numerals.Fixed(d.Feedback(), 2), p.Muted}
		end := complex(max(real(at), real(loopStart)+p.measure(feedback.text)+2*blockPadding+24), imag(at))
		p.dot(p.Text, end, 2.6)
		p.line(wire, end, end-step, loopStart-step)
		p.arrow(wire, loopStart-step, loopStart-8i)
		drawAdder(p, loopStart)
		drawBlock(p, feedback, loopStart+12-step)
		from = end
	}
	p.text(p.Muted, from+blockGap-step, alignLeft, p.fitted(text, p.clip.right-real(from)-2*blockGap))
}
