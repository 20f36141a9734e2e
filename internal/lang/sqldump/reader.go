package sqldump

// This file cuts a seed into statements.

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/internal/source"
)

// Options holds what a seed may not tell by itself.
type Options struct {
	// Dialect is that of a seed which shows none.
	Dialect sqltext.Dialect
	// Insist applies Dialect also to a script that shows another, but not to a dump.
	Insist bool
	// SiteEncoding returns the encoding of text that is neither UTF-8 nor
	// declared. It is called only for such text. Nil means Windows-1252.
	SiteEncoding func() source.Encoding
}

// An Error is a fault at a line of a seed.
type Error struct {
	Line int
	Err  error
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Err) }
func (e *Error) Unwrap() error { return e.Err }

// A Reader reads the statements of one seed.
type Reader struct {
	Format Format
	// Dialect is the one in which the seed is read.
	Dialect sqltext.Dialect

	window       window
	coding       coding
	delimiter    string
	otherEscapes bool // see [sqltext.Scanner]
	inVersioned  bool
	quotesNames  bool              // MySQL's ANSI_QUOTES
	savedModes   map[string]string // by the MySQL variable that holds an sql_mode
	sqlMode      string

	copying   *Rows // of a COPY whose data have not all been read
	midstream bool  // the last statement was a piece of a long INSERT
}

// NewReader opens a seed, which may be gzipped. The name is for the advice in an [*ArchiveError].
func NewReader(name string, r io.Reader, opts Options) (*Reader, error) {
	content, format, err := open(name, r)
	if err != nil {
		return nil, err
	}
	if format.ShowsDialect && (!opts.Insist || format.Program != "" && format.Dialect != sqltext.SQLite) {
		opts.Dialect = format.Dialect
	}
	return newReader(content, format, opts), nil
}

func newReader(content io.Reader, format Format, opts Options) *Reader {
	r := &Reader{Format: format, Dialect: opts.Dialect, window: window{from: content, line: 1}, delimiter: ";"}
	r.coding.site = opts.SiteEncoding
	r.coding.names = declaration{encoding: format.Encoding, known: format.TellsEncoding}
	r.coding.client = r.coding.names
	if r.coding.site == nil {
		r.coding.site = func() source.Encoding { return source.Windows1252 }
	}
	// A backslash was an escape in PostgreSQL long before pg_dump said so.
	r.otherEscapes = format.Program == "pg_dump" && strings.HasPrefix(format.ServerVersion, "7.")
	return r
}

// Next returns the next statement, or io.EOF. Any other error is an [*Error].
// The rows of the previous statement cannot be read afterwards.
func (r *Reader) Next() (*Statement, error) {
	if err := r.skipCopyData(); err != nil {
		return nil, err
	}
	for {
		r.prepareWindow()
		statement, err := r.cut()
		if errors.Is(err, errNeedMore) {
			err = r.window.grow()
		}
		if err == nil && statement != nil {
			return statement, r.follow(statement)
		}
		if err != nil {
			return nil, r.placed(err)
		}
	}
}

// Offset returns how many bytes of the unpacked seed have been read.
func (r *Reader) Offset() int { return r.window.offset }

func (r *Reader) placed(err error) error {
	if _, isPlaced := errors.AsType[*Error](err); isPlaced || errors.Is(err, io.EOF) {
		return err
	}
	return &Error{r.window.line, err}
}

func (r *Reader) hasEscapes() bool {
	return r.Dialect == sqltext.MySQL && !r.otherEscapes || r.Dialect == sqltext.Postgres && r.otherEscapes
}

func (r *Reader) prepareWindow() {
	w := &r.window
	r.coding.hasLegacy = w.hasLegacy
	if !r.hasEscapes() || !w.hasLegacy || w.protected == len(w.text) {
		return
	}
	rest := w.text[w.protected:]
	protected, done := r.coding.protect(rest)
	if len(protected) != len(rest) {
		w.text = w.text[:w.protected] + protected
	}
	w.protected += done
}

var errNeedMore = errors.New("the window ends before the statement")

// cut takes a statement from the window. It returns nil for an empty one.
func (r *Reader) cut() (*Statement, error) {
	w := &r.window
	s := r.scanner(w.text)
	first := s.Next()
	switch {
	case first.End()+len(r.delimiter) >= len(w.text) && !w.atEnd:
		return nil, errNeedMore
	case first.Kind == sqltext.End && first.Unclosed && r.Dialect != sqltext.SQLite:
		w.take(max(0, strings.Index(w.text, "/*")))
		return nil, errors.New("a comment is not closed")
	case first.Kind == sqltext.End:
		return nil, io.EOF
	}
	w.take(first.Start)
	r.inVersioned = s.InVersioned
	statement := &Statement{Line: w.line, Offset: w.offset, Verb: verbOf(first), reader: r, coding: r.coding}
	if strings.HasPrefix(w.text, "--") { // a comment to the mysql client, though no blank follows
		_, err := w.takeLine()
		return nil, err
	}
	if r.isCommand(first) {
		return r.cutCommand(statement)
	}
	end, err := r.findEnd(statement.Verb)
	if err != nil {
		return nil, err
	}
	statement.scanner = r.scanner(w.text[:end.statement])
	statement.isPiece, statement.hasOnlyRows = r.midstream || end.head != "", end.hasOnlyRows
	r.midstream = end.head != ""
	w.take(end.next)
	r.inVersioned = end.inVersioned
	if r.midstream {
		w.insert(end.head)
	}
	if end.statement == 0 {
		return nil, nil
	}
	return statement, nil
}

func (r *Reader) scanner(text string) sqltext.Scanner {
	return sqltext.Scanner{Dialect: r.Dialect, Text: text, OtherEscapes: r.otherEscapes, InVersioned: r.inVersioned}
}

func verbOf(first sqltext.Token) string {
	switch {
	case first.Text == "INSERT": // the most common by far
		return "insert"
	case first.Kind == sqltext.Word:
		return strings.ToLower(first.Text)
	}
	return ""
}

// isCommand tells whether the window starts with a line for the database's client.
func (r *Reader) isCommand(first sqltext.Token) bool {
	if r.Dialect == sqltext.SQLite {
		return first.Is(".")
	}
	if isMessage(r.window.text) {
		return true
	}
	isWord := first.Is("delimiter") || first.Is("source") || first.Is("use") || first.Is("connect")
	return first.Is(`\`) || r.Dialect == sqltext.MySQL && isWord && r.endsItsLine(first)
}

// isMessage tells a line that mysqldump has written to stderr, and a careless redirection into the dump.
func isMessage(text string) bool {
	return strings.HasPrefix(text, "mysqldump: ") || strings.HasPrefix(text, "Warning: Using a password") || strings.HasPrefix(text, passwordPrompt)
}

const passwordPrompt = "Enter password: "

// endsItsLine is false for "use shop; create table …", whose rest must not be lost.
func (r *Reader) endsItsLine(first sqltext.Token) bool {
	line := r.window.text
	if end := indexLineEnd(line); end >= 0 {
		line = line[:end]
	}
	return first.Is("delimiter") || !strings.Contains(line, r.delimiter)
}

func (r *Reader) cutCommand(statement *Statement) (*Statement, error) {
	line, err := r.window.takeLine()
	if err != nil {
		return nil, err
	}
	words := strings.Fields(line)
	statement.Verb, statement.IsCommand, statement.scanner = strings.ToLower(words[0]), true, r.scanner(line)
	if statement.Verb != "delimiter" {
		return statement, nil
	}
	if len(words) < 2 || strings.Trim(words[1], `'"`) == "" {
		return nil, &Error{statement.Line, errors.New("DELIMITER needs the text that is to end statements")}
	}
	r.delimiter = strings.Trim(words[1], `'"`)
	return nil, nil
}
