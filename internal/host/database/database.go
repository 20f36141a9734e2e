// Package database connects pages to SQLite, PostgreSQL and MySQL.
//
// A [Config] comes from a file that a stranger may have written, and so does
// the SQL. Unless Config.Writable is set, nothing here changes a file or a
// server, and it is the database that refuses, never a reading of the SQL.
//
// [Open] returns one of three kinds of [DB]:
//
//   - A scratch is SQLite in memory, new or copied from a file. Pages may change
//     it freely. Its committed state is an image, an immutable copy of its bytes,
//     and a [Checkpoint] is an old image.
//   - An SQLite file is opened in place only if it is writable.
//   - A server is PostgreSQL or MySQL. Unless it is writable, updates are not
//     sent and give [ErrSkipped].
//
// On SQLite, SQL in a server's dialect goes through package dialect.
//
// A database is set up when a statement first needs it; if it is new or empty,
// package dump fills it from its seeds. A request has one [Tx] on each
// database. A dry one keeps nothing, and may start from a checkpoint.
//
// SQLite has one writer at a time. [Writers] is the one lock for all of a site's
// SQLite databases, and a [Turn] is a request's claim on it, taken at its first
// write and ended with the request.
package database

import (
	"context"
	"errors"
	"reflect"
	"time"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/source"
)

// A Driver is a kind of database.
type Driver string

// The drivers, each spelled as its SrvDbsys.
const (
	SQLite   Driver = "SQLITE"
	Postgres Driver = "POSTGRES"
	MySQL    Driver = "MYSQL"
)

// A Config says where a database is.
type Config struct {
	Driver Driver

	// Root is the project's folder.
	Root string

	// File is an SQLite file inside Root. With neither File nor DSN, an SQLite
	// database lives in memory.
	File string

	// DSN is a server's address, or the path of an SQLite file.
	DSN string

	// Trusted means that the user gave DSN, not the project. Only then may it
	// name local files and sockets or use the user's stored credentials.
	Trusted bool

	// Seeds fill a database that is new or empty.
	Seeds []project.Seed

	// Dialect is that of the pages' SQL, and Collation the default one of its server.
	Dialect   sqltext.Dialect
	Collation string

	// SiteEncoding returns that of text which is not UTF-8. Nil means Windows-1252.
	// Encoding is the configured one, if any, whose change calls for a new seeding.
	Encoding     *source.Encoding
	SiteEncoding func() source.Encoding

	// DeclaredEncoding returns the site's encoding if that is no guess, and else UTF-8. It may be nil.
	DeclaredEncoding func() source.Encoding

	// Notify, if not nil, gets lines for the user, from any goroutine.
	Notify func(line string)

	// Writable lets pages change the real file or server.
	Writable bool
}

// A DB hands out transactions. It is safe for concurrent use, and touches
// nothing until a transaction runs its first statement.
type DB interface {
	Begin(Access) Tx
	Close()
}

// Access says what a transaction may do.
type Access struct {
	// Turn is the request's place among the site's writers.
	Turn *Turn

	// Dry keeps nothing, whatever Config.Writable says.
	Dry bool

	// From, in a dry transaction, stands in for the current data.
	From Checkpoint

	// Now is the present for a server's dialect on SQLite. Zero is the machine's.
	Now time.Time
}

// A Tx is one request's transaction, for use by one goroutine. It ends with one
// call of Commit or Rollback.
type Tx interface {
	// Query passes each row to yield until that returns false, as it must by
	// the time it has maxRows. A value is nil, bool, int64, float64, string or
	// []byte. row is valid only during the call.
	Query(ctx context.Context, sql string, maxRows int, yield func(row []any) bool) (columns []string, err error)

	// Exec runs an update, or returns [ErrSkipped].
	Exec(ctx context.Context, sql string) error

	// Commit returns the data as they were before, if the transaction changed
	// a scratch database.
	Commit(ctx context.Context) (Checkpoint, error)

	Rollback()
}

// ErrSkipped means that an update was not sent, as the database may only be read.
var ErrSkipped = errors.New("update not sent")

// Open returns the database that cfg describes.
func Open(cfg Config) DB { return decodingDB{open(cfg), cfg.asText} }

func open(cfg Config) DB {
	switch {
	case cfg.Driver == Postgres:
		return newServer(cfg, postgresDialer)
	case cfg.Driver == MySQL:
		return newServer(cfg, mysqlDialer)
	case cfg.Writable && (cfg.File != "" || cfg.DSN != ""):
		return newSQLiteFile(cfg)
	default:
		return newScratch(cfg)
	}
}

func (cfg Config) notify(line string) {
	if cfg.Notify != nil {
		cfg.Notify(line)
	}
}

// Equal reports whether two configurations describe the same database with the same seeds.
func (cfg Config) Equal(other Config) bool {
	cfg.SiteEncoding, cfg.Notify, other.SiteEncoding, other.Notify = nil, nil, nil, nil
	cfg.DeclaredEncoding, other.DeclaredEncoding = nil, nil
	return reflect.DeepEqual(cfg, other)
}
