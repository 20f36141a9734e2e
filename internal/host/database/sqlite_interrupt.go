package database

import (
	"context"
	"errors"
	"reflect"
	"sync"
	"time"

	"modernc.org/libc"
	sqlite3 "modernc.org/sqlite/lib"
)

// The driver heeds a query's context only up to the first row; a search for the
// second can run for ever. Interrupting it takes SQLite's handle, which the
// driver does not export.

func (c *sqliteConn) findHandle(r rawSQLite) error {
	field := reflect.Indirect(reflect.ValueOf(r)).FieldByName("db")
	if field.Kind() != reflect.Uintptr {
		return errors.New("this version of the SQLite driver cannot be interrupted")
	}
	c.handle = uintptr(field.Uint())
	return nil
}

// interruptGrace is how long an interrupted statement has to end.
const interruptGrace = 100 * time.Millisecond

// run calls work, which uses c, and returns soon after ctx ends. SQLite cannot
// be interrupted inside one SQL function, such as instr on huge strings. Then
// work is left behind, and c is only good for closing.
func (c *sqliteConn) run(ctx context.Context, work func() error) error {
	if ctx.Done() == nil {
		return work()
	}
	var err error
	done := make(chan struct{})
	go func() {
		defer close(done)
		err = work()
	}()
	select {
	case <-done:
		return err
	case <-ctx.Done():
	}
	tls := libc.NewTLS()
	defer tls.Close()
	sqlite3.Xsqlite3_interrupt(tls, c.handle)
	select {
	case <-done:
	case <-time.After(interruptGrace):
		c.leftBehind = done
	}
	return ctx.Err()
}

// revocable returns a yield that stops calling the given one once revoke has returned.
func revocable(yield func([]any) bool) (guarded func([]any) bool, revoke func()) {
	var mu sync.Mutex
	guarded = func(row []any) bool {
		mu.Lock()
		defer mu.Unlock()
		return yield != nil && yield(row)
	}
	return guarded, func() {
		mu.Lock()
		defer mu.Unlock()
		yield = nil
	}
}
