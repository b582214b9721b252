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
	"gonum.org/v1/gonum/floats"

	"apzexplorer/internal/present/numerals"
	"apzexplorer/model"
	"apzexplorer/model/parse"
	"apzexplorer/model/solve"
	"apzexplorer/plotview"
	"apzexplorer/ui/internal/command"
	"apzexplorer/ui/internal/edit"
	"apzexplorer/ui/internal/parts"
)

// sketcher draws on the delay plot, and has poles fitted to what was drawn.
type sketcher struct {
	*Env
	figure  *plotview.Frequency
	drawing bool
	last    edit.SketchPoint
	order   int // 0 goes by the area
	verdict string
	placing bool // the design that is being replaced is the sketch's own
}

const sketchHint = "Draw on the group-delay plot. When you let go, poles appear that make that curve."

// bar stands above the plots while poles follow the sketch.
func (s *sketcher) bar(env *Env) Panel {
	k, e := env.Kit, env.Editor
	height := k.Entry("The top of the delay axis, in milliseconds", 7, func(typed string) error {
		ms, err := parse.Number(strings.TrimSuffix(strings.TrimSpace(typed), "ms"))
		if err == nil && !(ms > 0 && ms <= 1e6) {
			err = errors.New("the height must be above 0 ms, and at most a million")
		}
		if err == nil {
			e.ChangeView(func(v *edit.View) { v.Aids.DelayMs[1] = ms })
		}
		return err
	})
	order := k.Entry("The order, or auto to go by the area under the sketch", 5, s.setOrder)
	wipe := k.Button("Clear", "Wipe the sketch", func() {
		e.ChangeView(func(v *edit.View) { v.Sketch = solve.Curve{} })
	})
	verdict := k.Paragraph("", parts.Plain)
	box := k.Panel(parts.Column(verdict, parts.Row(parts.Group(k.Label("Height", parts.Muted), height),
		parts.Group(k.Label("Order", parts.Muted), order), layout.NewSpacer(), wipe,
		env.Button("Done", command.Sketch))))
	return Panel{Object: box, Commands: map[command.ID]func(){command.Sketch: s.toggle}, Reset: s.reset,
		Update: func() {
			k.Show(box, e.View().Fitting)
			if !e.View().Fitting {
				return
			}
			verdict.Set(s.verdict, parts.Plain)
			height.Put(numerals.Short(e.View().Aids.DelayMs[1], 3) + " ms")
			if s.order == 0 {
				order.Put("auto")
			} else {
				order.Put(strconv.Itoa(s.order))
			}
		}}
}

// toggle holds the axes while the sketch is on, so that it stays under the hand.
func (s *sketcher) toggle() {
	const lowestShare, heightSamples = 1.0 / 2400, 240 // 20 Hz and 5 ms, at 48 kHz
	rateHz := s.Editor.Design().SampleRate
	s.verdict = sketchHint
	if !s.Editor.View().Fitting {
		s.Editor.ShowTab(edit.TabFrequency)
	}
	s.Editor.ChangeView(func(v *edit.View) {
		v.Fitting = !v.Fitting
		v.Sketching, v.Sketch, v.Only = v.Fitting, solve.Curve{}, nil
		v.Aids.Hz, v.Aids.DelayMs = [2]float64{}, [2]float64{}
		if v.Fitting {
			v.Only = []plotview.Plot{plotview.PlotDelay}
			v.Aids.Hz = [2]float64{lowestShare * rateHz, rateHz / 2}
			v.Aids.DelayMs[1] = 1000 * heightSamples / rateHz
		}
	})
}

// reset ends the sketch when a design comes from elsewhere.
func (s *sketcher) reset() {
	s.drawing = false
	if s.Editor.View().Fitting && !s.placing {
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
		s.Jobs.Post(s.fit) // once the entry has let go of the keyboard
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
		s.Editor.BeginGesture()
	}
	return s.drawing
}

func (s *sketcher) drag(at complex128) bool {
	if s.drawing {
		next := s.pointAt(at)
		s.Editor.Stroke(s.last, next)
		s.last = next
	}
	return s.drawing
}

func (s *sketcher) release() {
	if s.drawing {
		s.drawing = false
		s.fit()
	}
}

func (s *sketcher) fit() {
	const leastPoints, spare = 4, 1.25
	curve, rateHz := s.Editor.View().Sketch, s.Editor.Design().SampleRate
	if !s.Editor.View().Fitting || len(curve.FreqHz) < leastPoints {
		return
	}
	fitter := solve.Fitter{Order: s.order, MaxRadius: solve.DefaultMaxRadius}
	s.User.Wait("Fitting poles to the sketch", func(ctx context.Context, progress func(float64)) (func(), error) {
		least, err := fitter.AreaOrder(curve, rateHz)
		if err != nil {
			return nil, err
		}
		if fitter.Order == 0 {
			fitter.Order = min(2*int(math.Ceil(spare*float64(least)/2))+4, model.MaxOrder)
		}
		fitter.Progress = progress
		result, err := fitter.Solve(ctx, curve, rateHz)
		return func() { s.show(curve, result) }, err
	})
}

// show raises the sketch by the constant that the fit was free to add, so that the two can be compared.
func (s *sketcher) show(curve solve.Curve, result solve.Fitted) {
	const headroom = 1.1
	curve.DelaySeconds = slices.Clone(curve.DelaySeconds)
	floats.AddConst(result.OffsetSeconds, curve.DelaySeconds)
	s.verdict = result.String()
	s.placing = true
	_, err := s.Editor.Solved(result.Design)
	s.Kit.ShowError(err)
	s.placing = false
	s.Editor.ChangeView(func(v *edit.View) {
		v.Sketch = curve
		v.Aids.DelayMs[1] = max(v.Aids.DelayMs[1], headroom*1000*slices.Max(curve.DelaySeconds))
	})
}
