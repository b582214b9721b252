package parts

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
)

// Listing shows text in a fixed-width font. It draws only the lines in view, so a long one
// can follow a drag. The wheel, a drag and the arrow keys scroll it.
type Listing struct {
	control
	text    string
	lines   []string // the text, wrapped
	columns int      // the width that they were wrapped to
	top     float32  // in lines
}

// Listing makes an empty listing.
func (k *Kit) Listing(hint string) *Listing {
	l := &Listing{control: control{kit: k, hint: hint}}
	l.ExtendBaseWidget(l)
	return l
}

// Text returns all that the listing holds.
func (l *Listing) Text() string { return l.text }

// SetText keeps the place scrolled to.
func (l *Listing) SetText(text string) {
	if text != l.text {
		l.text, l.columns = text, 0
		l.Refresh()
	}
}

// cell is the size of one character.
func (l *Listing) cell() fyne.Size {
	size := fyne.MeasureText("0000000000", l.kit.TextSize(), fyne.TextStyle{Monospace: true})
	return fyne.NewSize(size.Width/10, float32(int(1.4*l.kit.TextSize())))
}

// visibleSize is how many characters and lines fit.
func (l *Listing) visibleSize() (columns, rows int) {
	return max(20, int((l.Size().Width-28)/l.cell().Width)), max(1, int((l.Size().Height-16)/l.cell().Height))
}

// wrap breaks the text into lines of at most some characters, after a space or a comma where there is one.
func (l *Listing) wrap(columns int) {
	const indent = "      "
	l.lines, l.columns = nil, columns
	for line := range strings.SplitSeq(l.text, "\n") {
		chars, lead := []rune(line), ""
		for visibleSize := columns; len(chars) > visibleSize; visibleSize, lead = max(1, columns-len(indent)), indent {
			cut := visibleSize
			for cut > visibleSize/2 && chars[cut-1] != ' ' && chars[cut-1] != ',' {
				cut--
			}
			if cut == visibleSize/2 {
				cut = visibleSize
			}
			l.lines = append(l.lines, lead+string(chars[:cut]))
			chars = chars[cut:]
		}
		l.lines = append(l.lines, lead+string(chars))
	}
}

func (l *Listing) scroll(rows float32) {
	l.top += rows
	l.Refresh()
}

// Scrolled implements fyne.Scrollable.
func (l *Listing) Scrolled(event *fyne.ScrollEvent) { l.scroll(-event.Scrolled.DY / 8) }

// Dragged implements fyne.Draggable. It moves the scroll bar.
func (l *Listing) Dragged(event *fyne.DragEvent) {
	l.scroll(event.Dragged.DY / l.Size().Height * float32(len(l.lines)))
}

// DragEnd implements fyne.Draggable.
func (l *Listing) DragEnd() {}

// TypedKey implements fyne.Focusable.
func (l *Listing) TypedKey(event *fyne.KeyEvent) {
	_, rows := l.visibleSize()
	if by := map[fyne.KeyName]int{
		fyne.KeyUp: -1, fyne.KeyDown: 1, fyne.KeyPageUp: -rows, fyne.KeyPageDown: rows,
	}[event.Name]; by != 0 {
		l.scroll(float32(by))
	} else {
		l.kit.PassKey(event)
	}
}

// CreateRenderer implements fyne.Widget.
func (l *Listing) CreateRenderer() fyne.WidgetRenderer {
	background, bar := &canvas.Rectangle{StrokeWidth: 1}, &canvas.Rectangle{}
	var texts []*canvas.Text
	r := &Renderer{Least: func() fyne.Size { return fyne.NewSize(160, 80) }}
	r.Arrange = func() {
		p, size := l.kit.Style.Palette(), l.Size()
		columns, rows := l.visibleSize()
		if columns != l.columns {
			l.wrap(columns)
		}
		l.top = max(0, min(l.top, float32(len(l.lines)-rows)))
		background.FillColor, background.StrokeColor = p.Panel, p.Grid
		if l.focused {
			background.StrokeColor = p.Accent
		}
		background.Resize(size)
		bar.FillColor, bar.Hidden = p.Muted, len(l.lines) <= rows
		at, length := ScrollBar(size, 0, int(l.top), rows, len(l.lines))
		Put(bar, at.X, at.Y, length.Width, length.Height)
		r.Parts = append(r.Parts[:0], background, bar)
		first := min(int(l.top), len(l.lines))
		for i, line := range l.lines[first:min(first+rows, len(l.lines))] {
			if i == len(texts) {
				texts = append(texts, &canvas.Text{TextStyle: fyne.TextStyle{Monospace: true}})
			}
			texts[i].Text, texts[i].Color, texts[i].TextSize = line, p.Text, l.kit.TextSize()
			Put(texts[i], 12, 8+float32(i)*l.cell().Height, size.Width-24, l.cell().Height)
			r.Parts = append(r.Parts, texts[i])
		}
	}
	return r
}

// ScrollBar gives the place of a bar at the right edge, below top, for some rows in view out of all.
func ScrollBar(size fyne.Size, top float32, first, inView, all int) (fyne.Position, fyne.Size) {
	track := size.Height - top - 4
	length := max(14, track*float32(inView)/float32(max(all, inView)))
	return fyne.NewPos(size.Width-5,
		top+2+(track-length)*float32(first)/float32(max(all-inView, 1))), fyne.NewSize(3, length)
}
