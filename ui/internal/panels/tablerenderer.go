package panels

import (
	"fmt"
	"image"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"apzexplorer/internal/present/tint"
	"apzexplorer/model"
	"apzexplorer/plotview"
	"apzexplorer/ui/internal/edit"
	"apzexplorer/ui/internal/parts"
)

// columnEdges are shares of the width. The colour dot stands before the first.
var columnEdges = [columns + 1]float32{0.05, 0.2, 0.365, 0.535, 0.695, 0.825, 0.945, 1}

// columnTitle goes by the selected section, since a delay has other fields than a pole.
func columnTitle(column int, selected model.Section) string {
	switch column {
	case kindColumn:
		return "Section"
	case onColumn:
		return "On"
	}
	return edit.Field(column - firstField).Title(selected.Kind)
}

// tableRenderer draws the rows in view as one picture. As Fyne texts, each new number would cost a texture.
type tableRenderer struct {
	parts.Renderer
	table   *sectionTable
	raster  *canvas.Raster
	painter plotview.Painter
}

func newTableRenderer(t *sectionTable) *tableRenderer {
	r := &tableRenderer{table: t}
	r.Least, r.Arrange = func() fyne.Size { return fyne.NewSize(300, 50) }, r.arrange
	r.raster = canvas.NewRaster(r.paint)
	r.raster.ScaleMode, r.Parts = canvas.ImageScalePixels, []fyne.CanvasObject{r.raster, t.entry}
	return r
}

func (r *tableRenderer) headHeight() float32 { return r.table.env.Kit.TextSize() + 9 }
func (r *tableRenderer) rowHeight() float32  { return r.table.env.Kit.TextSize() + 15 }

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
	return row, column, at.Y >= r.headHeight() && inView < r.rowsInView() &&
		row < len(r.table.env.Editor.Design().Sections)
}

// otherKindLabels name a value whose column is titled for the other kind of section.
var otherKindLabels = map[string]string{"Radius": "r %s", "Q": "Q %s", "Samples": "%s smp"}

func cellText(d model.Design, s, selected model.Section, column int) string {
	switch {
	case column == kindColumn:
		text := kindTitles[s.Kind]
		if s.Invert {
			text = "−" + text
		}
		if s.Path != model.PathA {
			text += " " + edit.PathLetter(s.Path)
		}
		return text
	case column != onColumn:
		field := edit.Field(column - firstField)
		title := field.Title(s.Kind)
		if mark := otherKindLabels[title]; mark != "" && field.Has(s) && title != field.Title(selected.Kind) {
			return fmt.Sprintf(mark, field.Text(d, s))
		}
		return field.Text(d, s)
	case s.Bypass:
		return "☐"
	}
	return "☑"
}

// arrange brings the table up to date.
func (r *tableRenderer) arrange() {
	t := r.table
	t.first = max(0, min(t.first, len(t.env.Editor.Design().Sections)-r.rowsInView()))
	r.raster.Resize(t.Size())
	r.raster.Refresh()
	if t.editing >= 0 {
		at, cell := r.cell(t.editing, t.column)
		parts.Put(t.entry, at.X-6, at.Y,
			min(t.env.Kit.Measure("0.000000000")+18, (columnEdges[t.column+2]-columnEdges[t.column])*t.Size().Width),
			cell.Height)
	}
}

func (r *tableRenderer) paint(width, height int) image.Image {
	t, size := r.table, r.table.Size()
	e, palette := t.env.Editor, t.env.Kit.Style.Palette()
	// A figure's text is 12 units high. The table's is the window's size, or smaller where that would not fit.
	unit := float64(max(1, min(t.env.Kit.TextSize(), size.Width/32))) / 12
	var cells plotview.Cells
	add := func(text string, colour color.NRGBA, at fyne.Position, size fyne.Size) {
		cells = append(cells, plotview.Cell{
			Left: float64(at.X) / unit, Top: float64(at.Y) / unit, Width: float64(size.Width) / unit,
			Height: float64(size.Height) / unit, Text: text, Colour: colour,
		})
	}
	count := len(e.Design().Sections)
	last := min(count, t.first+r.rowsInView())
	if at, cell := r.cell(e.Selected(), t.column); e.Selected() >= t.first && e.Selected() < last {
		add("", tint.Faded(palette.Accent, 0.17), fyne.NewPos(0, at.Y), fyne.NewSize(size.Width, cell.Height))
		if t.focused {
			add("", palette.Accent, at.AddXY(-4, 1), cell.SubtractWidthHeight(0, 2))
			cells[len(cells)-1].Outline = true
		}
	}
	selected, _ := e.Section(e.Selected())
	for column := range columns {
		at, cell := r.cell(-1, column)
		title := columnTitle(column, selected)
		add(title, palette.Muted, at, cell)
		if title == t.env.Kit.Highlighted() {
			add("", palette.Good, at.AddXY(-4, 0), fyne.NewSize(cell.Width, size.Height))
			cells[len(cells)-1].Outline = true
		}
	}
	for row := t.first; row < last; row++ {
		s, textColour := e.Design().Sections[row], palette.Text
		if s.Bypass {
			textColour = palette.Muted
		}
		at, cell := r.cell(row, 0)
		add("●", palette.Hue(e.Doc().Hues[row]), fyne.NewPos(5, at.Y), cell)
		for column := range columns {
			// The entry reaches into the next cell, whose half-hidden number would read as another.
			if at, cell := r.cell(row, column); row != t.editing || column != t.column+1 {
				add(cellText(e.Design(), s, selected, column), textColour, at, cell)
			}
		}
	}
	if at, cell := r.cell(0, 0); count == 0 {
		add("No sections: double-click in the z-plane to add one.", palette.Muted, at,
			fyne.NewSize(size.Width-at.X, cell.Height))
	} else if count > r.rowsInView() {
		at, bar := parts.ScrollBar(size, r.headHeight(), t.first, r.rowsInView(), count)
		add("", palette.Muted, at, bar)
	}
	return r.painter.Paint(cells, t.env.Kit.Style, width, height,
		max(0.1, unit*float64(width)/float64(max(size.Width, 1))))
}
