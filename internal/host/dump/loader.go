package dump

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sheet"
	"github.com/heitml-tools/heitml/internal/lang/sqldump"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/internal/project"
)

// A loader is one run of [Load].
type loader struct {
	Options
	target  Target
	skipped *skipList

	// Of the current seed.
	name     string
	line     int
	isDump   bool // written by a program
	isGuess  bool // read as SQLite's only for lack of a sign
	progress *progress
}

// A judge gives the verdicts on the statements of one seed.
type judge interface {
	// statement returns the steps that stand for s.
	statement(s *sqldump.Statement) ([]verdict, error)
	// rows returns the verdict on the rows of s, which it may amend. It has no SQL.
	rows(rows *sqldump.Rows, s *sqldump.Statement) (verdict, error)
}

func (l *loader) load(ctx context.Context, seed project.Seed) error {
	l.name = seed.Name
	file, err := l.open(seed)
	if err != nil {
		return err
	}
	defer file.Close()
	counted := &countingReader{Reader: file}
	opts := sqldump.Options{Dialect: l.Dialect, Insist: l.Server != nil || project.IsSheet(seed.Name), SiteEncoding: l.SiteEncoding}
	r, err := sqldump.NewReader(seed.Name, counted, opts)
	if err != nil {
		return err
	}
	if l.Server != nil && r.Dialect != l.Dialect {
		return fmt.Errorf("is a dump of %v, which a %v server cannot load; without driver and dsn, the embedded database can", r.Dialect, l.Dialect)
	}
	l.isDump = r.Format.Program != ""
	l.isGuess = r.Dialect == sqltext.SQLite && !r.Format.ShowsDialect
	l.progress = l.newProgress(seed, r, counted)
	skipPart := func(what string) { l.skipped.add(what, l.name, l.line) }
	if err := l.target.Start(ctx, r.Dialect, r.Format, skipPart); err != nil {
		return err
	}
	return l.runAll(ctx, r)
}

// open returns a seed's bytes or, for a sheet, the script that stands for it.
func (l *loader) open(seed project.Seed) (io.ReadCloser, error) {
	if !project.IsSheet(seed.Name) {
		return seed.Open()
	}
	table, err := sheet.Read(seed.Name, seed.Open, l.SiteEncoding)
	if err != nil {
		return nil, err
	}
	for _, notice := range table.Notices {
		l.Notify(seed.Name + ": " + notice)
	}
	return table.Script(l.Dialect), nil
}

func (l *loader) runAll(ctx context.Context, r *sqldump.Reader) error {
	var j judge
	switch r.Dialect {
	case sqltext.MySQL:
		j = newMySQLJudge(l.Server, l.isDump)
	case sqltext.Postgres:
		j = &postgresJudge{onServer: l.Server != nil}
	case sqltext.SQLite:
		j = &sqliteJudge{}
	}
	for {
		s, err := r.Next()
		if errors.Is(err, io.EOF) {
			l.progress.end()
			return nil
		}
		if err != nil {
			return err
		}
		l.line = s.Line
		if err := l.run(ctx, j, s); err != nil {
			if l.isGuess && strings.Contains(err.Error(), "syntax error") {
				err = withAdvice(err, `if the script is not for SQLite, set dialect = "mysql" or "postgres" in heitml.toml`)
			}
			return atLine(s.Line, cmp.Or(context.Cause(ctx), err))
		}
		if err := l.progress.step(ctx); err != nil {
			return err
		}
	}
}

func withAdvice(err error, advice string) error {
	if placed, ok := errors.AsType[*sqldump.Error](err); ok {
		return &sqldump.Error{Line: placed.Line, Err: withAdvice(placed.Err, advice)}
	}
	return fmt.Errorf("%w; %s", err, advice)
}

func atLine(line int, err error) error {
	if _, isPlaced := errors.AsType[*sqldump.Error](err); isPlaced {
		return err
	}
	return &sqldump.Error{Line: line, Err: err}
}

func (l *loader) run(ctx context.Context, j judge, s *sqldump.Statement) error {
	rows, err := s.Rows()
	if err != nil {
		return err
	}
	if rows != nil {
		v, err := j.rows(rows, s)
		switch {
		case err != nil:
			return err
		case v.action == run:
			return l.insert(ctx, rows)
		case v.action != asStatement:
			return l.carryOut(ctx, s, v)
		}
	}
	steps, err := j.statement(s)
	for i := 0; err == nil && i < len(steps); i++ {
		err = l.carryOut(ctx, s, steps[i])
	}
	return err
}

func (l *loader) insert(ctx context.Context, rows *sqldump.Rows) error {
	next := rows.Next
	rows.Next = func() ([]sqldump.Value, error) {
		if err := l.progress.step(ctx); err != nil {
			return nil, err
		}
		return next()
	}
	return l.target.Insert(ctx, rows)
}

func (l *loader) carryOut(ctx context.Context, s *sqldump.Statement, v verdict) (err error) {
	switch v.action {
	case ignore, asStatement:
	case skip:
		l.skipped.addNamed(v.what, s, l.name)
	case run:
		err = l.target.Exec(ctx, v.sql)
	case attempt:
		_ = l.target.Try(ctx, v.sql) // nothing depends on it
	case optional:
		err = l.target.Try(ctx, v.sql)
		if err != nil && ctx.Err() == nil && l.excuses(s, v, err) {
			l.skipped.addNamed(v.what, s, l.name)
			return nil
		}
	}
	if fault, ok := errors.AsType[*Fault](err); ok {
		before := v.sql[:min(fault.Offset, len(v.sql))]
		lines := strings.Count(before, "\n") + strings.Count(before, "\r") - strings.Count(before, "\r\n")
		return &sqldump.Error{Line: s.Line + lines, Err: err}
	}
	return err
}

// excuses tells whether a failure is no mistake in the seed.
func (l *loader) excuses(s *sqldump.Statement, v verdict, err error) bool {
	fault, _ := errors.AsType[*Fault](err)
	return l.isDump || v.needsOthers || fault != nil && fault.Unsupported || l.skipped.isNamedIn(s)
}
