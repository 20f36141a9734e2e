package database

// This file lets the embedded database speak a server's dialect.

import (
	"context"
	"database/sql/driver"
	"errors"
	"reflect"
	"sync"
	"time"

	"modernc.org/libc"
	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"

	"github.com/heitml-tools/heitml/internal/host/dialect"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// DriverOf returns the driver whose SQL is of the given dialect.
func DriverOf(d sqltext.Dialect) Driver {
	return [...]Driver{sqltext.SQLite: SQLite, sqltext.MySQL: MySQL, sqltext.Postgres: Postgres}[d]
}

func (cfg Config) settings(now time.Time) dialect.Settings {
	return dialect.Settings{Dialect: cfg.Dialect, Collation: cfg.Collation, Now: now, Decode: cfg.asText}
}

// speaking returns tx as one that takes the configured dialect.
func (cfg Config) speaking(tx *sqliteTx, access Access) Tx {
	if cfg.Dialect == sqltext.SQLite {
		return tx
	}
	t := &dialectTx{sqliteTx: tx}
	t.session = dialect.NewSession(cfg.settings(access.Now), &engine{tx: tx, session: &t.session, author: byPage})
	return t
}

type dialectTx struct {
	*sqliteTx
	session *dialect.Session
}

func (t *dialectTx) Query(ctx context.Context, sql string, _ int, yield func([]any) bool) ([]string, error) {
	return t.session.Query(ctx, sql, func(row []any) bool {
		for i, value := range row {
			if exact, ok := value.(dialect.Exact); ok {
				row[i] = decimal(string(exact))
			}
		}
		return yield(row)
	})
}

func (t *dialectTx) Exec(ctx context.Context, sql string) error { return t.session.Exec(ctx, sql) }

// session returns one for a seed, which writes to c from the start.
func (c *sqliteConn) session(settings dialect.Settings) (s *dialect.Session) {
	settings.Seeding = true
	s = dialect.NewSession(settings, &engine{tx: &sqliteTx{conn: c, writing: true}, session: &s, author: bySeed})
	c.serve(s)
	return s
}

// An engine is a transaction as a [dialect.Engine].
type engine struct {
	tx      *sqliteTx
	session **dialect.Session // which is made after its engine
	author  author
}

func (e *engine) Query(ctx context.Context, sql string, yield func([]any) bool) error {
	return e.run(ctx, e.author, sql, yield)
}

func (e *engine) Control(ctx context.Context, sql string, yield func([]any) bool) error {
	return e.run(ctx, byHost, sql, yield)
}

func (e *engine) Write(ctx context.Context) error {
	if err := e.tx.connect(ctx); err != nil {
		return err
	}
	return e.tx.startWriting(ctx)
}

func (e *engine) run(ctx context.Context, by author, sql string, yield func([]any) bool) error {
	if err := e.tx.connect(ctx); err != nil {
		return err
	}
	c := e.tx.conn
	c.serve(*e.session)
	if yield == nil {
		return c.exec(ctx, by, sql)
	}
	_, err := c.queryAs(ctx, by, sql, yield)
	return err
}

// served maps SQLite's handles to the connections that have a session, since the
// driver has one set of SQL functions for the whole process.
var served sync.Map

// serve makes the SQL functions on c call s.
func (c *sqliteConn) serve(s *dialect.Session) {
	if c.serving != s {
		c.serving = s
		served.Store(c.handle, c)
	}
}

// callerOf returns the connection on which a function is called. The driver does not export what tells it.
func callerOf(call *sqlite.FunctionContext) (*sqliteConn, error) {
	fields := reflect.ValueOf(call).Elem()
	tls, context := (*libc.TLS)(fields.Field(0).UnsafePointer()), uintptr(fields.Field(1).Uint())
	found, _ := served.Load(sqlite3.Xsqlite3_context_db_handle(tls, context))
	if c, ok := found.(*sqliteConn); ok {
		return c, nil
	}
	return nil, errors.New("the database was made for a server's dialect: set dialect in heitml.toml")
}

// failWith keeps the error itself, as SQLite passes on only its text.
func (c *sqliteConn) failWith(err error) error {
	if err != nil {
		c.refusal = err
	}
	return err
}

func anyValues(values []driver.Value) []any {
	converted := make([]any, len(values))
	for i, value := range values {
		converted[i] = value
	}
	return converted
}

func callRoutine(call *sqlite.FunctionContext, args []driver.Value) (driver.Value, error) {
	c, err := callerOf(call)
	if err != nil {
		return nil, err
	}
	result, err := c.serving.Call(anyValues(args))
	return result, c.failWith(err)
}

type aggregate struct {
	conn *sqliteConn
	*dialect.Aggregate
}

func startAggregate(call sqlite.FunctionContext) (sqlite.AggregateFunction, error) {
	c, err := callerOf(&call)
	if err != nil {
		return nil, err
	}
	return aggregate{c, c.serving.Aggregate()}, nil
}

func (a aggregate) Step(_ *sqlite.FunctionContext, args []driver.Value) error {
	return a.conn.failWith(a.Aggregate.Step(anyValues(args)))
}

func (a aggregate) WindowValue(*sqlite.FunctionContext) (driver.Value, error) { return a.Result(), nil }

func (aggregate) WindowInverse(*sqlite.FunctionContext, []driver.Value) error {
	return errors.ErrUnsupported
}

func (aggregate) Final(*sqlite.FunctionContext) {}

// registerDialects must precede the first connection.
var registerDialects = sync.OnceValue(func() error {
	err := errors.Join(
		sqlite.RegisterDeterministicScalarFunction(dialect.ScalarFunction, -1, callRoutine),
		sqlite.RegisterScalarFunction(dialect.VolatileFunction, -1, callRoutine),
		sqlite.RegisterFunction(dialect.AggregateFunction, &sqlite.FunctionImpl{NArgs: -1, MakeAggregate: startAggregate}))
	for name, compare := range dialect.Collations() {
		err = errors.Join(err, sqlite.RegisterCollationUtf8(name, compare))
	}
	return err
})
