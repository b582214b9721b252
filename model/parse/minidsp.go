package parse

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"apzexplorer/internal/text"
	"apzexplorer/model"
)

var (
	miniDSPMarks = regexp.MustCompile(`(?i)(?:^|\n)[\s"]*(?:biquad ?\d+[\s,;"]*)?b0\s*=\s*[-+.\d]`)
	miniDSPWord  = regexp.MustCompile(`(?i)biquad ?\d*|([ab][012])\s*=`)
)

// readMiniDSP reads blocks of b0= to a2=, whose a1 and a2 are stored negated.
func readMiniDSP(l *listing, source string) error {
	if strings.Count(source, "=") > 12*model.MaxOrder {
		return errOrder
	}
	block, place := map[string]text.Number{}, 0
	finish := func() error {
		if len(block) == 0 {
			return nil
		}
		for _, key := range []string{"b0", "b1", "b2", "a1", "a2"} {
			if _, ok := block[key]; !ok {
				return fmt.Errorf("line %d: biquad %d has no %s", place, len(l.stages)+1, key)
			}
		}
		a1, a2 := block["a1"], block["a2"]
		a1.Value, a2.Value = -a1.Value, -a2.Value
		l.stages = append(l.stages, stage{
			b: []text.Number{block["b0"], block["b1"], block["b2"]}, a: append(numbers(1), a1, a2),
		})
		clear(block)
		return nil
	}
	for line := range strings.SplitSeq(source, "\n") {
		place++
		line = text.Uncomment(line)
		if !strings.ContainsAny(line, "=qQ") {
			continue
		}
		words := miniDSPWord.FindAllStringSubmatchIndex(line, -1)
		for i, w := range words {
			key := ""
			if w[2] >= 0 {
				key = strings.ToLower(line[w[2]:w[3]])
			}
			if _, again := block[key]; again || key == "" {
				if err := finish(); err != nil {
					return err
				}
			}
			end := len(line)
			if i+1 < len(words) {
				end = words[i+1][0]
			}
			if key != "" {
				if err := takeMiniDSP(block, key, strings.Trim(line[w[1]:end], ",; \t\"")); err != nil {
					return fmt.Errorf("line %d: %w", place, err)
				}
			}
		}
	}
	if err := finish(); err != nil || len(l.stages) > 0 {
		return err
	}
	return errors.New("no miniDSP biquads were found: expected lines such as b0=0.81")
}

func takeMiniDSP(block map[string]text.Number, key, cell string) error {
	n, ok := text.ParseNumber(cell)
	switch {
	case !ok:
		return fmt.Errorf("%s is %.40q, which is not a number", key, cell)
	case key == "a0":
		return errors.New(
			"miniDSP text has no a0, so the sign of a1 and a2 here is unknown; give rows of b0,b1,b2,a0,a1,a2")
	}
	block[key] = n
	return nil
}
