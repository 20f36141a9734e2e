package database

// This file seeds a MySQL server, which commits at each CREATE. So a failure is
// undone by dropping all that the seeds have made.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/heitml-tools/heitml/internal/host/dump"
	"github.com/heitml-tools/heitml/internal/lang/sqldump"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/internal/lazy"
	"github.com/heitml-tools/heitml/internal/source"
)

const (
	// unfinishedMark is a table that exists only while seeds are loaded. If the
	// process dies, it tells the next one that the others are not complete.
	unfinishedMark = "heitml_seeding_unfinished"

	undoTime = time.Minute
	// batchSize stays below the smallest max_allowed_packet that servers come with.
	batchSize = 512 << 10
)

var errUnfinished = errors.New("an earlier loading of the seeds was cut off, so the tables are not complete; " +
	"drop them all to load the seeds again, or drop the table " + unfinishedMark + " to use them as they are")

// The queries for what a database holds, as a kind and a name.
const (
	listTables = `select if(table_type = 'VIEW', 'view', 'table'), table_name from information_schema.tables where table_schema = database()`
	listCode   = `select routine_type, routine_name from information_schema.routines where routine_schema = database()`
)

// seed loads the seeds if the database has no tables, and reports whether it had any.
func (c *mysqlConn) seed(ctx context.Context, job seedJob) (wasFilled bool, err error) {
	if name, err := c.texts(ctx, "select coalesce(database(), '')"); err != nil || name[0][0] == "" {
		return false, cmp.Or(err, errors.New("the DSN names no database for the seeds to fill; a USE in them does not count"))
	}
	// The lock ends with the connection. Another process may hold it for as long as its seeds take.
	for locked := false; !locked; job.advance() {
		answer, err := c.texts(ctx, "select coalesce(get_lock(concat('heitml seeds ', crc32(database())), 5), 1)")
		if err != nil {
			return false, err
		}
		locked = answer[0][0] == "1"
	}
	tables, err := c.texts(ctx, listTables)
	if slices.ContainsFunc(tables, func(table []string) bool { return table[1] == unfinishedMark }) {
		return true, errUnfinished
	}
	if err != nil || len(tables) > 0 {
		return true, err
	}
	codeBefore, err := c.texts(ctx, listCode)
	if err != nil {
		return false, err
	}
	if err = c.load(ctx, job); err == nil {
		return false, nil
	}
	// The connection may be broken, or hold locks.
	c.close()
	if undoErr := undoMySQL(ctx, job, codeBefore); undoErr != nil {
		return false, fmt.Errorf("%w; the tables made so far could not be dropped: %w", err, undoErr)
	}
	return false, err
}

func (c *mysqlConn) load(ctx context.Context, job seedJob) error {
	server, err := c.survey(ctx)
	if err != nil {
		return err
	}
	if err := c.exec(ctx, "create table "+unfinishedMark+" (n int primary key)"); err != nil {
		return err
	}
	if err := dump.Load(ctx, &mysqlTarget{conn: c}, job.Seeds, job.loadOptions(server, job.advance)); err != nil {
		return err
	}
	return c.exec(ctx, "drop table "+unfinishedMark) // which commits
}

func undoMySQL(ctx context.Context, job seedJob, codeBefore [][]string) error {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), undoTime)
	defer cancel()
	conn, err := job.connect(ctx)
	if err != nil {
		return err
	}
	defer conn.close()
	c, _ := conn.(*mysqlConn)
	made, err := c.texts(ctx, listCode+" union all "+listTables)
	if err != nil {
		return err
	}
	statements := []string{"set foreign_key_checks = 0"}
	for _, object := range made {
		isOld := slices.ContainsFunc(codeBefore, func(old []string) bool { return slices.Equal(old, object) })
		if !isOld && object[1] != unfinishedMark {
			statements = append(statements, "drop "+object[0]+" "+sqltext.MySQL.QuoteName(object[1]))
		}
	}
	for _, statement := range append(statements, "drop table if exists "+unfinishedMark) {
		if err := c.exec(ctx, statement); err != nil {
			return err
		}
	}
	return nil
}

// texts returns all rows of a query of our own.
func (c *mysqlConn) texts(ctx context.Context, query string) (all [][]string, err error) {
	rows, err := c.conn.QueryContext(ctx, query)
	if err != nil {
		return nil, c.outcome(ctx, err)
	}
	_, err = scanRows(rows, mysqlValue, func(row []any) bool {
		texts := make([]string, len(row))
		for i, value := range row {
			texts[i] = fmt.Sprint(value)
		}
		all = append(all, texts)
		return true
	})
	return all, c.outcome(ctx, err)
}

func (c *mysqlConn) survey(ctx context.Context) (*dump.Server, error) {
	// Statements arrive in UTF-8, whatever the DSN asks for.
	if err := c.exec(ctx, "set names utf8mb4"); err != nil {
		return nil, err
	}
	own, err := c.texts(ctx, "select database(), count(*) from information_schema.collations where collation_name = 'utf8mb4_0900_ai_ci'")
	if err != nil {
		return nil, err
	}
	server := &dump.Server{Database: own[0][0], HasCollations0900: own[0][1] != "0", Neighbours: map[string]map[string]bool{}}
	objects, err := c.texts(ctx, `select schema_name, '' from information_schema.schemata
		union all select table_schema, table_name from information_schema.tables`)
	for _, object := range objects {
		database := strings.ToLower(object[0])
		if object[0] == server.Database || database == "information_schema" {
			continue
		}
		if server.Neighbours[database] == nil {
			server.Neighbours[database] = map[string]bool{}
		}
		server.Neighbours[database][strings.ToLower(object[1])] = true
	}
	return server, err
}

// A mysqlTarget is a server's database as a [dump.Target].
type mysqlTarget struct{ conn *mysqlConn }

const keepEscapes = "set sql_mode = replace(@@sql_mode, 'NO_BACKSLASH_ESCAPES', '')"

func (t *mysqlTarget) Start(ctx context.Context, _ sqltext.Dialect, format sqldump.Format, _ func(string)) error {
	switch {
	case format.Program != "": // Today's dumps ask for this themselves. The old servers knew no other way.
		return t.conn.exec(ctx, "set sql_mode = 'NO_AUTO_VALUE_ON_ZERO', foreign_key_checks = 0")
	case strings.HasPrefix(format.ServerVersion, "3."), strings.HasPrefix(format.ServerVersion, "4."):
		return t.conn.exec(ctx, "set sql_mode = ''")
	}
	return t.conn.exec(ctx, keepEscapes)
}

var mysqlErrorLine = lazy.Regexp(`(?s)syntax.* at line (\d+)$`)

func (t *mysqlTarget) Exec(ctx context.Context, sql string) error {
	err := t.conn.exec(ctx, sql)
	if err == nil {
		if strings.HasPrefix(sql, "set ") {
			return t.conn.exec(ctx, keepEscapes)
		}
		return nil
	}
	fault := &dump.Fault{Err: err}
	if match := mysqlErrorLine().FindStringSubmatch(err.Error()); match != nil {
		line, _ := strconv.Atoi(match[1])
		for _, text := range strings.SplitAfter(sql, "\n")[:max(0, min(line-1, strings.Count(sql, "\n")))] {
			fault.Offset += len(text)
		}
	}
	return fault
}

func (t *mysqlTarget) Try(ctx context.Context, sql string) error { return t.Exec(ctx, sql) }

func (*mysqlTarget) Usage() (used, limit int64) { return 0, 0 }

func (*mysqlTarget) Finish(context.Context) error { return nil }

func (t *mysqlTarget) Insert(ctx context.Context, rows *sqldump.Rows) error {
	batch := rowBatch{dialect: sqltext.MySQL, rows: rows, limit: batchSize}
	batch.run = func(sql string) error { return t.insertBatch(ctx, sql) }
	batch.binaryColumns = func() ([]bool, error) { return t.binaryColumns(ctx, rows) }
	if err := eachRow(rows, batch.add); err != nil {
		return err
	}
	return batch.flush()
}

// insertBatch refuses what a dump's lenient mode allows: a "?" for a letter that the column cannot hold.
func (t *mysqlTarget) insertBatch(ctx context.Context, sql string) error {
	if err := t.conn.exec(ctx, sql); err != nil || source.IsASCII(sql) {
		return err
	}
	warnings, err := t.conn.texts(ctx, "show warnings")
	for _, warning := range warnings {
		if message := warning[2]; strings.HasPrefix(message, "Incorrect string value") {
			return errors.New(message + "; give the table, or the database, the character set utf8mb4")
		}
	}
	return err
}

func (t *mysqlTarget) binaryColumns(ctx context.Context, rows *sqldump.Rows) (isBinary []bool, err error) {
	columns := "*"
	if rows.Columns != nil {
		columns = quoteNames(sqltext.MySQL, rows.Columns, ", ")
	}
	table := sqltext.MySQL.QuoteName(rows.Table[len(rows.Table)-1])
	result, err := t.conn.conn.QueryContext(ctx, "select "+columns+" from "+table+" limit 0")
	if err != nil {
		return nil, t.conn.outcome(ctx, err)
	}
	defer result.Close()
	types, err := result.ColumnTypes()
	for _, column := range types {
		name := column.DatabaseTypeName()
		isBinary = append(isBinary, strings.HasSuffix(name, "BLOB") || strings.HasSuffix(name, "BINARY") || name == "BIT" || name == "GEOMETRY")
	}
	return isBinary, errors.Join(err, result.Err())
}

// rollBack reports whether some change stays, as those to a MyISAM table do.
func (c *mysqlConn) rollBack(ctx context.Context) (isIncomplete bool) {
	const notCompleteRollback = "1196"
	if c.exec(ctx, "rollback") != nil {
		return false
	}
	warnings, _ := c.texts(ctx, "show warnings")
	return slices.ContainsFunc(warnings, func(warning []string) bool { return warning[1] == notCompleteRollback })
}
