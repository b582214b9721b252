package formats

import (
	"errors"
	"fmt"
	"strings"

	"apzexplorer/internal/text/expression"
)

// branch is an If line that is still open.
type branch struct {
	active bool
	// settled is set once no later ElseIf or Else can be taken.
	settled bool
}

func (r *apoReader) branch(command, condition string) error {
	if command == "if" {
		skipped := len(r.branches) > 0 && !r.branches[len(r.branches)-1].active
		r.branches = append(r.branches, branch{settled: skipped})
	}
	if len(r.branches) == 0 {
		return errors.New("this has no If before it")
	}
	open := &r.branches[len(r.branches)-1]
	var err error
	switch {
	case command == "endif":
		r.branches = r.branches[:len(r.branches)-1]
	case open.settled:
		open.active = false
	case command == "else":
		open.active, open.settled = true, true
	default:
		open.active, err = holds(condition, r.rateHz())
		open.settled = open.active
	}
	return err
}

var spokenOperators = strings.NewReplacer(" and ", " && ", " or ", " || ", "not ", "!", "not(", "!(")

// holds judges a condition on the sample rate.
func holds(condition string, rateHz float64) (bool, error) {
	names := map[string]float64{"samplerate": rateHz, "true": 1, "false": 0}
	value, ok := expression.Value(spokenOperators.Replace(condition), names)
	if !ok {
		return false, fmt.Errorf("the condition %.60q cannot be judged here, where only sampleRate is known; "+
			"keep just the lines that apply", condition)
	}
	return value != 0, nil
}
