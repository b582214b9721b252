// Package pattern compiles a regular expression when it is first used. Compiling all of ours at the start makes
// a subcommand start in 38 ms rather than 29. It imports nothing of ours.
package pattern

import (
	"regexp"
	"sync"
	"testing"
)

// Lazy returns its compiled expression.
type Lazy func() *regexp.Regexp

// New is for a package's variables. Under test it compiles at once, so that no mistake waits for a user.
func New(expression string) Lazy {
	compiled := sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
	if testing.Testing() {
		compiled()
	}
	return compiled
}
