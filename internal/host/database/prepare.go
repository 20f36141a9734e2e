package database

import (
	"context"
	"errors"
	"sync"

	"modernc.org/libc"
	sqlite3 "modernc.org/sqlite/lib"
)

// A Preparer asks SQLite whether it accepts statements, and runs none of them.
// The zero Preparer is ready, and safe for concurrent use.
type Preparer struct {
	mu   sync.Mutex
	conn *sqliteConn // holds an empty database between calls
}

// Refusal returns SQLite's message on the first statement of sql, or "" if it
// has none. The database has the tables that the script definitions makes.
func (p *Preparer) Refusal(ctx context.Context, definitions, sql string) (message string, err error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if err := ctx.Err(); err != nil {
		return "", err
	}
	if p.conn == nil {
		if p.conn, err = openInMemory(nil); err != nil {
			return "", err
		}
	}
	if err = p.conn.control("begin;" + definitions); err == nil {
		message, err = p.conn.refusalOf(sql)
	}
	return message, errors.Join(err, p.conn.control("rollback"))
}

// refusalOf goes past the driver, which prepares a statement only when it runs it.
func (c *sqliteConn) refusalOf(sql string) (string, error) {
	tls := libc.NewTLS()
	defer tls.Close()
	text, err := libc.CString(sql)
	if err != nil {
		return "", err
	}
	defer libc.Xfree(tls, text)
	const pointerSize = 8
	statement := tls.Alloc(pointerSize)
	defer tls.Free(pointerSize)
	c.author = byPage
	if sqlite3.Xsqlite3_prepare_v2(tls, c.handle, text, -1, statement, 0) != sqlite3.SQLITE_OK {
		return libc.GoString(sqlite3.Xsqlite3_errmsg(tls, c.handle)), nil
	}
	sqlite3.Xsqlite3_finalize(tls, libc.AtomicLoadPUintptr(statement))
	return "", nil
}
