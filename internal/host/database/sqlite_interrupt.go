package database

import (
	"context"
	"errors"
	"reflect"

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

// interruptWhenDone stops the running statement once ctx ends. The caller must
// call stop before it closes c.
func (c *sqliteConn) interruptWhenDone(ctx context.Context) (stop func()) {
	interrupted := make(chan struct{})
	cancel := context.AfterFunc(ctx, func() {
		defer close(interrupted)
		tls := libc.NewTLS()
		defer tls.Close()
		sqlite3.Xsqlite3_interrupt(tls, c.handle)
	})
	return func() {
		if !cancel() {
			<-interrupted
		}
	}
}
