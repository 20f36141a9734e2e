package database

import (
	"context"
	"errors"

	"github.com/heitml-tools/heitml/internal/host/dialect"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// An sqliteTx reads without any lock until its first write. Only then does it
// wait for its turn and begin a real transaction, on the latest data.
type sqliteTx struct {
	store   sqliteStore
	conn    *sqliteConn // nil before the first statement
	writing bool
}

// An sqliteStore supplies one transaction with its connection.
type sqliteStore interface {
	// connect returns a connection that only reads.
	connect(ctx context.Context) (*sqliteConn, error)

	// claim returns the connection to write on: c, or else a new one, having closed c.
	claim(ctx context.Context, c *sqliteConn) (*sqliteConn, error)

	// keep ends the transaction on c, which has written.
	keep(ctx context.Context, c *sqliteConn) (Checkpoint, error)

	// release takes back a connection that only reads.
	release(c *sqliteConn)
}

// readOnly makes c ready for a page, or closes it.
func readOnly(c *sqliteConn, err error) (*sqliteConn, error) {
	if err != nil {
		return nil, err
	}
	if err := c.control("pragma foreign_keys=on; pragma query_only=on"); err != nil {
		c.close()
		return nil, err
	}
	return c, nil
}

func (t *sqliteTx) Query(ctx context.Context, sql string, _ int, yield func([]any) bool) ([]string, error) {
	if err := t.connect(ctx); err != nil {
		return nil, err
	}
	sql = sqltext.SQLite.EndCommentsAtLF(sql)
	columns, err := t.conn.query(ctx, sql, yield)
	if t.writing || !errors.Is(err, errWantsToWrite) {
		return columns, err
	}
	// The query is a write, such as INSERT ... RETURNING.
	if err := t.startWriting(ctx); err != nil {
		return nil, err
	}
	return t.conn.query(ctx, sql, yield)
}

func (t *sqliteTx) Exec(ctx context.Context, sql string) error {
	if err := t.connect(ctx); err != nil {
		return err
	}
	if err := t.startWriting(ctx); err != nil {
		return err
	}
	return t.conn.exec(ctx, byPage, dialect.WithAutomaticIDs(sqltext.SQLite.EndCommentsAtLF(sql)))
}

func (t *sqliteTx) connect(ctx context.Context) (err error) {
	if t.conn == nil {
		t.conn, err = t.store.connect(ctx)
	}
	return err
}

func (t *sqliteTx) startWriting(ctx context.Context) (err error) {
	if t.writing {
		return nil
	}
	if t.conn, err = t.store.claim(ctx, t.conn); err != nil {
		return err
	}
	t.writing = true
	return t.conn.exec(ctx, byHost, "pragma query_only=off; begin immediate")
}

func (t *sqliteTx) Commit(ctx context.Context) (Checkpoint, error) {
	defer t.Rollback()
	if !t.writing {
		return Checkpoint{}, nil
	}
	return t.store.keep(ctx, t.conn)
}

func (t *sqliteTx) Rollback() {
	switch {
	case t.conn == nil:
	case t.writing || t.conn.leftBehind != nil:
		t.conn.close()
	default:
		t.store.release(t.conn)
	}
	t.conn, t.writing = nil, false
}
