// Package parallel shares whole runs between the cores, and costly values between goroutines.
package parallel

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
)

// Each calls work for 0 to n − 1 on all cores, beginning each in that order, until the context is done or one panics.
func Each(ctx context.Context, n int, work func(i int)) error {
	working, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	var begun atomic.Int64
	var group sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), n) {
		group.Go(func() {
			defer func() {
				if fault := recover(); fault != nil {
					fail(fmt.Errorf("a run failed because of a bug: %v", fault))
				}
			}()
			for i := int(begun.Add(1)); i <= n && working.Err() == nil; i = int(begun.Add(1)) {
				work(i - 1)
			}
		})
	}
	group.Wait()
	return cmp.Or(ctx.Err(), context.Cause(working))
}
