package dialect

import (
	"context"
	"errors"
	"strings"
	"time"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// An Engine is a connection to SQLite that has [Collations], and whose SQL
// functions call the session back. yield may be nil.
type Engine interface {
	// Query runs SQL with the rights of a page.
	Query(ctx context.Context, sql string, yield func(row []any) bool) error
	// Control runs SQL of our own, which may also be a pragma.
	Control(ctx context.Context, sql string, yield func(row []any) bool) error
	// Write comes before the first change. The data may be newer after it.
	Write(ctx context.Context) error
}

// Settings describe the server that a session stands for.
type Settings struct {
	Dialect sqltext.Dialect
	// Collation is MySQL's default collation or PostgreSQL's locale. Empty is the server's own default.
	Collation string
	// Now is the present, and gives the time zone. Zero is the machine's.
	Now time.Time
	// Decode, if set, makes UTF-8 of stored text that is not.
	Decode func(string) string
	// Seeding passes over the settings with which a dump prepares its server.
	Seeding bool
}

// An Exact is the text of a decimal number in a row.
type Exact string

// A Session stands for one connection to a server. It is for one goroutine at a time.
type Session struct {
	// Skip, if set, is told of each part of a seed's definitions that is left out.
	Skip func(what string)

	settings Settings
	engine   Engine
	writing  bool

	// What has been read from the database; nil before that.
	tables    map[string]*table
	sequences map[string]*sequence
	server    *serverVersion

	seeded seedState

	modes     modes
	variables map[string]operand
	lastID    int64            // LAST_INSERT_ID(), or lastval()
	current   map[string]int64 // currval(), by sequence
	foundRows int64

	types    map[string]Type // by their spelling
	patterns map[string]matcher
}

// NewSession touches nothing until the first statement.
func NewSession(settings Settings, engine Engine) *Session {
	if settings.Now.IsZero() {
		settings.Now = time.Now()
	}
	settings.Collation = strings.ToLower(settings.Collation)
	return &Session{settings: settings, engine: engine}
}

func (s *Session) isMySQL() bool { return s.settings.Dialect == sqltext.MySQL }

// Query runs one statement, and passes each row to yield until that returns
// false. A value is nil, bool, int64, float64, [Exact], string or []byte.
func (s *Session) Query(ctx context.Context, sql string, yield func(row []any) bool) (columns []string, err error) {
	defer catch(&err)
	return s.run(ctx, s.parser(ctx, sql), true, yield), nil
}

// Exec runs statements for their effect. As on the server, a page can send MySQL only one at a time.
func (s *Session) Exec(ctx context.Context, sql string) (err error) {
	defer catch(&err)
	p := s.parser(ctx, sql)
	for p.token.Kind != sqltext.End || p.token.Unclosed {
		if !p.accept(";") {
			s.run(ctx, p, s.isMySQL() && !s.settings.Seeding, nil)
			p.scanner.OtherEscapes = s.modes.otherEscapes
		}
	}
	return nil
}

// Check translates the queries and changes in sql and has SQLite prepare them,
// but runs nothing. It stops at the first statement of another kind. It
// returns an [Error], unless the engine itself fails.
func (s *Session) Check(ctx context.Context, sql string) (err error) {
	defer catch(&err)
	p := s.parser(ctx, sql)
	for p.atQueryOrChange() {
		t := s.translator(ctx, p)
		var translated string
		if p.atChange() {
			translated = t.change(p.change()).sql
		} else {
			translated = t.query(p.query(), nil).sql
		}
		p.endStatement(s.isMySQL())
		s.query(ctx, "explain "+translated, func([]any) bool { return false })
	}
	return nil
}

func (s *Session) parser(ctx context.Context, sql string) *parser {
	s.readServer(ctx)
	return newParser(sqltext.Scanner{Dialect: s.settings.Dialect, Text: sql, OtherEscapes: s.modes.otherEscapes})
}

func (p *parser) atChange() bool {
	return p.at("insert", "update", "delete") || p.isMySQL() && p.at("replace")
}

func (p *parser) atQueryOrChange() bool { return p.atChange() || p.at("select", "with", "(") }

// endStatement takes the semicolons, after which nothing may come if the statement is to be the only one.
func (p *parser) endStatement(only bool) {
	if !p.atEnd() || p.token.Unclosed {
		p.unexpected()
	}
	for p.at(";") {
		p.next()
	}
	if only && p.token.Kind != sqltext.End {
		p.invalid(p.token, "syntax error: only one statement can be sent at a time")
	}
}

// run carries out the next statement and returns the names of its columns.
func (s *Session) run(ctx context.Context, p *parser, only bool, yield func([]any) bool) []string {
	switch {
	case p.atChange():
		c := p.change()
		p.endStatement(only)
		return s.runChange(ctx, s.translator(ctx, p), c, yield)
	case p.atQueryOrChange():
		q := p.query()
		p.endStatement(only)
		return s.runQuery(ctx, s.translator(ctx, p), q, yield)
	case p.at("create", "alter", "drop", "truncate", "rename", "comment"):
		s.write(ctx)
		defer func() { s.tables = nil }()
		s.define(ctx, p)
	default:
		s.command(ctx, p)
	}
	p.endStatement(only)
	return nil
}

func (s *Session) runQuery(ctx context.Context, t *translator, q *query, yield func([]any) bool) []string {
	result := t.query(q, nil)
	if t.writes {
		s.write(ctx)
	}
	found := s.fetch(ctx, result, yield)
	if q.countsRows {
		unlimited := *q
		unlimited.order, unlimited.limit, unlimited.offset = nil, nil, nil
		t.volatile = nil
		s.query(ctx, "select count(*) from ("+t.query(&unlimited, nil).sql+")", func(row []any) bool {
			found = intOf(row[0])
			return false
		})
	}
	s.foundRows = found
	return result.names()
}

func (s *Session) runChange(ctx context.Context, t *translator, c *change, yield func([]any) bool) []string {
	s.write(ctx)
	result := t.change(c)
	if result.generates == nil {
		s.fetch(ctx, result.relation, yield)
		return result.names()
	}
	table, id := quoteName(result.generates.name), quoteName(result.generates.automatic().Name)
	highest := s.value(ctx, "select coalesce(max("+id+"), 0) from "+table)
	s.fetch(ctx, result.relation, yield)
	if first := s.value(ctx, "select min("+id+") from "+table+" where "+id+" > "+quoteValue(highest)); first != nil {
		s.lastID = intOf(first)
	}
	return result.names()
}

// fetch runs translated SQL, and returns the number of its rows.
func (s *Session) fetch(ctx context.Context, r relation, yield func([]any) bool) (count int64) {
	s.query(ctx, r.sql, func(row []any) bool {
		count++
		if yield == nil {
			return true
		}
		for i, column := range r.columns {
			row[i] = s.present(row[i], column.Type)
		}
		return yield(row)
	})
	s.saveSequences(ctx)
	return count
}

// present returns a stored value as the server sends it.
func (s *Session) present(v any, t Type) any {
	switch {
	case v == nil, t.Kind == Int:
		return v
	case t.Kind == Bool:
		return v != int64(0)
	case t.Kind == Bytes:
		return []byte(textOf(v))
	}
	text := t.format(v, s.settings.Now.Location())
	switch t.Kind {
	case Decimal:
		return Exact(text)
	case Float:
		return floatOf(text)
	default:
		return t.padded(text)
	}
}

func (s *Session) write(ctx context.Context) {
	if !s.writing {
		check(s.engine.Write(ctx))
		s.writing, s.tables, s.sequences = true, nil, nil
	}
	s.readSequences(ctx) // A routine cannot, as its statement holds the connection.
}

// sqliteLimits start the messages with which SQLite declines SQL that means something to the server.
var sqliteLimits = []string{
	"misuse of", "no such column", "near ", "Expression tree", "parser stack", "Recursion limit", "too many", "at most",
	"HAVING clause", "aggregate functions", "ON clause", "unrecognized token", "cannot modify",
}

func (s *Session) query(ctx context.Context, sql string, yield func([]any) bool) {
	err := s.engine.Query(ctx, sql, yield)
	if _, isOurs := errors.AsType[*Error](err); err != nil && !isOurs {
		for _, start := range sqliteLimits {
			if strings.HasPrefix(err.Error(), start) {
				giveUp(s.settings.Dialect, nowhere, "this statement ("+err.Error()+")")
			}
		}
	}
	check(err)
}

// control runs SQLite's SQL.
func (s *Session) control(ctx context.Context, sql string) { check(s.engine.Control(ctx, sql, nil)) }

// rows returns the result of SQLite's SQL.
func (s *Session) rows(ctx context.Context, sql string) (rows [][]any) {
	check(s.engine.Control(ctx, sql, func(row []any) bool {
		rows = append(rows, append([]any(nil), row...))
		return true
	}))
	return rows
}

// value returns the first value of SQLite's SQL, or nil.
func (s *Session) value(ctx context.Context, sql string) any {
	if rows := s.rows(ctx, sql); len(rows) > 0 {
		return rows[0][0]
	}
	return nil
}
