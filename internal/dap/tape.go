package dap

// This file keeps what the world has answered, for later passes. Files need no
// tape, as a snapshot reads each once, and neither do sessions, as a request's
// visit gives the same answers again.

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/interp"
)

const (
	maxTapeBytes = 256 << 20
	entryBytes   = 400
	cellBytes    = 32
)

// A tape is the Databases and Effects of every pass.
type tape struct {
	launch    host.Launch
	client    *client
	databases map[string]*tapedDatabase

	entries  []*entry
	position int // of the entry that this pass needs next
	size     int
	isFull   bool // and so has been given up

	lastSQL *entry
}

// An entry is one thing that the page has asked, with the answer.
type entry struct {
	asked interp.Effect // a statement too; a commit has the kind commit

	columns []string
	rows    [][]any
	output  string
	err     error

	isFinal bool                        // it has been done, beyond taking back
	redo    func(context.Context) error // not nil if it may have changed a database
	size    int

	// The lengths of the result's lists before it.
	statements, effects int
}

const commit interp.EffectKind = "commit"

func newTape(launch host.Launch, c *client) *tape {
	return &tape{launch: launch, client: c, databases: map[string]*tapedDatabase{}}
}

// rewind returns the launch for a new pass.
func (t *tape) rewind() host.Launch {
	t.position, t.lastSQL = 0, nil
	launch := t.launch
	launch.Options.Databases, launch.Options.Effects = t, t
	return launch
}

// answer returns the entry for what is asked: the next on the tape or, at its
// end, a new one that ask has filled.
func (t *tape) answer(asked interp.Effect, ask func(*entry)) (e *entry, isNew bool) {
	if t.position < len(t.entries) {
		e = t.entries[t.position]
		if e.asked.Kind != asked.Kind || e.asked.Name != asked.Name || e.asked.Text != asked.Text {
			return &entry{asked: asked, err: errors.New("cannot replay the page: it asked for something else at this point before")}, false
		}
		t.position++
		return e, false
	}
	result := t.launch.Result
	e = &entry{asked: asked, statements: len(result.Statements), effects: len(result.Effects)}
	ask(e)
	for _, effect := range result.Effects[e.effects:] {
		t.announce(effect)
	}
	e.size += entryBytes + len(asked.Text) + len(e.output)
	t.size += e.size
	if t.size > maxTapeBytes {
		t.entries, t.position, t.isFull = nil, 0, true
	} else {
		t.entries = append(t.entries, e)
		t.position++
	}
	return e, true
}

func (t *tape) announce(e host.Effect) {
	line := fmt.Sprintf("%s: recorded %s (needs -allow %s)", describePlace(e.At.Source, e.At.Start), e.Summary(), e.Permission())
	if e.Done {
		line = fmt.Sprintf("%s: carried out %s", describePlace(e.At.Source, e.At.Start), e.Summary())
	}
	if e.Note != "" {
		line += ": " + e.Note
	}
	t.client.tell("%s\n%s", line, e.Text)
}

// checkComplete returns an error unless another pass can be made.
func (t *tape) checkComplete() error {
	if t.isFull {
		return fmt.Errorf("cannot replay this page: its queries and effects have given more than the %d MiB that are kept", maxTapeBytes>>20)
	}
	return nil
}

// cut forgets what lies ahead, since the page may take another way from here.
// The databases are put back by rolling back and writing again what lies behind.
func (t *tape) cut(ctx context.Context) error {
	behind, ahead := t.entries[:t.position], t.entries[t.position:]
	if len(ahead) == 0 {
		return nil
	}
	hasWritten := false
	for _, e := range slices.Backward(ahead) {
		if e.isFinal {
			return fmt.Errorf("cannot replay with a change here: %s has been carried out since, and cannot be taken back; go forwards past it first", e)
		}
		hasWritten = hasWritten || e.redo != nil
	}
	if hasWritten {
		t.rollBack()
		for _, e := range behind {
			if e.redo == nil || e.err != nil {
				continue
			}
			if err := e.redo(ctx); err != nil {
				t.client.tell("Cannot replay %s, so the database lacks its change: %v", e, err)
			}
		}
	}
	result := t.launch.Result
	result.Statements, result.Effects = result.Statements[:ahead[0].statements], result.Effects[:ahead[0].effects]
	for _, e := range ahead {
		t.size -= e.size
	}
	t.entries = behind
	return nil
}

func (e *entry) String() string {
	if e.asked.At.Source == nil {
		return "the " + string(e.asked.Kind)
	}
	return fmt.Sprintf("the %s at %s", e.asked.Kind, describePlace(e.asked.At.Source, e.asked.At.Start))
}

// rollBack ends the transactions that are open. A later statement begins another.
func (t *tape) rollBack() {
	for _, db := range t.databases {
		_ = db.Database.Rollback() // the host's never fails
	}
}

// Perform implements [interp.Effects].
func (t *tape) Perform(ctx context.Context, asked interp.Effect) (string, error) {
	e, _ := t.answer(asked, func(e *entry) {
		e.output, e.err = t.launch.Options.Effects.Perform(ctx, asked)
		e.isFinal = t.launch.Allow.Grants(asked.Kind)
	})
	return e.output, e.err
}

// Open implements [interp.Databases].
func (t *tape) Open(ctx context.Context, name string) (interp.Database, error) {
	if t.databases[name] == nil {
		db, err := t.launch.Options.Databases.Open(ctx, name)
		if err != nil {
			return nil, err
		}
		t.databases[name] = &tapedDatabase{db, t, name}
	}
	return t.databases[name], nil
}

// A tapedDatabase is a transaction that outlasts a pass.
type tapedDatabase struct {
	interp.Database
	tape *tape
	name string
}

func (db *tapedDatabase) asking(kind interp.EffectKind, s interp.Statement) interp.Effect {
	return interp.Effect{Kind: kind, At: s.At, Name: db.name, Text: s.SQL}
}

func (db *tapedDatabase) Query(ctx context.Context, s interp.Statement, yield func([]any) bool) ([]string, error) {
	e, isNew := db.tape.answer(db.asking(interp.EffectQuery, s), func(e *entry) {
		e.columns, e.err = db.Database.Query(ctx, s, func(row []any) bool {
			e.addRow(row)
			return yield(row)
		})
		if scanner := (sqltext.Scanner{Text: s.SQL}); !scanner.Next().Is("select") {
			e.isFinal = db.tape.launch.Allow.DBWrite
			e.redo = func(ctx context.Context) error {
				_, err := db.Database.Query(ctx, s, func([]any) bool { return true })
				return err
			}
		}
	})
	db.tape.lastSQL = e
	for i := 0; !isNew && i < len(e.rows); i++ {
		if !yield(e.rows[i]) {
			break
		}
	}
	return e.columns, e.err
}

func (e *entry) addRow(row []any) {
	row = slices.Clone(row)
	for i, cell := range row {
		e.size += cellBytes
		switch cell := cell.(type) {
		case string:
			e.size += len(cell)
		case []byte:
			e.size += len(cell)
			row[i] = bytes.Clone(cell)
		}
	}
	e.rows = append(e.rows, row)
}

func (db *tapedDatabase) Exec(ctx context.Context, s interp.Statement) error {
	e, _ := db.tape.answer(db.asking(interp.EffectUpdate, s), func(e *entry) {
		e.redo = func(ctx context.Context) error { return db.Database.Exec(ctx, s) }
		e.err, e.isFinal = e.redo(ctx), db.tape.launch.Allow.DBWrite
	})
	db.tape.lastSQL = e
	return e.err
}

// Commit is on the tape, because a page whose commit fails can still be stepped back.
func (db *tapedDatabase) Commit() error {
	e, _ := db.tape.answer(db.asking(commit, interp.Statement{}), func(e *entry) {
		e.err, e.isFinal = db.Database.Commit(), true
	})
	return e.err
}

// Rollback is left to the end of the last pass.
func (db *tapedDatabase) Rollback() error { return nil }
