package lesson

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"apzexplorer/internal/present/numerals"
	"apzexplorer/internal/text/expression"
	"apzexplorer/internal/text/pattern"
)

const maxVariants = 64

// "{{= x}}" as a whole JSON string becomes a number. {{x}} within a text becomes digits.
var (
	numberFormula = pattern.New(`"\{\{=([^{}"]*)\}\}"`)
	textFormula   = pattern.New(`\{\{([^{}"]*)\}\}`)
)

// variants reads a step once for every combination of the values that it varies.
func (f file) variants(raw json.RawMessage) ([]Step, error) {
	var head struct {
		Vary map[string][]float64 `json:"vary"`
	}
	_ = json.Unmarshal(raw, &head) // reading the step says what is wrong
	combinations := []map[string]float64{{"pi": math.Pi}}
	for _, name := range slices.Sorted(maps.Keys(head.Vary)) {
		values := head.Vary[name]
		if len(values) == 0 || len(values)*len(combinations) > maxVariants {
			return nil, fmt.Errorf(`"vary" needs values for %q, and may make at most %d variants`, name, maxVariants)
		}
		var wider []map[string]float64
		for _, names := range combinations {
			for _, value := range values {
				wider = append(wider, maps.Clone(names))
				wider[len(wider)-1][name] = value
			}
		}
		combinations = wider
	}
	steps := make([]Step, len(combinations))
	for i, names := range combinations {
		if err := steps[i].read(f, raw, names); err != nil {
			return nil, err
		}
	}
	return steps, nil
}

// fillIn works out the formulas. A file of version 1 has none, whatever its text looks like.
func (f file) fillIn(raw []byte, names map[string]float64) (filled []byte, err error) {
	if f.Version == 1 {
		return raw, nil
	}
	replace := func(formulas pattern.Lazy, write func(float64) string) {
		raw = formulas().ReplaceAllFunc(raw, func(match []byte) []byte {
			source := string(formulas().FindSubmatch(match)[1])
			value, ok := expression.Value(source, names)
			if !ok || math.IsNaN(value) || math.IsInf(value, 0) {
				err = fmt.Errorf("the formula %.60q has no value; it may use %q, in lower case", source,
					slices.Sorted(maps.Keys(names)))
			}
			return []byte(write(value))
		})
	}
	replace(numberFormula, func(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) })
	replace(textFormula, func(v float64) string { return numerals.Short(v, 3) })
	return raw, err
}
