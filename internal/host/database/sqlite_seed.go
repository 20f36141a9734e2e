package database

// This file loads seeds into the embedded database.

import (
	"context"
	"errors"
	"io"
	"strconv"
	"strings"

	sqlite3 "modernc.org/sqlite/lib"

	"github.com/heitml-tools/heitml/internal/host/dump"
	"github.com/heitml-tools/heitml/internal/lang/sqldump"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// seededContent returns a new SQLite database, filled by the seeds.
func seededContent(ctx context.Context, cfg Config, advance func()) (content, error) {
	if len(cfg.Seeds) == 0 {
		return content{}, nil
	}
	c, err := openInArena(content{})
	if err != nil {
		return content{}, err
	}
	defer c.close()
	target := &sqliteTarget{conn: c, inserter: newInserter(c), cfg: cfg}
	defer target.inserter.close()
	defer c.interruptAtEnd(ctx)()
	if err := dump.Load(ctx, target, cfg.Seeds, cfg.loadOptions(nil, advance)); err != nil {
		return content{}, err
	}
	if err := target.commit(); err != nil {
		return content{}, err
	}
	return c.content()
}

func (cfg Config) loadOptions(server *dump.Server, advance func()) dump.Options {
	return dump.Options{Dialect: cfg.Dialect, Server: server, SiteEncoding: cfg.SiteEncoding, Notify: cfg.notify, Advance: advance}
}

// An sqliteTarget is the embedded database as a [dump.Target].
type sqliteTarget struct {
	conn     *sqliteConn
	inserter *inserter
	cfg      Config

	// inBatch means that the open transaction is ours, which saves a commit for each row.
	inBatch bool
}

func (t *sqliteTarget) Start(_ context.Context, d sqltext.Dialect, _ sqldump.Format, _ func(string)) error {
	return nil
}

func (t *sqliteTarget) Exec(ctx context.Context, sql string) error {
	if t.inBatch {
		if err := t.commit(); err != nil {
			return err
		}
	}
	return t.conn.exec(ctx, bySeed, sql)
}

func (t *sqliteTarget) Try(ctx context.Context, sql string) error { return t.Exec(ctx, sql) }

func (t *sqliteTarget) Usage() (used, limit int64) { return t.conn.size(), maxScratchBytes }

func (t *sqliteTarget) inTransaction() bool {
	return sqlite3.Xsqlite3_get_autocommit(t.inserter.tls, t.conn.handle) == 0
}

// commit ends any transaction, also one that the seed has left open.
func (t *sqliteTarget) commit() error {
	t.inBatch = false
	if !t.inTransaction() {
		return nil
	}
	return t.conn.control("commit")
}

func (t *sqliteTarget) Insert(ctx context.Context, rows *sqldump.Rows) error {
	if !t.inTransaction() {
		if err := t.conn.control("begin"); err != nil {
			return err
		}
		t.inBatch = true
	}
	if rows.Verb == "replace" { // as the rows behind a virtual table arrive
		defer t.inserter.allowShadowTables()()
	}
	head := insertHead(sqltext.SQLite, rows)
	return eachRow(rows, func(row []sqldump.Value) error { return t.insertPlain(head, rows, row) })
}

// eachRow places the errors of use at their row.
func eachRow(rows *sqldump.Rows, use func([]sqldump.Value) error) error {
	for {
		row, err := rows.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		if err := use(row); err != nil {
			if _, isPlaced := errors.AsType[*sqldump.Error](err); isPlaced {
				return err
			}
			return &sqldump.Error{Line: rows.Line(), Err: err}
		}
	}
}

// insertHead returns an INSERT for rows, up to and with VALUES.
func insertHead(d sqltext.Dialect, rows *sqldump.Rows) string {
	return rows.Verb + " into " + d.QuoteName(rows.Table[len(rows.Table)-1]) + columnList(d, rows.Columns) + " values "
}

func columnList(d sqltext.Dialect, columns []string) string {
	if columns == nil {
		return ""
	}
	return " (" + quoteNames(d, columns, ", ") + ")"
}

func quoteNames(d sqltext.Dialect, names []string, separator string) string {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = d.QuoteName(name)
	}
	return strings.Join(quoted, separator)
}

// insertPlain adds a row of SQLite's own dialect.
func (t *sqliteTarget) insertPlain(head string, rows *sqldump.Rows, row []sqldump.Value) error {
	in := t.inserter
	in.start(head)
	for _, value := range row {
		switch value.Kind {
		case sqldump.Null:
			in.add(nil)
		case sqldump.Text:
			in.add(rows.Decode(value.Data))
		case sqldump.Bytes:
			in.add([]byte(value.Data))
		case sqldump.Number:
			if n, err := strconv.ParseInt(value.Data, 10, 64); err == nil {
				in.add(n)
			} else if f, err := strconv.ParseFloat(value.Data, 64); err == nil && !strings.ContainsAny(value.Data, "xX_") {
				in.add(f)
			} else {
				in.addSQL(value.Data)
			}
		case sqldump.Expression:
			in.addSQL(value.Data)
		}
	}
	return in.run()
}
