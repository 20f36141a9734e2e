package interp

import "context"

// Databases opens the databases of one run.
type Databases interface {
	// Open returns the database that <dbdatabase> names; "" is the default
	// one. A run opens each name once, when it first needs it. That includes
	// reading SrvDbsys and quoting, so Open should put off connecting.
	Open(ctx context.Context, name string) (Database, error)
}

// A Database is one run's transaction on one database. The run calls its
// methods one at a time and ends with exactly one call of Commit, after a
// normal end, or Rollback.
type Database interface {
	// System is the value of SrvDbsys.
	System() string

	// Quote returns text as an SQL string literal, quotes included.
	Quote(ctx context.Context, text string) (string, error)

	// QuoteName returns name as a quoted SQL identifier. It is asked only for
	// field names that are not plain words, which a visitor may have chosen.
	QuoteName(name string) string

	// Query runs a <dbquery>. It passes each row to yield until that returns
	// false, and returns the column names, also when there are no rows. A
	// value is nil, bool, int64, float64, string or []byte; an int64 that does
	// not fit 32 bits reaches the page as a string. yield does not keep row
	// and runs no heitml, so queries never overlap.
	Query(ctx context.Context, s Statement, yield func(row []any) bool) (columns []string, err error)

	// Exec runs a <dbupdate>.
	Exec(ctx context.Context, s Statement) error

	Commit() error
	Rollback() error
}

// A Statement is the SQL that a tag built, without surrounding white space.
type Statement struct {
	SQL string
	At  Place

	// MaxRows is the most rows that a query will take, for a database that
	// cannot stop a result half-way. It is 0 for an update.
	MaxRows int
}

// Effects carries out what a page does to the world, or declines to.
type Effects interface {
	// Perform is called when the tag ends. Its output, which only shell has,
	// goes into the page unescaped. An error stops the run at the tag.
	Perform(ctx context.Context, e Effect) (output string, err error)
}

// An EffectKind is the name of the tag that asked for an [Effect].
type EffectKind string

// The kinds of effect. The last two occur only in a run without [Databases].
const (
	EffectMail      EffectKind = "mail"
	EffectShell     EffectKind = "shell"
	EffectWriteFile EffectKind = "writefile"
	EffectQuery     EffectKind = "dbquery"
	EffectUpdate    EffectKind = "dbupdate"
)

// An Effect is something a page asked to have done. Its strings are as the page
// gave them: checking addresses and file names is up to [Effects].
type Effect struct {
	Kind EffectKind
	At   Place

	// Text is the message, the command, the file's content or the SQL.
	Text string

	// Name is the file to write, or the database of a statement.
	Name string

	// The headers of a mail; those not given are empty.
	To, From, Cc, Bcc, Subject string
}

// Sessions stores sessions between runs. A session's state is opaque, is never
// changed once it has been handed over, and can be loaded by any page.
type Sessions interface {
	// NewID returns the id for a new session.
	NewID(ctx context.Context) (string, error)

	// Load returns what was last saved under id, which comes from the visitor,
	// or nil if there is no such session or it has expired.
	Load(ctx context.Context, id string) (state []byte, err error)

	// Save is called after the normal end of a run that opened a session,
	// once the databases have committed.
	Save(ctx context.Context, id string, state []byte) error
}
