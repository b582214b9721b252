package chart

import (
	"math"

	"gonum.org/v1/plot"

	"apzexplorer/internal/present/numerals"
)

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
