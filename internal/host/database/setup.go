package database

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"
)

// setupTime bounds the seeding or copying of a database.
const setupTime = time.Minute

// A setup prepares a database once. It runs apart from the request that first
// needs it, so a request that is cancelled or short of time wastes no work.
type setup struct {
	prepare func(context.Context) error

	mu      sync.Mutex
	current *attempt
}

type attempt struct {
	cancel context.CancelFunc
	done   chan struct{}
	err    error
}

// wait returns once the database is ready. After a failure the next call tries again.
func (s *setup) wait(ctx context.Context) error {
	a := s.start()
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
		ctx, cancel := context.WithTimeout(context.Background(), setupTime)
		a := &attempt{cancel: cancel, done: make(chan struct{})}
		s.current = a
		go func() {
			defer close(a.done)
			defer cancel()
			a.err = s.prepare(ctx)
			if a.err != nil && errors.Is(ctx.Err(), context.DeadlineExceeded) {
				a.err = fmt.Errorf("filling the database took more than the limit of %v", setupTime)
			}
		}()
	}
	return s.current
}

// stop ends a preparation that is under way.
func (s *setup) stop() {
	s.mu.Lock()
	a := s.current
	s.mu.Unlock()
	if a != nil {
		a.cancel()
		<-a.done
	}
}
