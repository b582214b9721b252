package ui

import (
	"math"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"apzexplorer/ui/internal/parts"
)

const meterFloorDB = -60

// meter shows the peak of each channel. It turns red, and says so, while the guard holds the sound down.
type meter struct {
	widget.BaseWidget
	w *window

	shares       [2]float32
	guardedUntil time.Time
}

func newMeter(w *window) *meter {
	m := &meter{w: w}
	m.ExtendBaseWidget(m)
	w.sound.onTick = append(w.sound.onTick, m.tick)
	return m
}

func (m *meter) tick() {
	levels := m.w.sound.engine.Levels()
	// An all-pass changes peaks, so in a blind test the meter would tell.
	if m.w.sound.blind != nil || m.w.sound.engine.Silent() {
		m.shares, m.guardedUntil = [2]float32{}, time.Time{}
		m.Refresh()
		return
	}
	for ch, peak := range levels.Peak {
		m.shares[ch] = max(0, m.shares[ch]-0.02, float32(1-20*math.Log10(peak)/meterFloorDB))
	}
	if levels.Guarded {
		if time.Now().After(m.guardedUntil) {
			m.w.status.show("The sound would pass full scale, so it is being held down. Lower the volume.", parts.Warning)
		}
		m.guardedUntil = time.Now().Add(time.Second)
	}
	m.Refresh()
}

func (m *meter) CreateRenderer() fyne.WidgetRenderer {
	var tracks, bars [2]canvas.Rectangle
	word := &canvas.Text{Text: "LIMIT", Alignment: fyne.TextAlignCenter, TextStyle: fyne.TextStyle{Bold: true}, TextSize: 12}
	return &parts.Renderer{
		Parts: []fyne.CanvasObject{&tracks[0], &tracks[1], &bars[0], &bars[1], word},
		Least: func() fyne.Size { return fyne.NewSize(110, 20) },
		Arrange: func() {
			p, size := m.w.kit.Style.Palette(), m.Size()
			word.Hidden, word.Color = time.Now().After(m.guardedUntil), p.Window
			word.Resize(size)
			for ch, share := range m.shares {
				height := float32(7)
				tracks[ch].FillColor, bars[ch].FillColor = p.Grid, p.Good
				if !word.Hidden {
					bars[ch].FillColor, share, height = p.Warning, 1, 9-2*float32(ch) // one solid ground for the word
				}
				y := float32(int(size.Height/2)) - 8 + 9*float32(ch)
				parts.Put(&tracks[ch], 0, y, size.Width, 7)
				parts.Put(&bars[ch], 0, y, size.Width*share, height)
			}
		},
	}
}
