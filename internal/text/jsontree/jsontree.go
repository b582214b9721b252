// Package jsontree reads JSON strictly, and knows the line and column of every value.
// encoding/json alone ignores the case of keys, takes the last of two equal keys,
// and cannot say where a wrong value stands. The package imports nothing of ours. Start at [Parse].
package jsontree

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// document keeps the first error, so that a reader can take all its values and ask once.
type document struct {
	source string
	err    error
}

// Node is one value, or the absence of one.
type Node struct {
	doc      *document
	key      string
	start    int
	raw      string
	children []Node
}

// Parse reads a text that holds one object.
func Parse(source string) (Node, error) {
	doc := &document{source: source}
	if strings.TrimSpace(source) == "" {
		return Node{}, errors.New("the file is empty")
	}
	var syntax *json.SyntaxError
	if err := json.Unmarshal([]byte(source), new(json.RawMessage)); errors.As(err, &syntax) {
		offset := max(int(syntax.Offset)-1, 0)
		if before := source[:offset]; len(before) > 1 && before[offset-1] == ',' && isDigit(before[offset-2]) &&
			isDigit(source[offset]) {
			err = errors.New("a number has a decimal comma; write a point")
		}
		Node{doc: doc, start: offset}.Check(fmt.Errorf("not valid JSON: %w", err))
		return Node{}, doc.err
	}
	top, _ := doc.value(0)
	top.is('{', "an object in { }")
	return top, doc.err
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

// value scans the value at or after an offset of a text that is known to be valid.
func (d *document) value(at int) (node Node, end int) {
	skip := func(i int) int { return len(d.source) - len(strings.TrimLeft(d.source[i:], " \t\r\n,:")) }
	at = skip(at)
	node, end = Node{doc: d, start: at}, at+1
	switch opening := d.source[at]; opening {
	case '{', '[':
		closing := byte(']')
		if opening == '{' {
			closing = '}'
		}
		for end = skip(end); d.source[end] != closing; end = skip(end) {
			var key, child Node
			if opening == '{' {
				key, end = d.value(end)
			}
			child, end = d.value(end)
			child.key = key.Text("")
			node.children = append(node.children, child)
		}
		end++
	case '"':
		for ; d.source[end] != '"'; end++ {
			if d.source[end] == '\\' {
				end++
			}
		}
		end++
	default:
		for end < len(d.source) && !strings.ContainsRune(" \t\r\n,]}", rune(d.source[end])) {
			end++
		}
	}
	node.raw = d.source[at:end]
	return node, end
}

// Err returns the first error that reading any node of the document has met.
func (n Node) Err() error { return n.doc.err }

// Check records an error at the node's place. It does nothing with nil.
func (n Node) Check(err error) {
	if err == nil || n.doc.err != nil {
		return
	}
	before := n.doc.source[:n.start]
	column := utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:]) + 1
	n.doc.err = fmt.Errorf("line %d, column %d: %w", strings.Count(before, "\n")+1, column, err)
}

// Present reports whether the node was in the text.
func (n Node) Present() bool { return n.raw != "" }

func (n Node) is(opening byte, wanted string) bool {
	if n.Present() && n.raw[0] != opening {
		n.expected(wanted)
	}
	return n.Present() && n.raw[0] == opening
}

func (n Node) expected(wanted string) {
	name := "this"
	if n.key != "" {
		name = strconv.Quote(n.key)
	}
	n.Check(fmt.Errorf("%s must be %s, not %.30s", name, wanted,
		strings.Join(strings.Fields(n.raw[:min(len(n.raw), 200)]), " ")))
}

// Allow makes any other key of an object, and any repeated key, an error.
func (n Node) Allow(keys ...string) {
	if !n.is('{', "an object in { }") {
		return
	}
	for i, child := range n.children {
		if !slices.Contains(keys, child.key) {
			child.Check(fmt.Errorf("unknown key %.40q; the keys here are %s", child.key, strings.Join(keys, ", ")))
		} else if slices.ContainsFunc(n.children[:i], func(c Node) bool { return c.key == child.key }) {
			child.Check(fmt.Errorf("the key %q stands twice", child.key))
		}
		if n.doc.err != nil {
			return
		}
	}
}

// Get returns an object's member, which may be absent.
func (n Node) Get(key string) Node {
	for _, child := range n.children {
		if child.key == key {
			return child
		}
	}
	return Node{doc: n.doc, start: n.start}
}

// Need is Get for a member that must be there.
func (n Node) Need(key string) Node {
	child := n.Get(key)
	if n.is('{', "an object in { }") && !child.Present() {
		n.Check(fmt.Errorf("the key %q is missing", key))
	}
	return child
}

// Items returns a list's values.
func (n Node) Items() []Node {
	if !n.is('[', "a list in [ ]") {
		return nil
	}
	return n.children
}

// Tuple returns a list of exactly count numbers.
func (n Node) Tuple(count int) []float64 {
	values, items := make([]float64, count), n.Items()
	if len(items) != count {
		n.expected(fmt.Sprintf("a list of %d numbers", count))
		return values
	}
	for i, item := range items {
		values[i] = item.Number(0)
	}
	return values
}

// Number returns a finite number, or the fallback when the node is absent or wrong.
func (n Node) Number(fallback float64) float64 {
	if !n.Present() {
		return fallback
	}
	v, err := strconv.ParseFloat(n.raw, 64)
	if err != nil {
		n.expected("a finite number")
		return fallback
	}
	return v
}

// Int is Number for a whole number.
func (n Node) Int(fallback int) int {
	v := n.Number(float64(fallback))
	if v != math.Trunc(v) {
		n.expected("a whole number")
	}
	return int(max(math.MinInt32, min(v, math.MaxInt32)))
}

// Text returns a string, or the fallback when the node is absent or wrong.
func (n Node) Text(fallback string) string {
	if n.is('"', "text in quotes") {
		n.Check(json.Unmarshal([]byte(n.raw), &fallback))
	}
	return fallback
}

// Bool returns false for an absent node.
func (n Node) Bool() bool {
	if n.Present() && n.raw != "true" && n.raw != "false" {
		n.expected("true or false")
	}
	return n.raw == "true"
}
