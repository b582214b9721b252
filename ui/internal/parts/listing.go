package parts

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
)

// Listing shows text in a fixed-width font. It draws only the lines in view, so a long one
// can follow a drag. The wheel, a drag and the arrow keys scroll it.
type Listing struct {
	control
	lines     []string
	top, left float32 // in lines and in characters
}

// Listing makes an empty listing.
func (k *Kit) Listing(hint string) *Listing {
	l := &Listing{control: control{kit: k, hint: hint}}
	l.ExtendBaseWidget(l)
	return l
}

// Text returns all that the listing holds.
func (l *Listing) Text() string { return strings.Join(l.lines, "\n") }

// SetText keeps the place scrolled to.
func (l *Listing) SetText(text string) {
	if text != l.Text() {
		l.lines = strings.Split(text, "\n")
		l.scroll(0, 0)
	}
}

// cell is the size of one character.
func (l *Listing) cell() fyne.Size {
	size := fyne.MeasureText("0000000000", l.kit.TextSize(), fyne.TextStyle{Monospace: true})
	return fyne.NewSize(size.Width/10, float32(int(1.4*l.kit.TextSize())))
}

// room is how many characters and lines fit.
func (l *Listing) room() (columns, rows int) {
	return max(1, int((l.Size().Width-28)/l.cell().Width)), max(1, int((l.Size().Height-16)/l.cell().Height))
}

func (l *Listing) scroll(columnsBy, rowsBy float32) {
	columns, rows := l.room()
	longest := 0
	for _, line := range l.lines {
		longest = max(longest, len([]rune(line)))
	}
	l.left = max(0, min(l.left+columnsBy, float32(longest-columns)))
	l.top = max(0, min(l.top+rowsBy, float32(len(l.lines)-rows)))
	l.Refresh()
}

// Scrolled implements fyne.Scrollable.
func (l *Listing) Scrolled(event *fyne.ScrollEvent) {
	l.scroll(-event.Scrolled.DX/4, -event.Scrolled.DY/8)
}

// Dragged implements fyne.Draggable.
func (l *Listing) Dragged(event *fyne.DragEvent) {
	if _, rows := l.room(); event.Position.X > l.Size().Width-24 { // on the bar
		l.scroll(0, event.Dragged.DY/l.Size().Height*float32(max(len(l.lines), rows)))
		return
	}
	l.scroll(-event.Dragged.DX/l.cell().Width, -event.Dragged.DY/l.cell().Height)
}

// DragEnd implements fyne.Draggable.
func (l *Listing) DragEnd() {}

// TypedKey implements fyne.Focusable.
func (l *Listing) TypedKey(event *fyne.KeyEvent) {
	_, rows := l.room()
	by, scrolls := map[fyne.KeyName][2]float32{
		fyne.KeyLeft: {-8, 0}, fyne.KeyRight: {8, 0}, fyne.KeyUp: {0, -1}, fyne.KeyDown: {0, 1},
		fyne.KeyPageUp: {0, -float32(rows)}, fyne.KeyPageDown: {0, float32(rows)},
	}[event.Name]
	if scrolls {
		l.scroll(by[0], by[1])
	} else {
		l.kit.pass(event)
	}
}

// CreateRenderer implements fyne.Widget.
func (l *Listing) CreateRenderer() fyne.WidgetRenderer {
	ground, bar := &canvas.Rectangle{StrokeWidth: 1}, &canvas.Rectangle{}
	var texts []*canvas.Text
	r := &Renderer{Least: func() fyne.Size { return fyne.NewSize(160, 80) }}
	r.Arrange = func() {
		p, size := l.kit.Style.Palette(), l.Size()
		columns, rows := l.room()
		if ground.FillColor, ground.StrokeColor = p.Panel, p.Grid; l.focused {
			ground.StrokeColor = p.Accent
		}
		ground.Resize(size)
		bar.FillColor, bar.Hidden = p.Muted, len(l.lines) <= rows
		ScrollBar(bar, size, 0, int(l.top), rows, len(l.lines))
		r.Parts = append(r.Parts[:0], ground, bar)
		first := min(int(l.top), len(l.lines))
		for i, line := range l.lines[first:min(first+rows, len(l.lines))] {
			chars := []rune(line)
			if chars = chars[min(int(l.left), len(chars)):]; len(chars) > columns {
				chars = append(chars[:columns-1], '…')
			}
			if i == len(texts) {
				texts = append(texts, &canvas.Text{TextStyle: fyne.TextStyle{Monospace: true}})
			}
			texts[i].Text, texts[i].Color, texts[i].TextSize = string(chars), p.Text, l.kit.TextSize()
			Put(texts[i], 12, 8+float32(i)*l.cell().Height, size.Width-24, l.cell().Height)
			r.Parts = append(r.Parts, texts[i])
		}
	}
	return r
}

// ScrollBar places a bar at the right edge, below top, for some rows in view out of all.
func ScrollBar(bar *canvas.Rectangle, size fyne.Size, top float32, first, inView, all int) {
	track := size.Height - top - 4
	length := max(14, track*float32(inView)/float32(max(all, inView)))
	Put(bar, size.Width-5, top+2+(track-length)*float32(first)/float32(max(all-inView, 1)), 3, length)
}

// Count writes a number with its noun, as in 1 section or 2 sections.
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
