package text

import (
	"strings"

	"apzexplorer/internal/text/pattern"
)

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
