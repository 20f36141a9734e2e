// Package parallel spreads independent pieces of work over the processors.
package parallel

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// Each calls work for every index from 0 to n-1 and waits for all. If a call
// panics, so does Each, in the caller's goroutine, where a server can recover.
func Each(n int, work func(i int)) { each(runtime.GOMAXPROCS(0), n, work) }

type background struct{}

// InBackground marks work that nobody waits for.
func InBackground(ctx context.Context) context.Context {
	return context.WithValue(ctx, background{}, true)
}

// EachFor is Each, but leaves a processor free if ctx is from InBackground: Go
// lets an urgent goroutine wait for milliseconds when all are busy.
func EachFor(ctx context.Context, n int, work func(i int)) {
	processors := runtime.GOMAXPROCS(0)
	if ctx.Value(background{}) != nil {
		processors--
	}
	each(processors, n, work)
}

func each(processors, n int, work func(i int)) {
	var next atomic.Int64
	drain := func() {
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			work(i)
		}
	}
	workers := min(processors, n)
	if workers <= 1 {
		drain()
		return
	}
	spawn(workers, drain)
}

// OnNewStack calls work in a goroutine of its own and waits for it, so that a
// deep recursion does not reach the limit of one stack. A panic is passed on.
func OnNewStack(work func()) { spawn(1, work) }

func spawn(workers int, work func()) {
	var group sync.WaitGroup
	var failure atomic.Pointer[string]
	for range workers {
		group.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					failure.CompareAndSwap(nil, new(fmt.Sprintf("%v\n\n%s", cause, debug.Stack())))
				}
			}()
			work()
		})
	}
	group.Wait()
	if cause := failure.Load(); cause != nil {
		panic(*cause)
	}
}
