package chart

import "math"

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
