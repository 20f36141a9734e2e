package database

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"
)

// hangUpTime bounds the wait for a server to stop a statement or say goodbye.
const hangUpTime = time.Second

// errNotAQuery is the answer to a dbquery that would do more than read.
var errNotAQuery = errors.New("only a SELECT can be sent to a server without -allow db-write, or while the preview follows an edit")

// A purpose is what a connection is opened for.
type purpose int

const (
	forReading purpose = iota
	forWriting
)

// A dialer connects to one server.
type dialer struct {
	// dial returns a connection with a transaction begun.
	dial     func(context.Context, purpose) (serverConn, error)
	password string
}

type serverConn interface {
	// chooseCoding prepares the connection for a page's text.
	chooseCoding(ctx context.Context) (coding, error)
	query(ctx context.Context, sql string, maxRows int, yield func([]any) bool) ([]string, error)
	exec(ctx context.Context, sql string) error
	// seed loads the seeds if the database has no tables. After a failure it has none.
	seed(ctx context.Context, job seedJob) (wasFilled bool, err error)
	// rollBack, before close, reports whether some change cannot be undone.
	rollBack(ctx context.Context) (isIncomplete bool)
	close()
}

// A server is a PostgreSQL or MySQL database. Each request has a connection of
// its own, so no setting, lock or temporary table outlives it.
type server struct {
	dialer
	badDSN   error
	writable bool
	notify   func(line string)
	setup    setup
}

func newServer(cfg Config, newDialer func(Config) (dialer, error)) *server {
	s := &server{writable: cfg.Writable, notify: cfg.notify}
	s.dialer, s.badDSN = newDialer(cfg)
	s.setup.prepare = func(ctx context.Context, advance func()) error { return s.seed(ctx, cfg, advance) }
	return s
}

func (s *server) Begin(access Access) Tx {
	// A dry run cannot write and roll back: sequences, and MySQL's DDL and
	// MyISAM tables, take no part in a transaction.
	if access.Dry || !s.writable {
		return skipUpdates{&serverTx{server: s, purpose: forReading}}
	}
	return &serverTx{server: s, purpose: forWriting}
}

func (s *server) Close() { s.setup.stop() }

func (s *server) connect(ctx context.Context, p purpose) (serverConn, error) {
	if s.badDSN != nil {
		return nil, s.badDSN
	}
	c, err := s.dial(ctx, p)
	if err != nil {
		return nil, fmt.Errorf("cannot connect to the database: %w", err)
	}
	return c, nil
}

// A seedJob is what a connection needs to load the seeds.
type seedJob struct {
	Config
	advance func()
	connect func(context.Context) (serverConn, error)
}

// seed fills the database if it has no tables.
func (s *server) seed(ctx context.Context, cfg Config, advance func()) error {
	if len(cfg.Seeds) == 0 {
		return nil
	}
	job := seedJob{cfg, advance, func(ctx context.Context) (serverConn, error) { return s.connect(ctx, forWriting) }}
	c, err := job.connect(ctx)
	if err != nil {
		return err
	}
	defer c.close()
	wasFilled, err := c.seed(ctx, job)
	if wasFilled && err == nil {
		s.notify("the seeds are not loaded, as the server's database has tables already")
	}
	return err
}

// redact takes the password out of an error, whichever layer put it there.
func (s *server) redact(err error) error {
	if err == nil || s.password == "" || !strings.Contains(err.Error(), s.password) {
		return err
	}
	return errors.New(strings.ReplaceAll(err.Error(), s.password, "***"))
}

type serverTx struct {
	server  *server
	purpose purpose
	conn    serverConn // nil before the first statement
}

func (t *serverTx) connect(ctx context.Context) (err error) {
	if t.conn != nil {
		return nil
	}
	if t.server.writable {
		if err := t.server.setup.wait(ctx); err != nil {
			return err
		}
	}
	if t.conn, err = t.server.connect(ctx, t.purpose); err == nil {
		t.conn, err = withCoding(ctx, t.conn)
	}
	return err
}

func (t *serverTx) Query(ctx context.Context, sql string, maxRows int, yield func([]any) bool) (columns []string, err error) {
	if err = t.connect(ctx); err == nil {
		columns, err = t.conn.query(ctx, sql, maxRows, yield)
	}
	return columns, t.server.redact(err)
}

func (t *serverTx) Exec(ctx context.Context, sql string) (err error) {
	if err = t.connect(ctx); err == nil {
		err = t.conn.exec(ctx, sql)
	}
	return t.server.redact(err)
}

func (t *serverTx) Commit(ctx context.Context) (Checkpoint, error) {
	defer t.hangUp()
	if t.conn == nil || t.purpose == forReading {
		return Checkpoint{}, nil
	}
	return Checkpoint{}, t.Exec(ctx, "commit")
}

func (t *serverTx) Rollback() {
	defer t.hangUp()
	if t.conn == nil || t.purpose == forReading {
		return
	}
	ctx, cancel := context.WithTimeout(context.Background(), hangUpTime)
	defer cancel()
	if t.conn.rollBack(ctx) {
		t.server.notify("the page failed, but some of its changes stay: the server cannot roll back those to MyISAM tables")
	}
}

// hangUp ends the connection, upon which the server rolls back.
func (t *serverTx) hangUp() {
	if t.conn != nil {
		t.conn.close()
		t.conn = nil
	}
}
