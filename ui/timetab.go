package ui

import (
	"math"

	"fyne.io/fyne/v2"

	"apzexplorer/audio"
	"apzexplorer/model"
	"apzexplorer/plotview"
	"apzexplorer/ui/internal/edit"
	"apzexplorer/ui/internal/parts"
)

// timeTab shows the responses in time, and the chosen source before and after.
type timeTab struct {
	w       *window
	picture *parts.Picture
	figure  plotview.Time

	zoom, fromSeconds float64
	dragging          bool

	worker       latest
	asked, shown previewRequest
	trace        audio.Trace
	traceErr     error
}

type previewRequest struct {
	design            model.Design
	source            audio.Source
	zoom, fromSeconds float64
}

func (r previewRequest) equal(o previewRequest) bool {
	return r.source == o.source && r.zoom == o.zoom && r.fromSeconds == o.fromSeconds && r.design.Equal(o.design)
}

func newTimeTab(w *window) *timeTab {
	t, view := &timeTab{w: w, zoom: 1}, &w.editor.View
	t.picture = w.kit.Picture("Drag the threshold line, or use Up and Down · scroll, or Left and Right: show less or more time", t.draw)
	t.picture.OnPress = func(at complex128, _ bool) {
		_, t.dragging = t.figure.LevelAt(at)
		if t.dragging {
			t.picture.OnDrag(at, 0)
		}
	}
	t.picture.OnDrag = func(at, _ complex128) {
		if t.dragging {
			view.Threshold, _ = t.figure.LevelAt(at)
			w.editor.Changed()
		}
	}
	t.picture.OnRelease = func() { t.dragging = false }
	t.picture.OnHover = func(at complex128) bool {
		_, inside := t.figure.LevelAt(at)
		return inside
	}
	t.picture.OnScroll = func(_ complex128, notches float64) { t.stretch(-notches) }
	t.picture.OnKey = func(event *fyne.KeyEvent) bool {
		step, isArrow := arrows[event.Name]
		if isArrow {
			view.Threshold = math.Round(view.Threshold*50+imag(step)) / 50
			t.stretch(real(step))
		}
		return isArrow
	}
	w.follow(t.follow)
	return t
}

func (t *timeTab) stretch(steps float64) {
	t.zoom = max(1.0/32, min(t.zoom*math.Pow(1.3, steps), 64))
	t.w.editor.Changed()
}

func (t *timeTab) request() previewRequest {
	return previewRequest{t.w.editor.Design, t.w.editor.Sound.Source, t.zoom, t.fromSeconds}
}

// current returns the trace if it is of the present design and source.
func (t *timeTab) current() *audio.Trace {
	if t.traceErr != nil || !t.shown.equal(t.request()) {
		return nil
	}
	return &t.trace
}

func (t *timeTab) follow() {
	if position := t.w.sound.engine.Position(); !t.w.editor.Sound.Playing || math.Abs(position-t.fromSeconds) > 0.4 {
		t.fromSeconds = position
	}
	wanted := t.request()
	if t.w.editor.View.Tab != edit.TabTime || wanted.equal(t.asked) {
		return
	}
	t.asked = wanted
	t.worker.run(t.w.jobs, func() func() {
		trace, err := audio.Preview(wanted.design, wanted.source, wanted.fromSeconds, wanted.zoom)
		return func() {
			t.shown, t.trace, t.traceErr = wanted, trace, err
			t.w.editor.Changed()
		}
	})
}

func (t *timeTab) draw() plotview.Figure {
	f, view := &t.figure, t.w.editor.View
	signal := func(w audio.Wave) plotview.Signal {
		return plotview.Signal{Samples: w.Samples, Peak: w.Peak, RMS: w.RMS, Crossings: w.Crossings(view.Threshold), SpectrumDB: w.SpectrumDB}
	}
	f.Design, f.Axes, f.Hold, f.Threshold = t.w.editor.Design, view.Axes, t.w.hold(), view.Threshold
	f.Title, f.In, f.Out, f.RateHz, f.Message = sourceTitle(t.shown.source), signal(t.trace.In), signal(t.trace.Out), t.trace.RateHz, ""
	if t.dragging {
		f.Hold = plotview.Frozen
	}
	if t.traceErr != nil {
		f.Message = "There is no sound to show: " + t.traceErr.Error() + "."
	}
	return f
}
