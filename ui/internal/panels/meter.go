package panels

import (
	"errors"
	"math"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"apzexplorer/ui/internal/parts"
)

const meterFloorDB = -60

var errLimiting = errors.New("the sound is too loud and would clip, so a limiter is turning it down; lower the volume")

// meter shows the peak of each channel. It turns red, and says so, while the limiter holds the sound down.
type meter struct {
	widget.BaseWidget
	env *Env

	barFractions   [2]float32
	showLimitUntil time.Time
}

func newMeter(env *Env) *meter {
	m := &meter{env: env}
	m.ExtendBaseWidget(m)
	return m
}

func (m *meter) tick() {
	const fall = 0.02 // of its length, in a tick
	levels, shown := m.env.Sound.Levels()
	if !shown {
		m.barFractions, m.showLimitUntil = [2]float32{}, time.Time{}
		m.Refresh()
		return
	}
	for ch, peak := range levels.Peak {
		m.barFractions[ch] = max(0, m.barFractions[ch]-fall, float32(1-20*math.Log10(peak)/meterFloorDB))
	}
	if levels.Guarded {
		if time.Now().After(m.showLimitUntil) {
			m.env.Kit.ShowError(errLimiting)
		}
		m.showLimitUntil = time.Now().Add(time.Second)
	}
	m.Refresh()
}

func (m *meter) CreateRenderer() fyne.WidgetRenderer {
	var tracks, bars [2]canvas.Rectangle
	word := &canvas.Text{
		Text: "LIMIT", Alignment: fyne.TextAlignCenter, TextStyle: fyne.TextStyle{Bold: true}, TextSize: 12,
	}
	return &parts.Renderer{
		Parts: []fyne.CanvasObject{&tracks[0], &tracks[1], &bars[0], &bars[1], word},
		Least: func() fyne.Size { return fyne.NewSize(110, 20) },
		Arrange: func() {
			p, size := m.env.Kit.Style.Palette(), m.Size()
			word.Hidden, word.Color = time.Now().After(m.showLimitUntil), p.Window
			word.Resize(size)
			for ch, fraction := range m.barFractions {
				height := float32(7)
				tracks[ch].FillColor, bars[ch].FillColor = p.Grid, p.Good
				if !word.Hidden {
					bars[ch].FillColor, fraction, height = p.Warning, 1, 9-2*float32(ch) // one block behind the word
				}
				y := float32(int(size.Height/2)) - 8 + 9*float32(ch)
				parts.Put(&tracks[ch], 0, y, size.Width, 7)
				parts.Put(&bars[ch], 0, y, size.Width*fraction, height)
			}
		},
	}
}
