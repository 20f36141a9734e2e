// Package dump loads seeds into a database: the embedded one, or a server.
//
// A dump is written to rebuild a server, with its databases, accounts and
// settings. A seed may only fill its own database. So each statement that
// sqldump reads gets a verdict from the judge of its dialect:
//
//   - It is run, perhaps rewritten: the names of the dumped database are taken
//     out, and the syntax of old servers is brought up to date.
//   - It is ignored, if nothing is lost by that: USE, LOCK TABLES, OWNER TO.
//   - It is skipped, if it reaches beyond the database or the database cannot
//     carry it out. All that is skipped is told in one notice.
//
// A server is sent only statements of a kind that the judge knows, one at a
// time and in sqldump's normal form, so it reads the tokens that the judge has
// read. The bodies of routines are judged too.
//
// A [Target] is the database. It is given statements, and rows as values.
package dump

import (
	"context"
	"errors"
	"fmt"

	"github.com/heitml-tools/heitml/internal/lang/sqldump"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/source"
)

// A Target is a database that is being filled. Its errors may be a [*Fault], or
// an [*sqldump.Error] for one of the rows.
type Target interface {
	// Start announces a seed, and the dialect of the SQL that follows. Through
	// skip, the target tells of a part of a statement that it leaves out.
	Start(ctx context.Context, d sqltext.Dialect, format sqldump.Format, skip func(what string)) error

	// Exec runs one statement.
	Exec(ctx context.Context, sql string) error

	// Try is Exec for a statement after whose failure the loading goes on.
	Try(ctx context.Context, sql string) error

	// Insert adds all the rows. Only the last part of the table's name counts,
	// except on a PostgreSQL server.
	Insert(ctx context.Context, rows *sqldump.Rows) error

	// Finish follows the last seed.
	Finish(ctx context.Context) error

	// Usage returns the bytes that the database takes, and their limit or zero.
	Usage() (used, limit int64)
}

// A Fault is a database's refusal of a statement.
type Fault struct {
	Err    error
	Offset int // in the statement; zero if unknown
	// Unsupported means that the seed's own server would not have refused.
	Unsupported bool
}

func (f *Fault) Error() string { return f.Err.Error() }
func (f *Fault) Unwrap() error { return f.Err }

// Options describes the database, and where to tell of the loading.
type Options struct {
	// Dialect is that of a seed which shows none.
	Dialect sqltext.Dialect
	// Server is nil for the embedded database.
	Server *Server

	// SiteEncoding is that of text which neither is UTF-8 nor tells its own. Nil means Windows-1252.
	SiteEncoding func() source.Encoding
	// Notify, if not nil, gets lines for the user: progress, and what was skipped.
	Notify func(line string)
	// Advance, if not nil, is called whenever the loading gets ahead.
	Advance func()
}

// A Server is what lies round a database on a server.
type Server struct {
	// The rest is for MySQL, where a name can lead to another database.
	Database string
	// Neighbours has the other databases that the account can see, each with its
	// tables and routines, all in lower case.
	Neighbours map[string]map[string]bool
	// HasCollations0900 means that it knows the default collations of MySQL 8.
	HasCollations0900 bool
}

// Load runs the seeds in order. Its error names the seed, the line and the
// cause; the caller then has to undo what was done.
func Load(ctx context.Context, target Target, seeds []project.Seed, opts Options) error {
	if opts.Notify == nil {
		opts.Notify = func(string) {}
	}
	if opts.SiteEncoding == nil {
		opts.SiteEncoding = func() source.Encoding { return source.Windows1252 }
	}
	l := &loader{Options: opts, target: target, skipped: &skipList{}}
	for _, seed := range seeds {
		if err := l.load(ctx, seed); err != nil {
			return seedError(seed.Name, err)
		}
	}
	l.line = 0
	if err := target.Finish(ctx); err != nil {
		return seedError(l.name, err)
	}
	if notice := l.skipped.notice(); notice != "" {
		opts.Notify(notice)
	}
	return nil
}

func seedError(name string, err error) error {
	if placed, ok := errors.AsType[*sqldump.Error](err); ok {
		return fmt.Errorf("seed script %s:%d: %w", name, placed.Line, placed.Err)
	}
	return fmt.Errorf("seed script %w", source.NewFileError(name, err))
}
