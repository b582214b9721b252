package chart

import (
	"math"

	"gonum.org/v1/plot"

	"apzexplorer/internal/present/numerals"
)

// Span is the range of an axis.
type Span struct{ Low, High float64 }

// Between returns the span from low to high.
func Between(low, high float64) Span { return Span{low, high} }

// Extent returns the least span that holds some values, leaving out any that are not finite.
func Extent(values ...float64) Span { return EmptySpan.Including(values...) }

// EmptySpan holds no value, and is where a union starts.
var EmptySpan = Span{math.Inf(1), math.Inf(-1)}

// Size is from low to high.
func (s Span) Size() float64 { return s.High - s.Low }

// Including widens the span to hold some values. It leaves out any that are not finite.
func (s Span) Including(values ...float64) Span {
	for _, v := range values {
		if math.IsInf(v, 0) {
			continue
		}
		if v < s.Low {
			s.Low = v
		}
		if v > s.High {
			s.High = v
		}
	}
	return s
}

// Union widens the span to hold another.
func (s Span) Union(other Span) Span { return s.Including(other.Low, other.High) }

// Within narrows the span to another. Its size is negative if they do not meet.
func (s Span) Within(other Span) Span { return Span{max(s.Low, other.Low), min(s.High, other.High)} }

// Padded widens a span at each end by a share of its size.
func (s Span) Padded(share float64) Span {
	return Span{s.Low - share*s.Size(), s.High + share*s.Size()}
}

// AskedOr returns a range that was asked for, times a scale, or else the fitted one.
func AskedOr(asked [2]float64, scale float64, fitted Span) Span {
	if asked[0] < asked[1] {
		return Span{asked[0] * scale, asked[1] * scale}
	}
	return fitted
}

// Rounded widens a span to whole steps, and to at least a size: a flat curve would otherwise scale to its
// rounding noise.
func (s Span) Rounded(step func(float64) float64, least float64) Span {
	if !(s.Low <= s.High) {
		s = Span{}
	}
	if s.Size() < least {
		s.High = s.Low + least
	}
	unit := step(s.Size() / 6)
	return Span{unit * math.Floor(s.Low/unit+1e-6), unit * math.Ceil(s.High/unit-1e-6)}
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

// Follow returns an axis's range for this frame, and keeps it in last for the next.
func Follow(h Hold, last *Span, fitted Span) Span {
	switch {
	case h == Free || h == Changing || *last == Span{}:
		*last = fitted
	case h == Growing:
		*last = last.Including(fitted.Low, fitted.High)
	}
	return *last
}

// DecimalStep is the least of 1, 2 or 5 times a power of ten that reaches a size.
func DecimalStep(atLeast float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(atLeast)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= atLeast*(1-1e-9) {
			return factor * power
		}
	}
	return 10 * power
}

// DegreeStep is the least round angle that reaches a size.
func DegreeStep(atLeast float64) float64 {
	for _, step := range []float64{15, 45, 90, 180} {
		if step >= atLeast*(1-1e-9) {
			return step
		}
	}
	return 360 * DecimalStep(atLeast/360)
}

// DecibelStep is the least of 6, 12, 24 and so on that reaches a size.
func DecibelStep(atLeast float64) float64 {
	return 6 * math.Exp2(max(0, math.Ceil(math.Log2(atLeast/6))))
}

// EvenTicks spaces at most some ticks evenly. step rounds their distance up, and label words each one.
func EvenTicks(most float64, step func(atLeast float64) float64, label func(float64) string) plot.Ticker {
	return evenTicks{most, step, label}
}

// LogTicks makes the ticks of a log axis, labelled at 1, 2 and 5 as far as the most labels allow.
func LogTicks(most float64, label func(float64) string) plot.Ticker {
	return logTicks{most: most, label: label}
}

type evenTicks struct {
	most  float64 // ticks that there is room for
	step  func(atLeast float64) float64
	label func(float64) string
}

func (r evenTicks) Ticks(low, high float64) []plot.Tick {
	step := r.step((high - low) / max(r.most, 2))
	var ticks []plot.Tick
	for n := math.Ceil(low/step - 1e-9); n*step <= high+step*1e-9 && len(ticks) < 100; n++ {
		ticks = append(ticks, plot.Tick{Value: n * step, Label: r.label(n * step)})
	}
	if len(ticks) < 2 && r.most < 5 { // one number alone gives no scale
		r.most = max(r.most, 2) + 1
		return r.Ticks(low, high)
	}
	return ticks
}

type logTicks evenTicks

func (d logTicks) Ticks(low, high float64) []plot.Tick {
	count := math.Log10(high / low)
	if count < 0.9 {
		return evenTicks{d.most * 0.7, DecimalStep, d.label}.Ticks(low, high)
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

// PlainLabel writes a tick with no unit.
func PlainLabel(v float64) string { return numerals.Short(v, 6) }
