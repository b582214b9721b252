package formats

import (
	"errors"
	"fmt"
	"math/cmplx"
	"slices"

	"apzexplorer/internal/text/pattern"
	"apzexplorer/model"
)

// convention is how a text lays out a filter. The zero value is SciPy's: b over a, with a1 and a2 subtracted.
type convention struct {
	swapped bool // a is the numerator
	negated bool // the feedback coefficients are added, as miniDSP and CMSIS-DSP have them
}

func (c convention) String() string {
	layout, feedback := "b over a", "subtracted"
	if c.swapped {
		layout = "a over b"
	}
	if c.negated {
		feedback = "added"
	}
	return layout + " with the feedback " + feedback
}

func (c convention) apply(given []stage) []stage {
	stages := slices.Clone(given)
	for i := range stages {
		s := &stages[i]
		if c.swapped {
			s.b, s.a = s.a, s.b
		}
		s.a = slices.Clone(s.a)
		for k := 1; c.negated && k < len(s.a); k++ {
			s.a[k].Value = -s.a[k].Value
		}
	}
	return stages
}

// statedFeedback finds the sign in a difference equation that the text quotes.
var statedFeedback = pattern.New(`([-+]) *[ab]\[?1\]? *[*·]? *y *[\[(]n *- *1`)

// chooseConvention takes the one candidate that the text states, or that makes the filter all-pass, or stable.
func (l *stageList) chooseConvention(given []stage, candidates []convention, source string) error {
	hasFeedback := slices.ContainsFunc(candidates[0].apply(given), func(s stage) bool {
		return len(trimZeros(s.a)) > 1
	})
	stated := statedFeedback().FindStringSubmatch(source[:min(len(source), 16<<10)])
	for _, clue := range []struct {
		reason string
		fits   func(convention) bool
	}{
		{"", func(c convention) bool { return len(candidates) == 1 || c == candidates[0] && !hasFeedback }},
		{", as its equation says", func(c convention) bool { return stated != nil && c.negated == (stated[1] == "+") }},
		{", since only that makes it all-pass", func(c convention) bool { return isAllPass(c.apply(given)) }},
		{", since only that makes it stable", func(c convention) bool { return isStable(c.apply(given)) }},
	} {
		fitting := slices.DeleteFunc(slices.Clone(candidates), func(c convention) bool { return !clue.fits(c) })
		if len(fitting) == 1 {
			l.stages = append(l.stages, fitting[0].apply(given)...)
			l.description += ", " + fitting[0].String() + clue.reason
			return nil
		}
	}
	if candidates[0].swapped != candidates[1].swapped {
		return errors.New("either letter could be the numerator; call that b, and give --format named")
	}
	return fmt.Errorf("nothing shows the sign of a1 and a2; give rows of six, b0,b1,b2,a0,a1,a2, or name them and "+
		"give --format named if they are subtracted, or minidsp if they are added (%s was tried)", candidates[0])
}

// tryToFactor factors stages without changing them, or returns false if they cannot be factored.
func tryToFactor(stages []stage) ([]factored, bool) {
	trial := stageList{stages: slices.Clone(stages), gain: numbers(1)[0]}
	if trial.validate() != nil {
		return nil, false
	}
	parts := factor(trial.stages)
	return parts, hasFiniteRoots(combine(parts, 1))
}

func isStable(stages []stage) bool {
	parts, ok := tryToFactor(stages)
	return ok && !slices.ContainsFunc(parts, func(f factored) bool {
		return slices.ContainsFunc(f.Poles, func(p complex128) bool { return cmplx.Abs(p) > 1 || model.OnCircle(p) })
	})
}

func isAllPass(stages []stage) bool {
	parts, ok := tryToFactor(stages)
	if !ok {
		return false
	}
	_, _, err := allPassOf(parts, 1)
	return err == nil
}
