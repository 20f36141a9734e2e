package host

import (
	"context"
	"errors"
	"time"

	"github.com/heitml-tools/heitml/internal/host/database"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/interp"
)

// commitTime bounds a commit, which is not cut short by the request's end.
const commitTime = 10 * time.Second

// A transaction is a run's use of one database. It lists what it is asked.
type transaction struct {
	run      *run
	name     string
	settings project.Database
	driver   database.Driver // whose dialect the page writes
	tx       database.Tx     // nil before the first statement and after the end
	absence  error           // why the database cannot be had, so that a partial run tries only once
}

// Open implements [interp.Databases]. The default database has two names, which
// share one transaction.
func (r *run) Open(_ context.Context, asked string) (interp.Database, error) {
	name, settings, err := findDatabase(r.snap.Config(), asked)
	if err != nil {
		r.result.addLack(Lack{Kind: LacksDatabase, Name: asked, Message: err.Error()})
		if !r.req.Partial {
			return nil, err
		}
		name = asked // and no settings: an empty database stands in
	}
	if r.transactions[name] == nil {
		r.transactions[name] = &transaction{run: r, name: name, settings: settings, driver: database.DriverOf(r.snap.DialectOf(settings))}
	}
	return r.transactions[name], nil
}

func (t *transaction) System() string { return string(t.driver) }

func (t *transaction) Quote(_ context.Context, text string) (string, error) {
	return t.driver.Quote(text), nil
}

func (t *transaction) QuoteName(name string) string { return t.driver.QuoteName(name) }

func (t *transaction) Query(ctx context.Context, s interp.Statement, yield func([]any) bool) (columns []string, err error) {
	rows, started := 0, time.Now()
	if err = t.begin(); err == nil {
		columns, err = t.tx.Query(ctx, s.SQL, s.MaxRows, func(row []any) bool {
			rows++
			return yield(row)
		})
	}
	t.list(s, started, rows, err)
	return columns, t.excuse(s, err)
}

func (t *transaction) Exec(ctx context.Context, s interp.Statement) (err error) {
	started := time.Now()
	if err = t.begin(); err == nil {
		err = t.tx.Exec(ctx, s.SQL)
	}
	t.list(s, started, 0, err)
	if errors.Is(err, database.ErrSkipped) {
		t.run.result.addEffect(Effect{Effect: interp.Effect{Kind: interp.EffectUpdate, At: s.At, Text: s.SQL, Name: t.name}})
		return nil
	}
	return t.excuse(s, err)
}

func (t *transaction) list(s interp.Statement, started time.Time, rows int, err error) {
	entry := Statement{SQL: s.SQL, Database: t.name, At: s.At, Duration: time.Since(started), Rows: rows}
	entry.Skipped = errors.Is(err, database.ErrSkipped)
	if err != nil && !entry.Skipped {
		entry.Err = err.Error()
	}
	t.run.result.addStatement(entry)
}

func (t *transaction) begin() error {
	if t.tx != nil || t.absence != nil {
		return t.absence
	}
	r := t.run
	config, err := databaseConfig(r.snap, t.settings, r.site.opts)
	if err != nil {
		return err
	}
	db, err := r.site.databases.get(t.name, config)
	if err != nil {
		return err
	}
	t.tx = db.Begin(database.Access{Turn: r.turn, Dry: r.dry, From: r.from[t.name], Now: r.req.Now})
	return nil
}

func (t *transaction) Commit() (err error) {
	if t.tx != nil {
		ctx, cancel := context.WithTimeout(context.Background(), commitTime)
		defer cancel()
		t.run.result.checkpoints[t.name], err = t.tx.Commit(ctx)
		t.tx = nil
	}
	return err
}

func (t *transaction) Rollback() error {
	if t.tx != nil {
		t.tx.Rollback()
		t.tx = nil
	}
	return nil
}
