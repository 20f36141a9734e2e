package database

// This file loads the seeds of MySQL and PostgreSQL into the embedded database.

import (
	"cmp"
	"context"
	"errors"
	"strconv"
	"strings"
	"time"

	"modernc.org/libc"
	sqlite3 "modernc.org/sqlite/lib"

	"github.com/heitml-tools/heitml/internal/host/dialect"
	"github.com/heitml-tools/heitml/internal/host/dump"
	"github.com/heitml-tools/heitml/internal/lang/sqldump"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// A translatedSeeds is the state of the seeds in one dialect, which share a session.
type translatedSeeds struct {
	dialect sqltext.Dialect
	session *dialect.Session

	// bulk serves the rows of bulkKey, for as long as no other statement runs.
	bulk    *dialect.Bulk
	bulkKey string
}

func (t *sqliteTarget) Start(ctx context.Context, d sqltext.Dialect, format sqldump.Format, skip func(string)) error {
	if t.translated != nil && t.translated.dialect != d {
		if err := t.Finish(ctx); err != nil {
			return err
		}
	}
	if d == sqltext.SQLite {
		return nil
	}
	if t.translated == nil {
		settings := t.cfg.settings(time.Time{})
		settings.Dialect = d
		t.translated = &translatedSeeds{dialect: d, session: t.conn.session(settings)}
		if t.cfg.seedSize() >= largeSeeds {
			t.translated.session.ExpectLargeSeeds()
		}
	}
	session := t.translated.session
	session.Skip = skip
	if format.ServerVersion != "" {
		if err := session.SetServerVersion(ctx, format.ServerVersion); err != nil {
			return err
		}
	}
	switch {
	case d == sqltext.Postgres: // as statements arrive in sqldump's normal form
		return t.Exec(ctx, "set standard_conforming_strings = on")
	case format.Program != "":
		return t.Exec(ctx, "set sql_mode = 'NO_AUTO_VALUE_ON_ZERO'")
	}
	return nil
}

const largeSeeds = 32e6

func (cfg Config) seedSize() (size int64) {
	for _, seed := range cfg.Seeds {
		size += seed.UnpackedSize()
	}
	return size
}

func (t *sqliteTarget) Finish(ctx context.Context) error {
	if t.translated != nil {
		if err := t.translated.session.FinishSeed(ctx); err != nil {
			return err
		}
		t.translated = nil
	}
	return t.commit()
}

func (t *sqliteTarget) execTranslated(ctx context.Context, sql string) error {
	t.translated.bulkKey = ""
	if err := t.beginBatch(); err != nil {
		return err
	}
	if first := new(sqltext.Scanner{Text: sql}).Next(); first.Is("insert") || first.Is("replace") {
		if err := t.translated.session.SettleIDs(ctx, ""); err != nil {
			return err
		}
	}
	err := t.translated.session.Exec(ctx, sql)
	if failure, ok := errors.AsType[*dialect.Error](err); ok {
		return &dump.Fault{Err: err, Offset: failure.Offset, Unsupported: failure.Unsupported}
	}
	return err
}

func (t *sqliteTarget) insertTranslated(ctx context.Context, rows *sqldump.Rows) (err error) {
	seeds, table := t.translated, rows.Table[len(rows.Table)-1]
	if key := rows.Verb + "\x00" + table + "\x00" + strings.Join(rows.Columns, "\x00"); key != seeds.bulkKey {
		if seeds.bulk, err = seeds.session.Bulk(ctx, rows.Verb, table, rows.Columns); err != nil {
			return err
		}
		seeds.bulkKey = key
	}
	bulk := seeds.bulk
	// From the first row that needs the translator on, all go through it, in their order.
	rest := rowBatch{dialect: seeds.dialect, rows: rows, limit: translatedBatchSize}
	rest.run = func(sql string) error { return seeds.session.Exec(ctx, sql) }
	rest.binaryColumns = func() ([]bool, error) { return seeds.session.BinaryColumns(ctx, table, rows.Columns) }
	err = eachRow(rows, func(row []sqldump.Value) error {
		if bulk == nil || len(row) != len(bulk.Columns) {
			return rest.add(row)
		}
		if i := bulk.AskedID(func(i int) (string, bool) { return row[i].Data, row[i].Kind != sqldump.Null }); i >= 0 {
			row[i] = sqldump.Value{} // old scripts write '', which a strict server refuses
			return cmp.Or(seeds.session.SettleIDs(ctx, table), rest.add(row))
		}
		if len(rest.pending) == 0 {
			if isDone, err := t.insertStored(bulk, rows, row); isDone || err != nil {
				return err
			}
		}
		return rest.add(row)
	})
	if err != nil {
		return err
	}
	return rest.flush()
}

// translatedBatchSize keeps down the memory that the tree of a statement takes.
const translatedBatchSize = 64 << 10

// insertStored reports false if the row needs the translator.
func (t *sqliteTarget) insertStored(bulk *dialect.Bulk, rows *sqldump.Rows, row []sqldump.Value) (isDone bool, err error) {
	t.inserter.start(bulk.Head)
	for i, value := range row {
		if bulk.IsComputed(i) {
			continue
		}
		var given any
		switch value.Kind {
		case sqldump.Null:
		case sqldump.Expression:
			return false, nil
		case sqldump.Number:
			if n, err := strconv.ParseInt(value.Data, 10, 64); err == nil {
				given = n
			} else {
				given = value.Data
			}
		case sqldump.Bytes:
			given = []byte(value.Data)
		case sqldump.Text:
			if bulk.IsBinary(i) {
				given = []byte(value.Data)
			} else {
				given = rows.Decode(value.Data)
			}
		}
		stored, ok, err := bulk.Store(i, given)
		if !ok || err != nil {
			return false, err
		}
		t.inserter.add(stored)
	}
	return true, t.inserter.run()
}

// Unguard implements [dialect.Unguarder]. Unlike its pragma, the setting for
// foreign keys can be changed inside a transaction.
func (e *engine) Unguard() (restore func()) {
	c := e.tx.conn
	c.configure(sqlite3.SQLITE_DBCONFIG_DEFENSIVE, false)
	c.configure(sqlite3.SQLITE_DBCONFIG_ENABLE_FKEY, false)
	return func() {
		if c.leftBehind == nil {
			c.configure(sqlite3.SQLITE_DBCONFIG_DEFENSIVE, true)
			c.configure(sqlite3.SQLITE_DBCONFIG_ENABLE_FKEY, e.author == byPage)
		}
	}
}

func (c *sqliteConn) configure(option int32, on bool) {
	tls := libc.NewTLS()
	defer tls.Close()
	arguments := libc.NewVaList(libc.Bool32(on), uintptr(0))
	defer libc.Xfree(tls, arguments)
	sqlite3.Xsqlite3_db_config(tls, c.handle, option, arguments)
}
