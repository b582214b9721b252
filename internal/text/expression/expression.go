// Package expression works out arithmetic and comparisons that users write. Go writes them the same way,
// so its parser reads them. The package imports nothing of ours. Start at [Value].
package expression

import (
	"go/ast"
	"go/parser"
	"go/token"
	"math"
	"strconv"
	"strings"
)

const maxBytes = 1000

var functions = map[string]func(float64) float64{
	"sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "sqrt": math.Sqrt, "abs": math.Abs, "log10": math.Log10,
}

// Value works out an expression, in which truth is 1. names are in lower case. It fails on anything unknown.
func Value(source string, names map[string]float64) (value float64, ok bool) {
	if len(source) >= maxBytes {
		return 0, false
	}
	tree, err := parser.ParseExpr(source)
	if err != nil {
		return 0, false
	}
	return evaluate(tree, names)
}

func evaluate(tree ast.Expr, names map[string]float64) (value float64, ok bool) {
	truth := map[bool]float64{true: 1}
	switch node := tree.(type) {
	case *ast.ParenExpr:
		return evaluate(node.X, names)
	case *ast.BasicLit:
		value, err := strconv.ParseFloat(node.Value, 64)
		return value, err == nil
	case *ast.Ident:
		value, ok = names[strings.ToLower(node.Name)]
	case *ast.CallExpr:
		if name, plain := node.Fun.(*ast.Ident); plain && functions[name.Name] != nil && len(node.Args) == 1 {
			x, known := evaluate(node.Args[0], names)
			return functions[name.Name](x), known
		}
	case *ast.UnaryExpr:
		x, known := evaluate(node.X, names)
		value, ok = map[token.Token]float64{token.NOT: truth[x == 0], token.SUB: -x}[node.Op]
		ok = ok && known
	case *ast.BinaryExpr:
		x, knownX := evaluate(node.X, names)
		y, knownY := evaluate(node.Y, names)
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
