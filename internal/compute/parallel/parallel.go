// Package parallel spreads work over the cores, with results that do not depend on their number.
// [Map] is for independent tasks, and [Relay] for a pipeline. It imports nothing of ours.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Do calls work for each number below n.
func Do(n int, work func(i int)) {
	var next atomic.Int64
	var group sync.WaitGroup
	for range min(n, runtime.GOMAXPROCS(0)) {
		group.Go(func() {
			for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
				work(i)
			}
		})
	}
	group.Wait()
}

// Map returns the results in order.
func Map[T any](n int, work func(i int) T) []T {
	results := make([]T, n)
	Do(n, func(i int) { results[i] = work(i) })
	return results
}
