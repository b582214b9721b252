package solve

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// inParallel returns the results in order, so that they do not depend on the number of cores.
func inParallel[T any](n int, work func(i int) T) []T {
	results := make([]T, n)
	var next atomic.Int64
	var group sync.WaitGroup
	for range min(n, runtime.GOMAXPROCS(0)) {
		group.Go(func() {
			for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
				results[i] = work(i)
			}
		})
	}
	group.Wait()
	return results
}
