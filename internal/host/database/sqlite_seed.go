package database

// This file loads seeds into the embedded database.

import (
	"cmp"
	"context"
	"strconv"
	"strings"

	sqlite3 "modernc.org/sqlite/lib"

	"github.com/heitml-tools/heitml/internal/host/dialect"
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

	// translated is nil while the seed is in SQLite's own dialect.
	translated *translatedSeeds

	// inBatch means that the open transaction is ours, which saves a commit for each row.
	inBatch bool
}

func (t *sqliteTarget) Exec(ctx context.Context, sql string) error {
	if t.translated != nil {
		return t.execTranslated(ctx, sql)
	}
	if t.inBatch { // The seed may begin one of its own.
		if err := t.commit(); err != nil {
			return err
		}
	}
	return t.conn.exec(ctx, bySeed, dialect.WithAutomaticIDs(sql))
}

func (t *sqliteTarget) Try(ctx context.Context, sql string) error {
	if t.translated == nil { // It is one statement for SQLite too.
		return t.Exec(ctx, sql)
	}
	if err := cmp.Or(t.beginBatch(), t.conn.control("savepoint seed_try")); err != nil {
		return err
	}
	if err := t.Exec(ctx, sql); err != nil {
		if ctx.Err() != nil {
			return err
		}
		return cmp.Or(t.conn.control("rollback to seed_try; release seed_try"), err)
	}
	return t.conn.control("release seed_try")
}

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

func (t *sqliteTarget) beginBatch() error {
	if t.inTransaction() {
		return nil
	}
	t.inBatch = true
	return t.conn.control("begin")
}

func (t *sqliteTarget) Insert(ctx context.Context, rows *sqldump.Rows) error {
	if err := t.beginBatch(); err != nil {
		return err
	}
	if t.translated != nil {
		return t.insertTranslated(ctx, rows)
	}
	if rows.Verb == "replace" { // as the rows behind a virtual table arrive
		t.conn.configure(sqlite3.SQLITE_DBCONFIG_DEFENSIVE, false)
		defer t.conn.configure(sqlite3.SQLITE_DBCONFIG_DEFENSIVE, true)
	}
	head := insertHead(sqltext.SQLite, rows)
	return eachRow(rows, func(row []sqldump.Value) error { return t.insertPlain(head, rows, row) })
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
