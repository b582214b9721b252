package lines

import (
	"slices"
	"testing"
	"unicode/utf8"
)

func TestWrap(t *testing.T) {
	count := func(text string) float64 { return float64(utf8.RuneCountInString(text)) }
	got := Wrap("an all-pass  is\tflat\n\nincomprehensibly so", 11, count)
	if want := []string{"an all-pass", "is flat", "", "incomprehe…", "so"}; !slices.Equal(got, want) {
		t.Errorf("%q", got)
	}
}
