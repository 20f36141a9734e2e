package database

import (
	"context"
	"errors"
	"sync"

	"modernc.org/libc"
	sqlite3 "modernc.org/sqlite/lib"

	"github.com/heitml-tools/heitml/internal/host/dialect"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// A Preparer asks the embedded database whether it accepts statements, and runs none of them.
// The zero Preparer is ready, and safe for concurrent use.
type Preparer struct {
	mu   sync.Mutex
	conn *sqliteConn // holds an empty database between calls
}

// Refusal returns the message on the first statement of sql, or "" if there is
// none. The database has the tables that definitions, an SQLite script, makes.
func (p *Preparer) Refusal(ctx context.Context, d sqltext.Dialect, definitions, sql string) (message string, err error) {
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
	switch err = p.conn.control("begin;" + definitions); {
	case err != nil:
	case d == sqltext.SQLite:
		message, err = p.conn.refusalOf(sql)
	default:
		// A check takes no time, and one that is interrupted would leave the connection unusable.
		if refusal := p.conn.session(dialect.Settings{Dialect: d}).Check(context.WithoutCancel(ctx), sql); refusal != nil {
			message = refusal.Error()
		}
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
