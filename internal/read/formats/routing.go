package formats

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// source is a channel and the factor by which it is taken.
type source struct {
	channel string
	gain    float64
}

// route is a mixer, or a Copy line. All its sums are taken from the channels as they were before it.
type route struct {
	lineNumber  int
	stagesSoFar int
	sums        map[string][]source // by the channel that gets the sum
	// silencesOthers is set when a channel with no sum becomes silent. Otherwise it stays as it was.
	silencesOthers bool
}

const maxRoutes = 256

func (l *stageList) addRoute(r route) error {
	if len(l.routes) >= maxRoutes || len(r.sums) > maxChannels {
		return fmt.Errorf("the limit is %d mixers or Copy lines, of %d channels each", maxRoutes, maxChannels)
	}
	r.stagesSoFar = len(l.stages)
	l.routes = append(l.routes, r)
	return nil
}

// signal is what a channel carries: a sum of the inputs, through stages in series.
type signal struct {
	inputs []source // none for silence
	stages []*stage
	// notAChain says why the signal cannot be described in this way.
	notAChain error
}

func (s signal) isSilent() bool { return len(s.inputs) == 0 && s.notAChain == nil }

// gain is the factor for a sound that is the same in all the inputs.
func (s signal) gain() float64 {
	sum := 0.0
	for _, input := range s.inputs {
		sum += input.gain
	}
	return sum
}

func (s signal) sameStages(other signal) bool {
	return slices.EqualFunc(s.stages, other.stages, func(a, b *stage) bool { return a == b || a.same(*b) })
}

func (s signal) scaled(gain float64) signal {
	if gain == 0 {
		return signal{}
	}
	s.inputs = slices.Clone(s.inputs)
	for i := range s.inputs {
		s.inputs[i].gain *= gain
	}
	s.stages = slices.Clip(s.stages) // so that two channels never append to one array
	return s
}

func (s signal) through(next *stage) signal {
	switch {
	case s.isSilent():
	case next.computed && len(next.b) == 1 && len(next.a) == 1:
		return s.scaled(next.b[0].Value / next.a[0].Value)
	default:
		s.stages = append(s.stages, next)
	}
	return s
}

// plus adds two signals. The sum is still one chain of stages only if both have passed through the same ones.
func (s signal) plus(other signal, lineNumber int) signal {
	switch {
	case s.isSilent():
		return other
	case other.isSilent():
		return s
	case s.notAChain != nil || other.notAChain != nil:
		return signal{notAChain: cmp.Or(s.notAChain, other.notAChain)}
	case !s.sameStages(other):
		return signal{notAChain: fmt.Errorf("line %d adds up signals that were filtered differently", lineNumber)}
	}
	for _, input := range other.inputs {
		if i := slices.IndexFunc(s.inputs, func(have source) bool { return have.channel == input.channel }); i >= 0 {
			s.inputs[i].gain += input.gain
		} else {
			s.inputs = append(s.inputs, input)
		}
	}
	s.inputs = slices.DeleteFunc(s.inputs, func(input source) bool { return input.gain == 0 })
	sameSign := !slices.ContainsFunc(s.inputs, func(input source) bool {
		return math.Signbit(input.gain) != math.Signbit(s.inputs[0].gain)
	})
	if !sameSign {
		return signal{notAChain: fmt.Errorf(
			"line %d subtracts one input from another, so the result has no single polarity", lineNumber)}
	}
	return s
}

// trace follows the stages and routes in their order, and returns what each of the channels carries at the end.
// The channels must include every source of a route.
func (l *stageList) trace(channels []string) map[string]signal {
	signals := map[string]signal{}
	for _, name := range channels {
		signals[name] = signal{inputs: []source{{name, 1}}}
	}
	done := 0
	for _, r := range append(slices.Clip(l.routes), route{stagesSoFar: len(l.stages)}) {
		for ; done < r.stagesSoFar; done++ {
			for _, name := range channels {
				if next := &l.stages[done]; l.isOn(*next, name) {
					signals[name] = signals[name].through(next)
				}
			}
		}
		signals = r.apply(signals)
	}
	return signals
}

func (r route) apply(before map[string]signal) map[string]signal {
	after := map[string]signal{}
	for name, s := range before {
		sources, assigned := r.sums[name]
		if assigned || r.silencesOthers {
			s = signal{}
		}
		for _, from := range sources {
			s = s.plus(before[from.channel].scaled(from.gain), r.lineNumber)
		}
		after[name] = s
	}
	return after
}
