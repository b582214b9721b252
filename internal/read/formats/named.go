package formats

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"apzexplorer/internal/text"
	"apzexplorer/internal/text/pattern"
	"apzexplorer/model"
)

var (
	miniDSPSignature = pattern.New(`(?i)(?:^|\n)[\s"]*biquad ?\d+[\s,;":]*[ab][012]\s*=\s*[-+.\d]`)
	namedSignature   = pattern.New(`(?i)\b[ab][\[(_]?0[\])]?"?[ \t]*[=:][ \t]*"?[-+.\d]`)
	namedWord        = pattern.New(`(?i)biquad ?\d*|\b([ab])[\[(_]?(\d{1,4})[\])]?"?\s*[=:]`)
	declaration      = pattern.New(`^(?:\s*(?:static|const|double|float|let|var)\b)*[\s,;:"{}]*$`)
)

// namedBlock is one filter's coefficients, by letter and index.
type namedBlock struct {
	lineNumber int
	values     map[byte]map[int]text.Number
}

// readNamed reads lines such as b0 = 0.81. Under headings such as biquad1 they are miniDSP's, whose a1 and a2 are
// stored negated. Elsewhere people differ on that, and on which letter is on top.
func readNamed(l *stageList, source string) error {
	if strings.Count(source, "=")+strings.Count(source, ":") > 12*model.MaxOrder {
		return errOrder
	}
	blocks, err := l.namedBlocks(source)
	if err != nil {
		return err
	}
	if len(blocks) == 0 {
		return errors.New("no named coefficients were found: expected lines such as b0=0.81")
	}
	miniDSP := l.Format == "minidsp" || l.Format == "" && miniDSPSignature().MatchString(source)
	l.formatHasNoRate = miniDSP
	var pairs []stage
	for i, block := range blocks {
		pair, err := block.lists(miniDSP)
		if err != nil {
			return fmt.Errorf("line %d: biquad %d %w", block.lineNumber, i+1, err)
		}
		pairs = append(pairs, pair)
	}
	candidates := blocks[0].conventions()
	switch {
	case miniDSP:
		l.stages = convention{negated: true}.apply(pairs)
		return nil
	case l.Format != "":
		candidates = []convention{{}}
	}
	l.description = "named coefficients"
	return atLine(blocks[0].lineNumber, l.chooseConvention(pairs, candidates, source))
}

func (l *stageList) namedBlocks(source string) ([]namedBlock, error) {
	var blocks []namedBlock
	open := false
	for lineNumber, raw := range text.Lines(source) {
		line := text.Uncomment(raw)
		words := namedWord().FindAllStringSubmatchIndex(line, -1)
		if words == nil && !declaration().MatchString(line) && !statesRate(line) {
			l.unused.Add(lineNumber, raw, "")
		}
		for i, w := range words {
			if w[2] < 0 {
				open = false
				continue
			}
			end := len(line)
			if i+1 < len(words) {
				end = words[i+1][0]
			}
			cell := strings.TrimRight(strings.Trim(line[w[1]:end], ",; \t\"}"), "f")
			value, ok := text.ParseNumber(cell)
			if !ok {
				return nil, fmt.Errorf("line %d: %s is %.40q, which is not a number", lineNumber, line[w[0]:w[5]], cell)
			}
			letter := strings.ToLower(line[w[2]:w[3]])[0]
			index, _ := strconv.Atoi(line[w[4]:w[5]]) // at most four digits
			if open {
				_, again := blocks[len(blocks)-1].values[letter][index]
				open = !again
			}
			if !open {
				blocks = append(blocks, namedBlock{lineNumber, map[byte]map[int]text.Number{'a': {}, 'b': {}}})
				open = true
			}
			blocks[len(blocks)-1].values[letter][index] = value
		}
	}
	return blocks, nil
}

// lists returns the b's and the a's. One of the two may lack its first, which is then 1.
func (block namedBlock) lists(biquad bool) (stage, error) {
	_, hasA0 := block.values['a'][0]
	_, hasB0 := block.values['b'][0]
	if !hasB0 && (biquad || !hasA0) {
		return stage{}, errors.New("has no b0")
	}
	var lists [2][]text.Number
	for side, letter := range []byte("ba") {
		given, length := block.values[letter], 1
		if biquad {
			length = 3
		}
		for index := range given {
			length = max(length, index+1)
		}
		for index := range length {
			value, ok := given[index]
			if !ok && index > 0 {
				return stage{}, fmt.Errorf("has no %c%d", letter, index)
			} else if !ok {
				value.Value = 1
			}
			lists[side] = append(lists[side], value)
		}
	}
	return stage{b: lists[0], a: lists[1]}, nil
}

// conventions lists those that the names allow. A denominator's first coefficient is 1, or is not given.
func (block namedBlock) conventions() []convention {
	a0, hasA0 := block.values['a'][0]
	b0, hasB0 := block.values['b'][0]
	switch {
	case !hasA0:
		return []convention{{}, {negated: true}}
	case !hasB0:
		return []convention{{swapped: true}, {swapped: true, negated: true}}
	case b0.Value == 1 && a0.Value != 1:
		return []convention{{}, {swapped: true}}
	}
	return []convention{{}}
}
