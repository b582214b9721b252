package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"apzexplorer/ui/internal/edit"
	"apzexplorer/ui/internal/panels"
	"apzexplorer/ui/internal/parts"
)

// length is a size that grows with the room: it is usual units, times the zoom, but within two shares of the room.
type length struct{ usual, leastShare, mostShare float32 }

func (l length) of(room, zoom float32) float32 {
	return float32(int(max(l.leastShare*room, min(l.usual*zoom, l.mostShare*room))))
}

var (
	leastMiddle = fyne.NewSize(860, 380)
	lessonWidth = length{usual: 330, mostShare: 0.29}
	planeWidth  = length{usual: 470, leastShare: 0.38, mostShare: 0.445}
	tableHeight = length{usual: 172, leastShare: 0.31, mostShare: 0.42}
)

const (
	// The table's titles and buttons, and each of its rows, where it takes no more room than it needs.
	tableTitles, tableRow, tableButtons = 36, 28, 38
	columnGap                           = 12
	marginAcross, marginDown            = 12, 9
)

// arrangement is what decides which panels show, and how large the table is.
type arrangement struct {
	plane, table, plots bool
	tableRows           int // 0 gives the table its usual height
	// wideTable puts it under the plots too. Beside a lesson in presentation mode, its text would be too small.
	wideTable bool
}

func (w *window) arrangement() arrangement {
	view := w.editor.View()
	a := arrangement{
		plane: view.Enlarged == "" || view.Enlarged == edit.WholePlane, plots: view.Enlarged != edit.WholePlane,
	}
	a.table = view.Enlarged == "" && !view.HideTable
	if w.kit.Style.Bold || w.document.Lesson() != nil { // there the plane needs all that can be spared
		a.tableRows = max(1, len(w.editor.Design().Sections))
	}
	a.wideTable = w.kit.Style.Bold && w.document.Lesson() != nil
	return a
}

// layout returns the content, and what has it follow the view.
func (w *window) layout() (content fyne.CanvasObject, follow func()) {
	at := func(place panels.Place) fyne.CanvasObject { return w.panels.At(place).Object }
	plane, table, lesson := at(panels.Plane), at(panels.Sections), at(panels.Lesson)
	// Banners go above the plots alone: the z-plane must not move under a drag that brings one up.
	plots := parts.Column(at(panels.Banner), at(panels.Summary), w.user.notice.Object, parts.Stretch(at(panels.Tabs)))
	message := w.user.status.Floating
	w.user.notice.CloseOnEdits(w.editor)
	var shown arrangement
	middle := parts.Arranged(leastMiddle, func(size fyne.Size) {
		zoom := w.kit.Zoom()
		side, low := float32(0), tableHeight.of(size.Height, zoom)
		if lesson.Visible() {
			side = lessonWidth.of(size.Width, zoom) + parts.Gap
		}
		if needed := tableTitles + tableRow*shown.tableRows; shown.wideTable {
			low = min(low, float32(int(float32(needed)*zoom)))
		} else if shown.tableRows > 0 {
			low = min(low, float32(int(float32(needed+tableButtons)*zoom)))
		}
		if !shown.table {
			low = -parts.Gap
		}
		room := size.Width - side
		left := planeWidth.of(room, zoom)
		switch {
		case !shown.plots:
			left = room
		case !shown.plane:
			left = -columnGap
		}
		tableWidth, plotsHeight := left, size.Height
		if shown.wideTable {
			tableWidth, plotsHeight = room, size.Height-low-parts.Gap
		}
		if shown.plane {
			parts.Put(plane, 0, 0, left, size.Height-low-parts.Gap)
			parts.Put(table, 0, size.Height-low, tableWidth, max(low, 0))
		}
		if shown.plots {
			parts.Put(plots, left+columnGap, 0, room-left-columnGap, plotsHeight)
		}
		parts.Put(lesson, room+parts.Gap, 0, max(0, side-parts.Gap), size.Height)
		height := parts.HeightFor(message, room)
		parts.Put(message, 0, size.Height-height, room, height)
	}, plane, table, plots, lesson, message)
	sound := w.kit.Panel(parts.Column(at(panels.ClipBar), at(panels.SweepBar), at(panels.Transport)))
	all := parts.Column(w.toolbar.Object, parts.Stretch(middle), sound, w.user.status.Object)
	return container.NewStack(parts.Padded(marginAcross, marginDown, all)), func() {
		if now := w.arrangement(); now != shown {
			shown = now
			w.kit.Show(plane, now.plane)
			w.kit.Show(table, now.table)
			w.kit.Show(plots, now.plots)
			w.kit.Invalidate()
		}
	}
}
