// Package lines fits text to a width, in whatever font its caller measures. It imports nothing of ours.
package lines

import "strings"

// Measure is the width of a text.
type Measure func(text string) float64

// Wrap breaks text between words, and at its own line ends. A word that is too long by itself is shortened.
func Wrap(text string, width float64, measure Measure) []string {
	var all []string
	for paragraph := range strings.SplitSeq(text, "\n") {
		line := ""
		for _, word := range strings.FieldsFunc(paragraph, func(r rune) bool { return r == ' ' || r == '\t' }) {
			if line != "" && measure(line+" "+word) <= width {
				line += " " + word
				continue
			}
			if line != "" {
				all = append(all, line)
			}
			line = Shorten(word, width, measure)
		}
		all = append(all, line)
	}
	return all
}

// Shorten cuts the end off a text that is too wide, and marks the cut.
func Shorten(text string, width float64, measure Measure) string {
	for chars := []rune(text); len(chars) > 1; text = string(chars) + "…" {
		present := measure(text)
		if present <= width {
			break
		}
		fitting := int(float64(len(chars))*max(width, 0)/present) + 1
		chars = chars[:min(len(chars)-1, fitting)]
	}
	return text
}
