package parallel

import (
	"context"
	"runtime"
)

// Relay takes items through stages again and again, until one fails or the context ends, and returns why.
// Each stage gets the items one at a time and in the same order, while different stages run side by side.
// An item stays with one goroutine, and so in one core's cache.
//
// Relay does not wait for a stage that is still running, since it may be stuck on a pipe.
func Relay[Item any](ctx context.Context, newItem func() Item, stages ...func(Item) error) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	workers := min(len(stages), runtime.GOMAXPROCS(0))
	turns := make([][]chan struct{}, len(stages)) // by stage, then worker
	for s := range turns {
		for range workers {
			turns[s] = append(turns[s], make(chan struct{}, 1))
		}
		turns[s][0] <- struct{}{}
	}
	for w := range workers {
		go func() {
			item := newItem()
			for s := 0; ctx.Err() == nil; s = (s + 1) % len(stages) {
				select {
				case <-ctx.Done():
					return
				case <-turns[s][w]:
				}
				if err := stages[s](item); err != nil {
					stop(err)
					return
				}
				turns[s][(w+1)%workers] <- struct{}{}
			}
		}()
	}
	<-ctx.Done()
	return context.Cause(ctx)
}
