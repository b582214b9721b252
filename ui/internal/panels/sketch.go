package panels

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2/layout"

	"apzexplorer/internal/present/numerals"
	"apzexplorer/model"
	"apzexplorer/model/parse"
	"apzexplorer/model/solve"
	"apzexplorer/plotview"
	"apzexplorer/ui/internal/command"
	"apzexplorer/ui/internal/edit"
	"apzexplorer/ui/internal/parts"
	"apzexplorer/ui/internal/prompt"
)

// sketcher draws on the delay plot: a lesson's sketch, or the design's target curve, to which it has poles fitted.
type sketcher struct {
	*Env
	figure *plotview.Frequency
	order  int // 0 goes by the area under the curve

	// drawing is set during a stroke, which began on the design beforeStroke and has reached the point last.
	drawing      bool
	beforeStroke model.Design
	last         edit.SketchPoint
	// described is the design that the bar's text was worked out from.
	described model.Design
}

// bar stands above the plots while the delay is being drawn, and whenever the design has a target curve.
func (s *sketcher) bar(env *Env) Panel {
	k, e := env.Kit, env.Editor
	height := k.Entry("The longest delay that the plot shows, in milliseconds", 7, func(typed string) error {
		ms, err := parse.Number(strings.TrimSuffix(strings.TrimSpace(typed), "ms"))
		if err == nil && !(ms > 0 && ms <= 1e6) {
			err = errors.New("the height must be above 0 ms, and at most 1 000 000 ms")
		}
		if err == nil {
			e.ChangeView(func(v *edit.View) { v.Aids.DelayMs[1] = ms })
		}
		return err
	})
	order := k.Entry("The most poles to use, or auto for as many as the drawn curve needs", 5, s.setOrder)
	wipe := k.Button("Clear", "Remove the drawn curve, and keep the poles", func() {
		s.Kit.ShowError(e.Change(func(d *model.Design) { d.TargetCurve = nil }))
	})
	settings := parts.Group(k.Label("Height", parts.Muted), height, k.Label("Order", parts.Muted), order)
	text, toggle := k.Paragraph("", parts.Plain), env.Button("Done", command.Sketch)
	box := k.Panel(parts.Column(parts.Row(settings, layout.NewSpacer(), wipe, toggle), text))
	return Panel{Object: box, Commands: map[command.ID]func(){command.Sketch: s.toggle}, Reset: s.reset,
		Update: func() {
			d, view := e.Design(), e.View()
			k.Show(box, view.Fitting || len(d.TargetCurve) > 0)
			if !box.Visible() || s.drawing { // a text of another length would move the plot under the stroke
				return
			}
			if !d.Equal(s.described) {
				s.described = d
				text.Set(describeFit(d), parts.Plain)
			}
			k.Show(settings, view.Fitting)
			toggle.SetText(prompt.Either(view.Fitting, "Done", "Draw"))
			height.Put(numerals.Short(view.Aids.DelayMs[1], 3) + " ms")
			order.Put(prompt.Either(s.order == 0, "auto", strconv.Itoa(s.order)))
		}}
}

// describeFit says how closely a design follows its target curve. It is always two lines, so that the plot stays put.
func describeFit(d model.Design) string {
	const leastSeconds = 1e-7 // anything less is written as 0
	if len(d.TargetCurve) < 2 {
		return "Draw on the group-delay plot.\nWhen you let go, poles appear that make a curve of that shape."
	}
	fit, err := solve.MeasureFit(d)
	if err != nil {
		return "The drawn curve cannot be compared with the filter.\n" + prompt.Sentence(err)
	}
	ms := func(seconds float64) string {
		return numerals.Short(1000*leastSeconds*math.Round(math.Abs(seconds)/leastSeconds), 3) + " ms"
	}
	order := d.Cascade(model.PathA).Order()
	text := fmt.Sprintf("Order %d follows the drawn shape within ±%s.", order, ms(fit.MissSeconds))
	if order < fit.AreaOrder && fit.SwingSeconds > leastSeconds {
		text += fmt.Sprintf(" This much delay needs order %d or more.", fit.AreaOrder)
	}
	if math.Abs(fit.OffsetSeconds) < max(leastSeconds, fit.MissSeconds/100) {
		return text + "\nThe filter adds no constant delay to what you drew."
	}
	return text + fmt.Sprintf("\nApart from that, the filter delays all frequencies %s %s than you drew.",
		ms(fit.OffsetSeconds), prompt.Either(fit.OffsetSeconds > 0, "more", "less"))
}

// toggle starts or ends drawing. The axes are held meanwhile, so that the curve stays under the pointer.
func (s *sketcher) toggle() {
	const lowestShare, heightSamples = 1.0 / 2400, 240 // 20 Hz and 5 ms, at 48 kHz
	rateHz := s.Editor.Design().SampleRate
	if !s.Editor.View().Fitting {
		s.Editor.ShowTab(edit.TabFrequency)
	}
	s.Editor.ChangeView(func(v *edit.View) {
		v.Fitting = !v.Fitting
		v.Sketching, v.Only = v.Fitting, nil
		v.Aids.Hz, v.Aids.DelayMs = [2]float64{}, [2]float64{}
		if v.Fitting {
			v.Only = []plotview.Plot{plotview.PlotDelay}
			v.Aids.Hz = [2]float64{lowestShare * rateHz, rateHz / 2}
			v.Aids.DelayMs[1] = 1000 * heightSamples / rateHz
		}
	})
	s.makeRoom()
}

// makeRoom raises the top of the delay axis, if the drawn curve or the filter's own would be cut off.
func (s *sketcher) makeRoom() {
	const headroom = 1.1
	fit, err := solve.MeasureFit(s.Editor.Design())
	if err != nil || !s.Editor.View().Fitting {
		return
	}
	drawnSeconds := slices.Max(solve.TargetCurve(fit.Design).DelaySeconds)
	if topMs := 1000 * (drawnSeconds + max(0, fit.OffsetSeconds)); topMs > s.Editor.View().Aids.DelayMs[1] {
		s.Editor.ChangeView(func(v *edit.View) { v.Aids.DelayMs[1] = headroom * topMs })
	}
}

// reset ends drawing when another design takes this one's place.
func (s *sketcher) reset() {
	s.drawing = false
	if s.Editor.View().Fitting {
		s.toggle()
	}
}

func (s *sketcher) setOrder(typed string) error {
	order, err := strconv.Atoi(strings.TrimSpace(typed))
	if typed != "auto" && typed != "" && (err != nil || order < 1 || order > model.MaxOrder) {
		return fmt.Errorf("the order must be auto, or a whole number from 1 to %d", model.MaxOrder)
	}
	if order != s.order {
		s.order = order
		s.Jobs.Post(func() { s.fit(false) }) // once the entry has let go of the keyboard
	}
	return nil
}

func (s *sketcher) pointAt(at complex128) edit.SketchPoint {
	rateHz := s.Editor.Design().SampleRate
	hz, samples, _ := s.figure.ValueAt(at)
	return edit.SketchPoint{Hz: hz, Seconds: samples / rateHz}
}

// press and drag report whether the pointer is drawing.
func (s *sketcher) press(at complex128) bool {
	plot, _ := s.figure.PlotAt(at)
	s.drawing = s.Editor.View().Sketching && plot == plotview.PlotDelay
	if s.drawing {
		s.last, s.stage.held, s.stage.hovering = s.pointAt(at), true, false
		s.beforeStroke = s.Editor.Design()
		s.Editor.BeginGesture()
	}
	return s.drawing
}

func (s *sketcher) drag(at complex128) bool {
	if !s.drawing || !s.Editor.InGesture() { // Escape ends the gesture, and the rest of the stroke does nothing
		return s.drawing
	}
	next := s.pointAt(at)
	if s.Editor.View().Fitting {
		s.Kit.ShowError(s.Editor.StrokeTarget(s.last, next))
	} else {
		s.Editor.Stroke(s.last, next)
	}
	s.last = next
	return true
}

// release follows a stroke that changed the target curve with a fit.
func (s *sketcher) release() {
	drew := s.drawing && s.Editor.InGesture() && !s.beforeStroke.Equal(s.Editor.Design())
	s.drawing = false
	if drew {
		s.fit(true)
	}
}

// fit has poles fitted to the target curve. If that is cancelled, the curve stays, with the poles as they were.
func (s *sketcher) fit(afterStroke bool) {
	const leastPoints, spare = 4, 1.25
	d := s.Editor.Design()
	if len(d.TargetCurve) < leastPoints {
		return
	}
	curve, fitter := solve.TargetCurve(d), solve.Fitter{Order: s.order, MaxRadius: solve.DefaultMaxRadius}
	s.User.Wait("Fitting poles to the drawn curve", func(ctx context.Context, progress func(float64)) (func(), error) {
		least, err := fitter.AreaOrder(curve, d.SampleRate)
		if err != nil {
			return nil, err
		}
		if fitter.Order == 0 {
			fitter.Order = min(2*int(math.Ceil(spare*float64(least)/2))+4, model.MaxOrder)
		}
		fitter.Progress = progress
		result, err := fitter.Solve(ctx, curve, d.SampleRate)
		return func() {
			if !d.Equal(s.Editor.Design()) { // the fit is to a curve that has gone
				return
			}
			changes, err := s.Editor.FittedToTarget(result.Design, afterStroke)
			s.Kit.ShowError(err)
			if len(changes) > 0 { // an empty note would close the one that is open, and move the plot
				s.User.Note(changes...)
			}
			s.makeRoom()
		}, err
	})
}
