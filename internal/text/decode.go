// Package text is the one reader under every text input. It undoes what editors,
// spreadsheets and locales do to a file: encodings, line ends, separators and number spellings.
// Start at [Decode] and [Lines].
//
// This package and those under it lie below model, and import nothing of ours outside internal/text.
package text

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"apzexplorer/internal/text/pattern"
)

var tidy = strings.NewReplacer(
	"\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\u2028", "\n", "\u0085", "\n",
	"\u2212", "-", "\u2013", "-", "\u2010", "-", "\u2011", "-",
	"\u00a0", " ", "\u202f", " ", "\u2009", " ", "\u2007", " ",
	"\u201c", `"`, "\u201d", `"`, "\u2026", "...",
	"\ufeff", "", "\u200b", "", "\u200e", "", "\x1a", "",
)

// Tidy gives a text plain line ends, minus signs, spaces and quotes.
func Tidy(s string) string { return tidy.Replace(s) }

// Decode reads UTF-8, UTF-16, UTF-32 or Windows-1252, with or without a byte-order mark, and tidies it.
// A Markdown code fence round the whole text is removed.
func Decode(data []byte) (string, error) {
	if enc := detect(data); enc != nil {
		var err error
		data, err = enc.NewDecoder().Bytes(data)
		if err != nil {
			return "", fmt.Errorf("the text cannot be decoded: %w", err)
		}
	}
	data = bytes.TrimRight(data, "\x00")
	if bytes.IndexByte(data, 0) >= 0 {
		return "", errors.New("this is not a text file: it holds binary data")
	}
	source := unfenced(string(data))
	// Valid JSON needs no tidying, and the dashes and quotes inside its strings are someone's text.
	if stripped := strings.TrimPrefix(source, "\ufeff"); strings.HasPrefix(strings.TrimSpace(stripped), "{") &&
		json.Valid([]byte(stripped)) {
		return stripped, nil
	}
	return Tidy(source), nil
}

// detect returns nil for UTF-8.
func detect(data []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	var zeros [2]int // without a mark, UTF-16 shows as a zero in every other byte
	head := data[:min(len(data), 512)]
	for i, c := range head {
		if c == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe"), zeros[1] > len(head)/3 && zeros[0] < zeros[1]/8+1:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xfe\xff"), zeros[0] > len(head)/3 && zeros[1] < zeros[0]/8+1:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case !utf8.Valid(data):
		return legacyOrDamagedUTF8(data)
	}
	return nil
}

// legacyOrDamagedUTF8 tells Windows-1252 from UTF-8 that has a few invalid bytes, which are then replaced.
func legacyOrDamagedUTF8(data []byte) encoding.Encoding {
	validOverInvalid := 0
	for _, char := range string(data) {
		if char == utf8.RuneError {
			validOverInvalid--
		} else if char >= utf8.RuneSelf {
			validOverInvalid++
		}
	}
	if validOverInvalid > 0 {
		return unicode.UTF8
	}
	return charmap.Windows1252
}

// openingFence is backticks, or three or more tildes, with the name of a language if that ends the line.
var openingFence = pattern.New("^(`+|~~~+)(?:[ \t]*[A-Za-z][\\w+#.-]*[ \t]*([\r\n]))?")

// unfenced removes a Markdown code fence that encloses a whole text. The lines keep their numbers.
// The closing fence may be missing, as it is from the head of a long file.
func unfenced(source string) string {
	const blank = " \t\r\n\ufeff\x1a"
	start := strings.TrimLeft(source, blank)
	if !strings.HasPrefix(start, "`") && !strings.HasPrefix(start, "~~~") {
		return source
	}
	m := openingFence().FindStringSubmatch(start[:min(len(start), 80)])
	fence, inside := m[1], start[len(m[0])-len(m[2]):]
	if trimmed := strings.TrimRight(inside, blank); strings.HasSuffix(trimmed, fence) {
		inside = strings.TrimRight(trimmed, fence[:1])
	} else if strings.Contains(inside, fence) {
		return source // there is text after the fence
	}
	if before := source[:len(source)-len(start)]; strings.ContainsAny(before, "\r\n") {
		return before + inside
	}
	return inside
}

// CutFence divides a tidied text that has one fenced block among other lines, as a message in a forum does.
// Each part has empty lines in place of the other's, so that the lines keep their numbers.
func CutFence(source string) (inside, outside string, found bool) {
	if !strings.Contains(source, "```") {
		return source, "", false
	}
	var parts [2]strings.Builder
	fences := 0
	for line := range strings.SplitSeq(source, "\n") {
		if strings.HasPrefix(strings.TrimSpace(line), "```") {
			fences++
		} else {
			parts[fences%2].WriteString(line)
		}
		parts[0].WriteByte('\n')
		parts[1].WriteByte('\n')
	}
	return parts[1].String(), parts[0].String(), fences == 2
}
