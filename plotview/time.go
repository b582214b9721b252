package plotview

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"apzexplorer/internal/present/numerals"
	"apzexplorer/model"
	"apzexplorer/plotview/internal/cache"
)

// Signal is a stretch of sound, with what was measured on it.
type Signal struct {
	Samples    []float64
	Peak, RMS  float64
	Crossings  int
	SpectrumDB []float64 // in even steps from 0 Hz to Nyquist
}

// Time is path A's impulse and step responses and, if there is a Title, a sound before and after the design.
type Time struct {
	Design model.Design
	Axes   Axes
	Hold   Hold

	Title   string
	In, Out Signal
	RateHz  float64
	// Message stands in for the sound when there is none to show.
	Message   string
	Threshold float64
	Plots
	// ToneHz is the frequency of the tone burst.
	ToneHz float64
	// Seconds, unless 0, holds the length of the responses.
	Seconds float64

	ranges [4]span
	wave   chart
	// responses are the charts of the impulse and step responses.
	responses [2]chart

	pathA dragTracker
	// These stay as they are while a section is dragged.
	impulseLength int
	impulseIsCut  bool // only its start is shown
	frame         chirpFrame

	impulseCache cache.Cache[[]complex128]
	frameCache   cache.Cache[chirpFrame]
	chirpCache   cache.Cache[chirp]
}

// dragTracker finds the section that a drag moves, since this figure is not told which is selected.
type dragTracker struct {
	// rest and moving make up the whole. moving has one section or none.
	whole, rest, moving model.Cascade
}

func (t *dragTracker) follow(now model.Cascade, mayBeDragged bool) {
	var changed []int
	for i := range min(len(now), len(t.whole)) {
		if now[i] != t.whole[i] {
			changed = append(changed, i)
		}
	}
	switch {
	case !mayBeDragged || len(now) != len(t.whole) || len(changed) > 1:
		t.rest, t.moving = now, nil
	case len(changed) == 1:
		i := changed[0]
		t.rest, t.moving = slices.Concat(now[:i], now[i+1:]), now[i:i+1]
	}
	t.whole = now
}

func (t *Time) draw(p *pen, area box) {
	t.pathA.follow(t.Design.Cascade(model.PathA), t.Hold == Frozen || t.Hold == Changing && isLarge(t.Design))
	usual := []Plot{PlotImpulse, PlotStep, PlotWave, PlotSpectrum}
	if t.Title == "" {
		usual = usual[:2]
	}
	wanted := t.choose(usual, PlotSpectrogram, PlotBurst)
	// With more below them, the two responses share a row.
	paired := len(wanted) > 2 && wanted[1] == PlotStep
	rows := slices.DeleteFunc(slices.Clone(wanted), func(plot Plot) bool { return paired && plot == PlotStep })
	shares := make([]float64, len(rows))
	for i, plot := range rows {
		shares[i] = 1
		if plot == PlotWave || plot == PlotSpectrogram || plot == PlotBurst {
			shares[i] = 1.5
		}
	}
	boxes := stack(area, bottomRoom+4, shares...)
	if paired {
		half := (boxes[0].width() + leftRoom + 12) / 2
		boxes = slices.Concat([]box{boxes[0].inset(0, 0, half, 0), boxes[0].inset(half, 0, 0, 0)}, boxes[1:])
	}
	t.wave = chart{}
	impulse := sync.OnceValue(t.impulse)
	for i, plot := range wanted {
		t.drawPlot(p, plot, boxes[i], impulse)
	}
}

func (t *Time) drawPlot(p *pen, plot Plot, area box, impulse func() []complex128) {
	silent := len(t.In.Samples) == 0
	switch {
	case plot == PlotStep && t.Design.Reference != nil && t.Design.Reference.Loop &&
		len(t.Design.Reference.Measured) == 0:
		t.drawLoop(p, area)
	case plot == PlotImpulse:
		t.drawImpulse(p, area, impulse())
	case plot == PlotStep:
		t.drawStep(p, area, impulse())
	case plot == PlotSpectrogram:
		t.drawSpectrogram(p, area)
	case plot == PlotBurst:
		t.drawBurst(p, area)
	case silent && plot == PlotWave:
		p.paragraph(area, t.Message)
		return
	case silent:
		return
	case plot == PlotWave:
		t.drawWave(p, area)
	default:
		t.drawSpectra(p, area)
	}
	t.mark(p, plot, area)
}

func (t *Time) timeChart(area box, title string, samples int, rateHz float64) (c chart, perSample float64) {
	unit, perSample := t.Axes.delayUnit(rateHz)
	return chart{
		area: area, title: title, x: span{0, perSample * float64(max(samples-1, 1))}, xUnit: " " + unit,
		headingEnd: t.headingEnd(),
		xTicks:     ruler{area.width() / 70, decimalStep, plainLabel},
		yTicks:     ruler{area.height() / 24, decimalStep, plainLabel},
	}, perSample
}

func (t *Time) drawWave(p *pen, area box) {
	c, perSample := t.timeChart(area, p.fitted(t.Title, area.width()/3), len(t.In.Samples), t.RateHz)
	reach := max(1.1*max(t.In.Peak, t.Out.Peak), 1.05*math.Abs(t.Threshold))
	c.y = t.Hold.apply(&t.ranges[3], span{-reach, reach}.rounded(func(size float64) float64 {
		return decimalStep(size / 3)
	}, 1e-3))
	c.curves = []curve{
		envelope(ink{colour: p.Muted, width: 1.5}, "input", t.In.Samples, perSample, area.width()),
		envelope(ink{colour: p.Result, width: 1.9}, "output", t.Out.Samples, perSample, area.width()),
	}
	c.readout = "full scale is 1"
	c.draw(p)
	t.wave = c

	defer p.within(area)()
	y := imag(c.place(0, t.Threshold))
	p.line(ink{p.Warning, 1.4, dashed}, complex(area.left, y), complex(area.right, y))
	p.dot(p.Warning, complex(area.right-8, y), 5.5)
	p.backLabels = true
	for i, s := range []Signal{t.In, t.Out} {
		text := fmt.Sprintf("%s: peak %s, RMS %s, %d crossings", c.curves[i].name, numerals.Fixed(s.Peak, 3),
			numerals.Fixed(s.RMS, 3), s.Crossings)
		p.label(c.curves[i].colour, complex(area.left+3, area.bottom-27+16*float64(i)), []complex128{5}, text)
	}
	p.label(p.Warning, complex(area.right-15, y), []complex128{-5 - 11i, -5 + 11i},
		"threshold "+numerals.Fixed(t.Threshold, 2))
	p.backLabels = false
}

// LevelAt returns the level at a place, and whether the place is on the waveform's chart.
func (t *Time) LevelAt(at complex128) (level float64, inside bool) {
	if t.wave.area.height() <= 0 {
		return 0, false
	}
	_, level = t.wave.valueAt(at)
	return max(t.wave.y.low/1.05, min(level, t.wave.y.high/1.05)), t.wave.area.holds(at)
}

func (t *Time) drawSpectra(p *pen, area box) {
	top := 12 * math.Ceil(noSpan.with(t.In.SpectrumDB...).with(t.Out.SpectrumDB...).high/12+0.1)
	step := t.RateHz / 2 / float64(len(t.In.SpectrumDB)-1)
	c := chart{
		area: area, title: "Spectrum (dB)", headingEnd: t.headingEnd(),
		log: true, x: span{20, min(t.RateHz/2, 24000)}, y: span{top - 72, top},
		xUnit:  " Hz",
		xTicks: decades{most: area.width() / 62, label: numerals.Kilo},
		yTicks: ruler{area.height() / 20, decibelStep, plainLabel},
	}
	for i, s := range []Signal{t.In, t.Out} {
		line := curve{
			ink:  []ink{{colour: p.Muted, width: 3.4}, {colour: p.Result, width: 1.4}}[i],
			name: []string{"input", "output"}[i],
		}
		// The upper bins crowd into few columns, each of which keeps its loudest.
		for bin := 1; bin < len(s.SpectrumDB); {
			next := min(bin+1+bin/100, len(s.SpectrumDB))
			line.x = append(line.x, step*float64(bin+next-1)/2)
			line.y = append(line.y, slices.Max(s.SpectrumDB[bin:next]))
			bin = next
		}
		c.curves = append(c.curves, line)
	}
	c.draw(p)
}
