package database

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"sync"
	"time"

	"modernc.org/libc"
	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"

	"github.com/heitml-tools/heitml/internal/host/dialect"
	"github.com/heitml-tools/heitml/internal/lazy"
)

const (
	// maxScratchBytes bounds a database that is held in memory.
	maxScratchBytes = 512 << 20
	// maxValueBytes bounds one string, blob or row.
	maxValueBytes = 128 << 20
	// maxHeapBytes bounds all that SQLite allocates in this process, such as
	// the rows of an endless query that it has to sort.
	maxHeapBytes = 1536 << 20
)

// An author is whoever wrote the SQL that a connection is running.
type author int

const (
	byHost author = iota
	bySeed
	byPage
)

// An sqliteConn is a connection on which SQL can reach no other file.
type sqliteConn struct {
	db     *sql.DB
	conn   *sql.Conn
	handle uintptr // SQLite's own
	author author

	// arena, if not nil, holds the database; isShared means that others read it too.
	arena    *arena
	isShared bool

	// refusal says why the authorizer, or a function of ours, turned the last statement down.
	refusal error

	// serving, if not nil, is the session whose routines the SQL calls.
	serving *dialect.Session

	// leftBehind, if not nil, tells when a statement that would not stop has ended.
	leftBehind <-chan struct{}
}

// The methods of the driver's connection that database/sql does not offer.
type rawSQLite interface {
	sqlite.AuthorizerRegisterer
	Serialize() ([]byte, error)
	Deserialize([]byte) error
}

// countMemory must precede the first connection, or SQLite ignores its heap limit.
var countMemory = sync.OnceFunc(func() {
	tls := libc.NewTLS()
	defer tls.Close()
	on := libc.NewVaList(int32(1))
	defer libc.Xfree(tls, on)
	sqlite3.Xsqlite3_config(tls, sqlite3.SQLITE_CONFIG_MEMSTATUS, on)
})

// openSQLite opens the file that uri names. Temporary tables stay in memory.
func openSQLite(uri string) (*sqliteConn, error) {
	countMemory()
	if err := registerDialects(); err != nil {
		return nil, err
	}
	connector, err := sqlite.NewConnector(uri + "&_defensive=1&_pragma=temp_store(memory)&_pragma=busy_timeout(10000)")
	if err != nil {
		return nil, err
	}
	c := &sqliteConn{db: sql.OpenDB(connector)}
	if c.conn, err = c.db.Conn(context.Background()); err != nil {
		_ = c.db.Close()
		return nil, c.explain(err)
	}
	_, err = sqlite.Limit(c.conn, sqlite3.SQLITE_LIMIT_LENGTH, maxValueBytes)
	err = errors.Join(err,
		c.raw(func(r rawSQLite) error { return r.RegisterAuthorizer(c.authorize) }),
		c.raw(c.findHandle),
		c.control(fmt.Sprintf("pragma hard_heap_limit=%d", maxHeapBytes)))
	if err != nil {
		c.close()
		return nil, err
	}
	return c, nil
}

// openInMemory opens a private copy of data, a database's bytes.
func openInMemory(data []byte) (*sqliteConn, error) {
	c, err := openSQLite("file::memory:?mode=memory")
	if err != nil {
		return nil, err
	}
	if err := c.load(data); err != nil {
		c.close()
		return nil, err
	}
	return c, nil
}

func (c *sqliteConn) load(data []byte) error {
	if len(data) > 0 {
		if err := c.raw(func(r rawSQLite) error { return r.Deserialize(data) }); err != nil {
			return c.explain(err)
		}
	}
	var pageSize int
	if err := c.conn.QueryRowContext(context.Background(), "pragma page_size").Scan(&pageSize); err != nil {
		return c.explain(err)
	}
	return c.control(fmt.Sprintf("pragma max_page_count=%d", maxScratchBytes/pageSize))
}

// bytes returns the database as a file would hold it.
func (c *sqliteConn) bytes() (data []byte, err error) {
	c.author = byHost
	var pages int
	if err := c.conn.QueryRowContext(context.Background(), "pragma page_count").Scan(&pages); err != nil || pages == 0 {
		return nil, c.explain(err)
	}
	err = c.raw(func(r rawSQLite) error {
		data, err = r.Serialize()
		return err
	})
	return data, c.explain(err)
}

func (c *sqliteConn) raw(use func(rawSQLite) error) error {
	return c.conn.Raw(func(driverConn any) error {
		r, ok := driverConn.(rawSQLite)
		if !ok {
			return errors.New("the SQLite driver cannot restrict its connections")
		}
		return use(r)
	})
}

// close rolls back an open transaction.
func (c *sqliteConn) close() {
	closeNow := func() {
		served.CompareAndDelete(c.handle, c)
		c.author = byHost
		_ = c.conn.Close()
		_ = c.db.Close()
	}
	if c.leftBehind == nil {
		closeNow()
		return
	}
	go func() {
		<-c.leftBehind
		closeNow()
	}()
}

// control runs a quick statement of our own.
func (c *sqliteConn) control(statement string) error {
	return c.exec(context.Background(), byHost, statement)
}

func (c *sqliteConn) exec(ctx context.Context, by author, statement string) error {
	c.author, c.refusal = by, nil
	return c.run(ctx, func() error {
		_, err := c.conn.ExecContext(ctx, statement)
		return c.explain(err)
	})
}

func (c *sqliteConn) query(ctx context.Context, statement string, yield func([]any) bool) ([]string, error) {
	return c.queryAs(ctx, byPage, statement, yield)
}

func (c *sqliteConn) queryAs(ctx context.Context, by author, statement string, yield func([]any) bool) ([]string, error) {
	c.author, c.refusal = by, nil
	yield, revoke := revocable(yield)
	defer revoke()
	var columns []string
	err := c.run(ctx, func() error {
		rows, err := c.conn.QueryContext(ctx, statement)
		if err == nil {
			columns, err = scanRows(rows, sqliteValue, yield)
		}
		return c.explain(err)
	})
	if err != nil {
		return nil, err
	}
	return columns, nil
}

func sqliteValue(value any, columnType string) any {
	switch v := value.(type) {
	case time.Time:
		return timeText(v, columnType == "DATE")
	case int64:
		if (columnType == "BOOLEAN" || columnType == "BOOL") && (v == 0 || v == 1) {
			return v == 1
		}
		// SQLite stores 2.00 as 2, but a price column should hold one type.
		if scaledDecimal().MatchString(columnType) {
			return decimal(fmt.Sprintf("%d.0", v))
		}
	}
	return value
}

var scaledDecimal = lazy.Regexp(`^(DECIMAL|NUMERIC) *\( *\d+ *, *[1-9]`)

// errWantsToWrite is SQLite's answer to a write while it is only reading.
var errWantsToWrite = errors.New("the database is read-only")

// The driver frames SQLite's message as "SQL logic error: message (1)".
var sqliteFrame = lazy.Regexp(`^(SQL logic error|constraint failed): | \(\d+\)( \(SQLITE_BUSY\))?$`)

func (c *sqliteConn) explain(err error) error {
	failure, ok := errors.AsType[*sqlite.Error](err)
	if !ok {
		return err
	}
	return c.explainCode(failure.Code(), sqliteFrame().ReplaceAllString(failure.Error(), ""))
}

func (c *sqliteConn) explainCode(code int, message string) error {
	if c.refusal != nil {
		return c.refusal
	}
	switch code {
	case sqlite3.SQLITE_READONLY:
		return errWantsToWrite
	case sqlite3.SQLITE_FULL:
		message += fmt.Sprintf("; the limit for a database in memory is %d MiB", maxScratchBytes>>20)
	case sqlite3.SQLITE_TOOBIG:
		message += fmt.Sprintf("; the limit for a value is %d MiB", maxValueBytes>>20)
	case sqlite3.SQLITE_NOMEM:
		message += fmt.Sprintf("; the limit for SQLite is %d MiB", maxHeapBytes>>20)
	}
	return errors.New(message)
}
