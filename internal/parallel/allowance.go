package parallel

// This file limits the time of work that sometimes waits for other work.

import (
	"context"
	"errors"
	"sync"
	"time"
)

// An allowance is a context whose timer stands still while anyone has paused it.
type allowance struct {
	context.Context
	cause error

	mu      sync.Mutex
	timer   *time.Timer
	left    time.Duration // at since
	since   time.Time
	pauses  int
	isEnded bool
}

type allowanceKey struct{}

// WithAllowance is context.WithTimeoutCause, except that the time between
// [Pause] and its resume does not count.
func WithAllowance(ctx context.Context, limit time.Duration, cause error) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(ctx)
	a := &allowance{Context: ctx, cause: cause, left: limit, since: time.Now(), timer: time.AfterFunc(limit, func() { cancel(cause) })}
	return a, func() {
		a.mu.Lock()
		defer a.mu.Unlock()
		a.isEnded = true
		a.timer.Stop()
		cancel(nil)
	}
}

func (a *allowance) Value(key any) any {
	if key == (allowanceKey{}) {
		return a
	}
	return a.Context.Value(key)
}

func (a *allowance) Err() error {
	err := a.Context.Err()
	if err != nil && errors.Is(context.Cause(a.Context), a.cause) {
		return context.DeadlineExceeded
	}
	return err
}

// Deadline moves on with each pause.
func (a *allowance) Deadline() (deadline time.Time, ok bool) {
	a.mu.Lock()
	defer a.mu.Unlock()
	outer, hasOuter := a.Context.Deadline()
	own := a.since.Add(a.left)
	if a.pauses > 0 || hasOuter && outer.Before(own) {
		return outer, hasOuter
	}
	return own, true
}

// Pause stops the clock of ctx's allowance, if it has one, until resume is called.
func Pause(ctx context.Context) (resume func()) {
	a, ok := ctx.Value(allowanceKey{}).(*allowance)
	if !ok {
		return func() {}
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.pauses++; a.pauses == 1 {
		a.timer.Stop()
		a.left -= time.Since(a.since)
	}
	return sync.OnceFunc(a.resume)
}

func (a *allowance) resume() {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.pauses--; a.pauses == 0 && !a.isEnded {
		a.since = time.Now()
		a.timer.Reset(a.left)
	}
}
