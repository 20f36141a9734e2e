package database

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/heitml-tools/heitml/internal/parallel"
)

// stallTime bounds one step of a setup, such as a statement of a seed. The
// whole takes as long as the seeds need.
const stallTime = time.Minute

var errStalled = fmt.Errorf("it has taken more than the limit of %v for one statement", stallTime)

// A setup prepares a database once. It runs apart from the request that first
// needs it, so a request that is cancelled wastes no work.
type setup struct {
	// prepare calls advance after each step.
	prepare func(ctx context.Context, advance func()) error

	mu      sync.Mutex
	current *attempt
}

type attempt struct {
	cancel context.CancelCauseFunc
	done   chan struct{}
	err    error
}

// wait returns once the database is ready, and does not count against the
// request's time limit. After a failure the next call tries again.
func (s *setup) wait(ctx context.Context) error {
	a := s.start()
	defer parallel.Pause(ctx)()
	select {
	case <-a.done:
	case <-ctx.Done():
		return fmt.Errorf("the database is still being filled: %w", ctx.Err())
	}
	if a.err != nil {
		s.mu.Lock()
		defer s.mu.Unlock()
		if s.current == a {
			s.current = nil
		}
	}
	return a.err
}

func (s *setup) start() *attempt {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.current == nil {
		ctx, cancel := context.WithCancelCause(context.Background())
		a := &attempt{cancel: cancel, done: make(chan struct{})}
		s.current = a
		var steps atomic.Int64
		go a.watch(&steps)
		go func() {
			defer close(a.done)
			defer cancel(nil)
			a.err = s.prepare(ctx, func() { steps.Add(1) })
		}()
	}
	return s.current
}

// watch cancels an attempt that does not get ahead.
func (a *attempt) watch(steps *atomic.Int64) {
	ticker := time.NewTicker(time.Second)
	defer ticker.Stop()
	for seen, since := int64(0), time.Now(); time.Since(since) < stallTime; {
		select {
		case <-a.done:
			return
		case now := <-ticker.C:
			if count := steps.Load(); count != seen {
				seen, since = count, now
			}
		}
	}
	a.cancel(errStalled)
}

var errClosed = errors.New("the database was closed while it was being filled")

// stop ends a preparation that is under way.
func (s *setup) stop() {
	s.mu.Lock()
	a := s.current
	s.mu.Unlock()
	if a != nil {
		a.cancel(errClosed)
		<-a.done
	}
}
