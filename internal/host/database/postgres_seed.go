package database

// This file seeds a PostgreSQL server, in one transaction.

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"io"
	"strconv"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/heitml-tools/heitml/internal/host/dump"
	"github.com/heitml-tools/heitml/internal/lang/sqldump"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/internal/lazy"
)

// seed loads the seeds if the database has no tables, and reports whether it had any.
func (c *postgresConn) seed(ctx context.Context, job seedJob) (wasFilled bool, err error) {
	// The lock keeps a second process waiting. Statements arrive in sqldump's normal form.
	const prepare = `select pg_advisory_xact_lock(hashtext('heitml seeds'));
		set client_encoding = 'UTF8'; set standard_conforming_strings = on;
		select 1 from pg_tables where schemaname not in ('pg_catalog', 'information_schema') limit 1`
	results, err := c.conn.Exec(ctx, prepare).ReadAll()
	if err != nil || len(results[len(results)-1].Rows) > 0 {
		return true, postgresError(err)
	}
	if err := dump.Load(ctx, &postgresTarget{conn: c}, job.Seeds, job.loadOptions(&dump.Server{}, job.advance)); err != nil {
		return false, err
	}
	return false, c.exec(ctx, "commit")
}

func (*postgresConn) rollBack(context.Context) (isIncomplete bool) { return false }

// A postgresTarget is a server's database as a [dump.Target].
type postgresTarget struct {
	conn      *postgresConn
	afterDump bool
}

func (t *postgresTarget) Start(ctx context.Context, _ sqltext.Dialect, format sqldump.Format, _ func(string)) error {
	defer func() { t.afterDump = format.Program != "" }()
	if t.afterDump { // which has emptied it
		return t.conn.exec(ctx, "reset search_path")
	}
	return nil
}

// Exec uses the extended protocol, in which the server refuses a second statement.
func (t *postgresTarget) Exec(ctx context.Context, sql string) error {
	_, err := t.conn.conn.ExecParams(ctx, sql, nil, nil, nil, nil).Close()
	if failure, ok := errors.AsType[*pgconn.PgError](err); ok && failure.Position > 0 {
		characters := []rune(sql)
		before := characters[:min(int(failure.Position)-1, len(characters))]
		return &dump.Fault{Err: postgresError(err), Offset: len(string(before))}
	}
	return postgresError(err)
}

func (t *postgresTarget) Try(ctx context.Context, sql string) error {
	if err := t.conn.exec(ctx, "savepoint seed_try"); err != nil {
		return err
	}
	if err := t.Exec(ctx, sql); err != nil {
		return cmp.Or(t.conn.exec(ctx, "rollback to seed_try; release seed_try"), err)
	}
	return t.conn.exec(ctx, "release seed_try")
}

func (*postgresTarget) Finish(context.Context) error { return nil }

func (*postgresTarget) Usage() (used, limit int64) { return 0, 0 }

var (
	copyErrorRow = lazy.Regexp(`COPY [^\n]*?, \pL+ (\d+)`)
	copyEscaper  = strings.NewReplacer(`\`, `\\`, "\n", `\n`, "\r", `\r`, "\t", `\t`)
)

// Insert sends the rows of a COPY as one.
func (t *postgresTarget) Insert(ctx context.Context, rows *sqldump.Rows) error {
	data, sink := io.Pipe()
	firstLine, written := 0, make(chan error)
	go func() {
		out := bufio.NewWriter(sink)
		err := eachRow(rows, func(row []sqldump.Value) error {
			if firstLine == 0 {
				firstLine = rows.Line()
			}
			return writeCopyRow(out, rows, row)
		})
		err = cmp.Or(err, out.Flush())
		sink.CloseWithError(err)
		written <- err
	}()
	_, err := t.conn.conn.CopyFrom(ctx, data, "copy "+quoteNames(sqltext.Postgres, rows.Table, ".")+columnList(sqltext.Postgres, rows.Columns)+" from stdin")
	_ = data.Close()
	if readErr := <-written; readErr != nil && !errors.Is(readErr, io.ErrClosedPipe) {
		return readErr
	}
	if failure, ok := errors.AsType[*pgconn.PgError](err); ok {
		if match := copyErrorRow().FindStringSubmatch(failure.Where); match != nil {
			row, _ := strconv.Atoi(match[1])
			return &sqldump.Error{Line: firstLine + row - 1, Err: postgresError(err)}
		}
	}
	return postgresError(err)
}

func writeCopyRow(out *bufio.Writer, rows *sqldump.Rows, row []sqldump.Value) error {
	for i, value := range row {
		if i > 0 {
			_ = out.WriteByte('\t') // an error lasts until the last write
		}
		if value.Kind == sqldump.Null {
			_, _ = out.WriteString(`\N`)
		} else {
			_, _ = copyEscaper.WriteString(out, rows.Decode(value.Data))
		}
	}
	return out.WriteByte('\n')
}
