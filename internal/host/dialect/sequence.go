package dialect

// A session that writes holds all sequences in memory, and saves the changed
// ones after each statement.

import (
	"context"
	"fmt"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

const sequenceTable = "heitml_sequence"

type sequence struct {
	value, step int64
	isUsed      bool // value has been handed out
	isChanged   bool
}

func (s *Session) readSequences(ctx context.Context) {
	if s.sequences != nil {
		return
	}
	sequences := map[string]*sequence{}
	if s.hasOwnTable(ctx, sequenceTable) {
		for _, row := range s.rows(ctx, "select name, value, step, used from "+sequenceTable) {
			sequences[textOf(row[0])] = &sequence{value: intOf(row[1]), step: intOf(row[2]), isUsed: intOf(row[3]) != 0}
		}
	}
	s.sequences = sequences
}

func (s *Session) saveSequences(ctx context.Context) {
	for name, q := range s.sequences {
		if q.isChanged {
			s.control(ctx, fmt.Sprintf("replace into %s values (%s, %d, %d, %t)", sequenceTable, quoteText(name), q.value, q.step, q.isUsed))
			q.isChanged = false
		}
	}
}

// Flush saves the sequences, after rows that were inserted past the session have taken their defaults.
func (s *Session) Flush(ctx context.Context) (err error) {
	defer catch(&err)
	s.saveSequences(ctx)
	return nil
}

// createSequence makes a sequence, or starts it afresh.
func (s *Session) createSequence(ctx context.Context, name string, start, step int64) {
	s.write(ctx)
	s.control(ctx, "create table if not exists "+sequenceTable+" (name text primary key, value integer, step integer, used integer)")
	s.sequences[name] = &sequence{value: start, step: step, isChanged: true}
	s.saveSequences(ctx)
}

// dropSequence reports whether there was one.
func (s *Session) dropSequence(ctx context.Context, name string) bool {
	s.write(ctx)
	if s.sequences[name] == nil {
		return false
	}
	delete(s.sequences, name)
	s.control(ctx, "delete from "+sequenceTable+" where name = "+quoteText(name))
	return true
}

// nextvalSQL returns what follows DEFAULT in SQLite for a serial column.
func nextvalSQL(name string) string {
	return "(" + volatileSQL("nextval", quoteText(sqltext.Postgres.QuoteName(name))) + ")"
}

// relationName reads a name that is given as text, such as 'public."Guest_id_seq"'.
func relationName(v any) string {
	return newParser(sqltext.Scanner{Dialect: sqltext.Postgres, Text: textOf(v)}).tableName()
}

func (s *Session) sequenceNamed(name string) *sequence {
	if s.sequences[name] == nil {
		refuse(nowhere, "no such sequence: %s", name)
	}
	return s.sequences[name]
}

func (s *Session) handOut(name string, value int64) {
	if s.current == nil {
		s.current = map[string]int64{}
	}
	s.current[name] = value
}

func nextval(s *Session, args []any) any {
	name := relationName(args[0])
	q := s.sequenceNamed(name)
	if q.isUsed {
		q.value += q.step
	}
	q.isUsed, q.isChanged = true, true
	s.handOut(name, q.value)
	s.lastID = q.value
	return q.value
}

func setval(s *Session, args []any) any {
	name := relationName(args[0])
	q := s.sequenceNamed(name)
	q.value, q.isUsed, q.isChanged = intOf(args[1]), len(args) < 3 || intOf(args[2]) != 0, true
	if q.isUsed {
		s.handOut(name, q.value)
	}
	return q.value
}

func currval(s *Session, args []any) any {
	name := relationName(args[0])
	value, ok := s.current[name]
	if !ok {
		refuse(nowhere, "currval of sequence %q is not yet defined in this session", name)
	}
	return value
}

func lastval(s *Session, _ []any) any {
	if len(s.current) == 0 {
		refuse(nowhere, "lastval is not yet defined in this session")
	}
	return s.lastID
}

// serialSequence translates pg_get_serial_sequence(table, column).
func (t *translator) serialSequence(e *expr, sc *scope) operand {
	args := t.arguments(e, sc, 2, 2)
	if !args[0].isConstant || !args[1].isConstant {
		t.unsupported(e.at, e.name+" of computed names")
	}
	for _, column := range t.existingTable(e.at, relationName(args[0].value)).columns {
		call := sqltext.Scanner{Text: column.defaultSQL}
		for token := call.Next(); column.Name == args[1].value && token.Kind != sqltext.End; token = call.Next() {
			if token.Text == "'nextval'" && call.Next().Is(",") {
				return t.constant(t.typeOf(Text), "public."+call.Next().Value())
			}
		}
	}
	return t.constant(t.typeOf(Text), nil)
}
