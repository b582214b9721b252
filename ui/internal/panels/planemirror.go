package panels

import (
	"math"
	"math/cmplx"
	"time"

	"fyne.io/fyne/v2"

	"apzexplorer/model"
	"apzexplorer/plotview"
	"apzexplorer/ui/internal/edit"
)

func (p *planePanel) toggleBreak() {
	e := p.env.Editor
	e.ChangeView(func(v *edit.View) { v.BreakMirror = !v.BreakMirror })
	if e.View().BreakMirror {
		p.env.User.Say("Drag a zero away from its place, or hold Ctrl and use the arrow keys. " +
			"The magnitude is then no longer flat.")
	}
}

// springBack returns a loose zero to its mirror.
func (p *planePanel) springBack() {
	const springTime, swingRad = 350 * time.Millisecond, 7
	e := p.env.Editor
	if e.View().Loose == nil || p.spring != nil {
		return
	}
	from := *e.View().Loose
	plane := e.Spread()
	home := plane.Drawn(model.Mirror(e.Design().Sections[from.Section].Pole))
	start := plane.Drawn(from.At)
	if cmplx.IsInf(home) {
		home = start
	}
	p.spring = fyne.NewAnimation(springTime, func(done float32) {
		if done == 1 || e.View().Loose == nil {
			p.endSpringBack()
			return
		}
		left := float64(1-done) * math.Cos(swingRad*float64(done))
		e.SetLoose(&plotview.LooseZero{Section: from.Section, At: plane.True(home + (start-home)*complex(left, 0))})
	})
	p.spring.Start()
}

func (p *planePanel) endSpringBack() {
	if p.spring != nil {
		p.spring.Stop()
		p.spring = nil
		p.env.Editor.SetLoose(nil)
	}
}

// pullZero breaks the mirror from the keyboard. The zero springs back when Ctrl is let go.
func (p *planePanel) pullZero(by complex128) {
	e := p.env.Editor
	p.endSpringBack()
	s, selected := e.Section(e.Selected())
	if !e.View().BreakMirror || !selected || s.Kind == model.Delay {
		return
	}
	loose := plotview.LooseZero{Section: e.Selected(), At: model.Mirror(s.Pole)}
	if e.View().Loose != nil {
		loose = *e.View().Loose
	}
	if e.Design().Sections[loose.Section].Kind == model.Real {
		by = complex(real(by), 0)
	}
	loose.At = e.Spread().True(e.Spread().Drawn(loose.At) + by)
	if !cmplx.IsInf(loose.At) {
		e.SetLoose(&loose)
	}
}
