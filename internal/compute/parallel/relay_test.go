package parallel

import (
	"context"
	"errors"
	"io"
	"runtime"
	"testing"
)

func TestConcurrentStagesSeeItemsInOrder(t *testing.T) {
	for _, cores := range []int{1, 2, 8} {
		before := runtime.GOMAXPROCS(cores)
		made, doubled, want := 0, 0, 0
		err := Relay(t.Context(), func() *int { return new(int) },
			func(n *int) error { *n, made = made, made+1; return nil },
			func(n *int) error { *n, doubled = *n+doubled, doubled+1; return nil },
			func(n *int) error {
				if *n != 2*want {
					return errors.New("out of order")
				}
				if want++; want == 1000 {
					return io.EOF
				}
				return nil
			})
		runtime.GOMAXPROCS(before)
		if !errors.Is(err, io.EOF) {
			t.Errorf("on %d cores, item %d: %v", cores, want, err)
		}
	}
}

func TestConcurrentRelayLeavesAStuckStageBehind(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	err := Relay(ctx, func() int { return 0 }, func(int) error {
		cancel()
		<-t.Context().Done()
		return nil
	})
	if !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}
