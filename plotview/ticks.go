package plotview

import (
	"math"

	"gonum.org/v1/plot"

	"apzexplorer/internal/present/numerals"
)

// span is the range of an axis.
type span struct{ low, high float64 }

var noSpan = span{math.Inf(1), math.Inf(-1)}

func (s span) size() float64 { return s.high - s.low }

func (s span) with(values ...float64) span {
	for _, v := range values {
		if math.IsInf(v, 0) {
			continue
		}
		if v < s.low {
			s.low = v
		}
		if v > s.high {
			s.high = v
		}
	}
	return s
}

func (s span) join(other span) span { return s.with(other.low, other.high) }

// padded widens a span at each end by a share of its size.
func (s span) padded(share float64) span {
	return span{s.low - share*s.size(), s.high + share*s.size()}
}

// held returns a range that was asked for, times a scale, or else the fitted one.
func held(asked [2]float64, scale float64, fitted span) span {
	if asked[0] < asked[1] {
		return span{asked[0] * scale, asked[1] * scale}
	}
	return fitted
}

// rounded widens a span to whole steps, and to at least a size: a flat curve would otherwise scale to its
// rounding noise.
func (s span) rounded(step func(float64) float64, least float64) span {
	if !(s.low <= s.high) {
		s = span{}
	}
	if s.size() < least {
		s.high = s.low + least
	}
	unit := step(s.size() / 6)
	return span{unit * math.Floor(s.low/unit+1e-6), unit * math.Ceil(s.high/unit-1e-6)}
}

// Hold says how a figure's axes follow its data.
type Hold int

// The ways to follow the data. Only a figure that is Free is sure to equal one that is made afresh.
const (
	Free     Hold = iota // the axes fit the data
	Frozen               // they stand still, for a drag
	Growing              // they may only grow, for a sweep
	Changing             // they fit, but more edits are about to follow, so a costly number may be estimated
)

func (h Hold) apply(last *span, fitted span) span {
	switch {
	case h == Free || h == Changing || *last == span{}:
		*last = fitted
	case h == Growing:
		*last = last.with(fitted.low, fitted.high)
	}
	return *last
}

// decimalStep is the least of 1, 2 or 5 times a power of ten that reaches a size.
func decimalStep(atLeast float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(atLeast)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= atLeast*(1-1e-9) {
			return factor * power
		}
	}
	return 10 * power
}

func degreeStep(atLeast float64) float64 {
	for _, step := range []float64{15, 45, 90, 180} {
		if step >= atLeast*(1-1e-9) {
			return step
		}
	}
	return 360 * decimalStep(atLeast/360)
}

func decibelStep(atLeast float64) float64 {
	return 6 * math.Exp2(max(0, math.Ceil(math.Log2(atLeast/6))))
}

// ruler makes even ticks, and implements plot.Ticker.
type ruler struct {
	most  float64 // ticks that there is room for
	step  func(atLeast float64) float64
	label func(float64) string
}

func (r ruler) Ticks(low, high float64) []plot.Tick {
	step := r.step((high - low) / max(r.most, 2))
	var ticks []plot.Tick
	for n := math.Ceil(low/step - 1e-9); n*step <= high+step*1e-9 && len(ticks) < 100; n++ {
		ticks = append(ticks, plot.Tick{Value: n * step, Label: r.label(n * step)})
	}
	return ticks
}

// decades makes the ticks of a log axis, labelled at 1, 2 and 5 where there is room.
type decades ruler

func (d decades) Ticks(low, high float64) []plot.Tick {
	count := math.Log10(high / low)
	if count < 0.9 {
		return ruler{d.most * 0.7, decimalStep, d.label}.Ticks(low, high)
	}
	var ticks []plot.Tick
	for power := math.Floor(math.Log10(low)); power <= math.Log10(high)+1e-9; power++ {
		for digit := 1.0; digit < 10; digit++ {
			tick := plot.Tick{Value: digit * math.Pow(10, power)}
			if digit == 1 || (digit == 2 || digit == 5) && 3*count <= d.most*1.3 {
				tick.Label = d.label(tick.Value)
			}
			if tick.Value >= low*(1-1e-9) && tick.Value <= high*(1+1e-9) && (digit == 1 || count < 6) {
				ticks = append(ticks, tick)
			}
		}
	}
	return ticks
}

func plainLabel(v float64) string { return numerals.Short(v, 6) }
