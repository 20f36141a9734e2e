package database

import (
	"context"
	"fmt"
)

// Writers lets one request at a time write to a site's SQLite databases. One
// lock for them all means that two requests never wait for each other.
type Writers struct {
	held chan struct{}
}

// NewWriters returns a lock that nobody holds.
func NewWriters() *Writers {
	return &Writers{held: make(chan struct{}, 1)}
}

// A Turn is one request's claim on [Writers]. It is taken by the request's first
// write, so readers never wait.
type Turn struct {
	writers *Writers
	taken   bool
}

// Turn returns a claim that is not yet taken. The request must End it.
func (w *Writers) Turn() *Turn { return &Turn{writers: w} }

func (t *Turn) take(ctx context.Context) error {
	if t.taken {
		return nil
	}
	select {
	case t.writers.held <- struct{}{}:
		t.taken = true
		return nil
	case <-ctx.Done():
		return fmt.Errorf("waiting for another request to finish writing: %w", ctx.Err())
	}
}

// End lets the next writer in.
func (t *Turn) End() {
	if t.taken {
		t.taken = false
		<-t.writers.held
	}
}
