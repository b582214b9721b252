package parse

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"strconv"
	"strings"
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

// holds judges a condition on the sample rate. Such expressions are written alike in Go, whose parser reads them.
func holds(condition string, rateHz float64) (bool, error) {
	value, ok := 0.0, false
	if len(condition) < 1000 {
		if tree, err := parser.ParseExpr(spokenOperators.Replace(condition)); err == nil {
			value, ok = evaluate(tree, rateHz)
		}
	}
	if !ok {
		return false, fmt.Errorf("the condition %.60q cannot be judged here, where only sampleRate is known; "+
			"keep just the lines that apply", condition)
	}
	return value != 0, nil
}

func evaluate(tree ast.Expr, rateHz float64) (value float64, ok bool) {
	truth := map[bool]float64{true: 1}
	switch node := tree.(type) {
	case *ast.ParenExpr:
		return evaluate(node.X, rateHz)
	case *ast.BasicLit:
		value, err := strconv.ParseFloat(node.Value, 64)
		return value, err == nil
	case *ast.Ident:
		value, ok = map[string]float64{"samplerate": rateHz, "true": 1, "false": 0}[strings.ToLower(node.Name)]
	case *ast.UnaryExpr:
		x, known := evaluate(node.X, rateHz)
		return truth[x == 0], known && node.Op == token.NOT
	case *ast.BinaryExpr:
		x, knownX := evaluate(node.X, rateHz)
		y, knownY := evaluate(node.Y, rateHz)
		value, ok = map[token.Token]float64{
			token.EQL: truth[x == y], token.NEQ: truth[x != y], token.LSS: truth[x < y], token.LEQ: truth[x <= y],
			token.GTR: truth[x > y], token.GEQ: truth[x >= y],
			token.LAND: truth[x != 0 && y != 0], token.LOR: truth[x != 0 || y != 0],
			token.ADD: x + y, token.SUB: x - y, token.MUL: x * y, token.QUO: x / y,
		}[node.Op]
		ok = ok && knownX && knownY
	}
	return value, ok
}
