package ui

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"apzexplorer/model"
	"apzexplorer/plotview"
	"apzexplorer/ui/internal/edit"
	"apzexplorer/ui/internal/parts"
)

var (
	columnTitles = [columns]string{"Section", "Radius", "Pole angle", "Centre", "Q", "Repeat", "On"}
	// columnEdges are shares of the width. The colour dot stands before the first.
	columnEdges = [columns + 1]float32{0.05, 0.205, 0.345, 0.525, 0.695, 0.81, 0.94, 1}
)

// tableRenderer draws the rows in view, and refreshes only the texts that have changed.
type tableRenderer struct {
	parts.Renderer
	table             *sectionTable
	texts             []*canvas.Text
	used              int
	chosen, mark, bar canvas.Rectangle
}

func newTableRenderer(t *sectionTable) *tableRenderer {
	r := &tableRenderer{table: t}
	r.Least, r.Arrange = func() fyne.Size { return fyne.NewSize(300, 50) }, r.arrange
	r.chosen.CornerRadius, r.mark.CornerRadius, r.mark.StrokeWidth = 4, 4, 1.5
	return r
}

func (r *tableRenderer) headHeight() float32 { return r.table.w.kit.TextSize() + 9 }
func (r *tableRenderer) rowHeight() float32  { return r.table.w.kit.TextSize() + 15 }

func (r *tableRenderer) rowsInView() int {
	return max(1, int((r.table.Size().Height-r.headHeight()+3)/r.rowHeight()))
}

// cell takes a row of −1 for the titles.
func (r *tableRenderer) cell(row, column int) (fyne.Position, fyne.Size) {
	width := r.table.Size().Width
	at := fyne.NewPos(float32(int(columnEdges[column]*width)), r.headHeight()+float32(row-r.table.first)*r.rowHeight())
	size := fyne.NewSize((columnEdges[column+1]-columnEdges[column])*width, r.rowHeight())
	if row < 0 {
		at.Y, size.Height = 0, r.headHeight()
	}
	return at, size
}

func (r *tableRenderer) cellAt(at fyne.Position) (row, column int, ok bool) {
	for column < columns-1 && at.X >= columnEdges[column+1]*r.table.Size().Width-4 {
		column++
	}
	inView := int((at.Y - r.headHeight()) / r.rowHeight())
	row = r.table.first + inView
	return row, column, at.Y >= r.headHeight() && inView < r.rowsInView() && row < len(r.table.w.editor.Design.Sections)
}

// write sets the next text. One that is too wide for its cell is made smaller.
func (r *tableRenderer) write(text string, colour color.NRGBA, at fyne.Position, size fyne.Size) {
	if r.used == len(r.texts) {
		r.texts = append(r.texts, &canvas.Text{})
	}
	t, k := r.texts[r.used], r.table.w.kit
	usual := min(k.TextSize(), r.table.Size().Width/31)
	textSize := float32(int(max(8, min(usual, k.TextSize()*(size.Width-3)/k.Measure(text)))))
	if t.Text != text || t.Color != colour || t.TextSize != textSize {
		t.Text, t.Color, t.TextSize = text, colour, textSize
		t.Refresh()
	}
	parts.Put(t, at.X, at.Y, size.Width, size.Height)
	r.Parts, r.used = append(r.Parts, t), r.used+1
}

func cellText(d model.Design, s model.Section, column int) string {
	switch {
	case column == kindColumn:
		text := kindTitles[s.Kind]
		if s.Invert {
			text = "−" + text
		}
		if s.Path == model.PathB {
			text += " B"
		}
		return text
	case column != onColumn:
		return edit.Field(column-firstField).Text(d, s)
	case s.Bypass:
		return "☐"
	}
	return "☑"
}

func (r *tableRenderer) arrange() {
	t, size := r.table, r.table.Size()
	e, palette := t.w.editor, t.w.kit.Style.Palette()
	count, before := len(e.Design.Sections), len(r.Parts)
	t.first = max(0, min(t.first, count-r.rowsInView()))
	last := min(count, t.first+r.rowsInView())
	r.Parts, r.used = r.Parts[:0], 0
	if e.Selected >= t.first && e.Selected < last {
		at, cell := r.cell(e.Selected, t.column)
		r.chosen.FillColor, r.mark.StrokeColor = plotview.Faded(palette.Accent, 0.17), palette.Accent
		parts.Put(&r.chosen, -4, at.Y, size.Width+8, cell.Height)
		parts.Put(&r.mark, at.X-5, at.Y, cell.Width, cell.Height)
		if r.Parts = append(r.Parts, &r.chosen); t.focused {
			r.Parts = append(r.Parts, &r.mark)
		}
	}
	for column, title := range columnTitles {
		at, cell := r.cell(-1, column)
		r.write(title, palette.Muted, at, cell)
	}
	for row := t.first; row < last; row++ {
		s, ink := e.Design.Sections[row], palette.Text
		if s.Bypass {
			ink = palette.Muted
		}
		at, cell := r.cell(row, 0)
		r.write("●", palette.Hue(e.Hues[row]), fyne.NewPos(3, at.Y), fyne.NewSize(at.X, cell.Height))
		for column := range columns {
			at, cell := r.cell(row, column)
			r.write(cellText(e.Design, s, column), ink, at, cell)
		}
	}
	if count == 0 {
		r.write("No sections: double-click in the z-plane to add one.", palette.Muted, fyne.NewPos(columnEdges[0]*size.Width, r.headHeight()), fyne.NewSize(0.95*size.Width, r.rowHeight()))
	}
	if count > r.rowsInView() {
		r.bar.FillColor = palette.Muted
		parts.ScrollBar(&r.bar, size.AddWidthHeight(8, 0), r.headHeight(), t.first, r.rowsInView(), count)
		r.Parts = append(r.Parts, &r.bar)
	}
	if t.editing >= 0 {
		at, cell := r.cell(t.editing, t.column)
		parts.Put(t.entry, at.X-6, at.Y, max(cell.Width, t.w.kit.Measure("0.00000000")+16), cell.Height)
	}
	if r.Parts = append(r.Parts, t.entry); len(r.Parts) != before {
		canvas.Refresh(&r.chosen) // the canvas does not notice that the list has changed
	}
}
