package ui

import (
	"cmp"
	"strings"
	"time"

	"fyne.io/fyne/v2"

	"apzexplorer/audio"
	"apzexplorer/model"
	"apzexplorer/ui/internal/parts"
)

const usualHint = "Drag a pole or its zero · Shift: fine · double-click: add · Delete: remove · scroll: zoom · Space: play"

// statusLine shows a passing message, or else a hint on what is pointed at.
type statusLine struct {
	w     *window
	box   fyne.CanvasObject
	label *parts.Label

	pointed, message string
	tone             parts.Tone
	since            time.Time
}

func newStatusLine(w *window) *statusLine {
	s := &statusLine{w: w, label: w.kit.Readout("…")}
	s.box = parts.Arranged(fyne.NewSize(0, 20), func(size fyne.Size) {
		s.label.Resize(size)
		s.draw()
	}, s.label)
	return s
}

func (s *statusLine) draw() {
	text, tone := cmp.Or(s.pointed, usualHint), parts.Muted
	if s.message != "" {
		text, tone = s.message, s.tone
	}
	s.label.Set(s.w.kit.Fit(text, s.label.Size().Width), tone)
}

func (s *statusLine) hint(text string) {
	s.pointed = text
	if text != "" && time.Since(s.since) > 3*time.Second {
		s.message = ""
	}
	s.draw()
}

func (s *statusLine) show(message string, tone parts.Tone) {
	now := time.Now()
	s.message, s.tone, s.since = message, tone, now
	s.draw()
	s.w.jobs.after(12*time.Second, func() {
		if s.since.Equal(now) {
			s.clear()
		}
	})
}

func (s *statusLine) clear() {
	s.message = ""
	s.draw()
}

func (s *statusLine) say(message string) { s.show(message, parts.Plain) }
func (s *statusLine) fault(err error)    { s.show(parts.Sentence(err), parts.Warning) }

// notice holds a result above the plots until it is closed, or another design comes.
type notice struct {
	w          *window
	box        fyne.CanvasObject
	text       *parts.Label
	generation int
}

func newNotice(w *window) *notice {
	n := &notice{w: w, text: w.kit.Paragraph("", parts.Plain)}
	closer := w.kit.Button("✕", "Close this note", func() { n.show() }).Looking(parts.Flat)
	n.box = w.kit.Panel(parts.Beside(n.text, closer))
	n.box.Hide()
	w.follow(func() {
		if n.generation != w.editor.Generation {
			w.kit.Show(n.box, false)
		}
	})
	return n
}

// show with no lines closes the notice. Many lines get a dialog instead.
func (n *notice) show(lines ...string) {
	text := strings.Join(lines, "\n")
	if len(lines) > 4 || len(text) > 520 {
		n.w.kit.Tell("Notes", text)
		text = ""
	}
	n.generation = n.w.editor.Generation
	n.text.Set(text, parts.Plain)
	n.w.kit.Show(n.box, text != "")
	n.w.kit.Settle()
}

// newBanner says why a design is silent, and offers the mend.
func newBanner(w *window) fyne.CanvasObject {
	e, text := w.editor, w.kit.Paragraph("", parts.Plain)
	var mend func()
	button := w.kit.Button("", "", func() {
		mend()
		w.kit.Release()
	})
	box := w.kit.Banner(parts.Beside(text, button))
	w.follow(func() {
		err := audio.Playable(e.Design)
		w.kit.Show(box, err != nil)
		if err == nil {
			return
		}
		text.Set("Silent: "+err.Error()+".", parts.Plain)
		offer := func(label string, action func() error) {
			button.SetText(label)
			mend = func() { w.try(action()) }
		}
		switch heard := e.Design.Heard(); {
		case heard.Stability() == model.Unstable:
			offer("Reflect inside", e.ReflectInside)
		case heard.Stability() == model.Marginal:
			offer("Move inside", e.ReflectInside)
		case !heard.IsReal():
			offer("Add the conjugate", e.AddConjugates)
		default:
			button.SetText("Use 48 000 Hz…")
			mend = func() { w.changeRate(48000) }
		}
	})
	return box
}
