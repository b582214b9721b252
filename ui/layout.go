package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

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
	lessonWidth = length{usual: 300, mostShare: 0.205}
	planeWidth  = length{usual: 470, leastShare: 0.38, mostShare: 0.445}
	tableHeight = length{usual: 172, leastShare: 0.31, mostShare: 0.42}
)

const (
	// A lesson has few sections, and needs a large plane.
	lessonTableRows, tableButtons = 104, 32
	columnGap                     = 12
	marginAcross, marginDown      = 12, 9
)

func (w *window) layout() fyne.CanvasObject {
	at := func(place panels.Place) fyne.CanvasObject { return w.panels.At(place).Object }
	plane, table, lesson := at(panels.Plane), at(panels.Sections), at(panels.Lesson)
	// Banners go above the plots alone: the z-plane must not move under a drag that brings one up.
	plots := parts.Column(at(panels.Banner), w.user.notice.Object, parts.Stretch(at(panels.Tabs)))
	middle := parts.Arranged(leastMiddle, func(size fyne.Size) {
		zoom := w.kit.Zoom()
		side, low := float32(0), tableHeight.of(size.Height, zoom)
		if lesson.Visible() {
			side = lessonWidth.of(size.Width*zoom, zoom) + parts.Gap
			low = min(low, float32(int(lessonTableRows*zoom))+tableButtons)
		}
		left := planeWidth.of(size.Width-side, zoom)
		parts.Put(plane, 0, 0, left, size.Height-low-parts.Gap)
		parts.Put(table, 0, size.Height-low, left, low)
		parts.Put(plots, left+columnGap, 0, size.Width-side-left-columnGap, size.Height)
		parts.Put(lesson, size.Width-side+parts.Gap, 0, max(0, side-parts.Gap), size.Height)
	}, plane, table, plots, lesson)
	sound := w.kit.Panel(parts.Column(at(panels.ClipBar), at(panels.SweepBar), at(panels.Transport)))
	all := parts.Column(w.toolbar.Object, parts.Stretch(middle), sound, w.user.status.Object)
	return container.NewStack(parts.Padded(marginAcross, marginDown, all))
}
