package dialect

// This file carries out the statements that touch no table: SET and its kin.

import (
	"context"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// modes are the settings that change what a statement means.
type modes struct {
	lenient      bool // no STRICT_… in sql_mode
	keepsZeroID  bool // NO_AUTO_VALUE_ON_ZERO
	otherEscapes bool // see [sqltext.Scanner]
}

func (m modes) sqlMode() string {
	var names []string
	if !m.lenient {
		names = append(names, "STRICT_TRANS_TABLES")
	}
	if m.keepsZeroID {
		names = append(names, "NO_AUTO_VALUE_ON_ZERO")
	}
	if m.otherEscapes {
		names = append(names, "NO_BACKSLASH_ESCAPES")
	}
	return strings.Join(names, ",")
}

func (s *Session) command(ctx context.Context, p *parser) {
	switch at := p.token; {
	case p.atEnd():
	case p.accept("set"):
		s.set(ctx, p)
		for p.isMySQL() && p.accept(",") {
			s.set(ctx, p)
		}
	// A request is one transaction, and has the database to itself once it writes.
	case p.at("begin", "start", "commit", "end", "lock", "unlock", "analyze", "vacuum", "optimize"):
		for !p.atEnd() {
			p.next()
		}
	case at.Kind == sqltext.Word:
		p.unsupported(at, strings.ToUpper(at.Text)+" statements")
	default:
		p.unexpected()
	}
}

// harmlessSettings change no result here.
const harmlessSettings = " names character charset character_set_client character_set_results character_set_connection client_encoding" +
	" autocommit transaction sql_big_selects sql_notes wait_timeout statement_timeout lock_timeout client_min_messages enable_seqscan "

func (s *Session) set(ctx context.Context, p *parser) {
	p.acceptAny("session", "local")
	at := p.next()
	name := strings.ToLower(at.Value())
	isOwn := at.Kind == sqltext.Variable && !strings.HasPrefix(name, "@@")
	name = strings.TrimPrefix(strings.TrimPrefix(name, "@@"), "session.")
	p.acceptAny("=", ":=", "to")
	switch {
	case isOwn:
		if s.variables == nil {
			s.variables = map[string]operand{}
		}
		s.variables[name] = s.evaluate(ctx, p)
	case name == "sql_mode" && p.isMySQL():
		s.setSQLMode(p, textOf(s.evaluate(ctx, p).value))
	case name == "standard_conforming_strings" && !p.isMySQL():
		s.modes.otherEscapes = hasWord(" off false 0 no ", p.next().Value())
	default:
		if value := skipSetting(p); !s.settings.Seeding && !isHarmless(name, value) {
			p.unsupported(at, "SET "+name)
		}
	}
}

func isHarmless(name, value string) bool {
	return hasWord(harmlessSettings, name) || name == "datestyle" && value == "iso" || name == "search_path" && value == "public"
}

// skipSetting returns a setting's value in lower case, without quotes and blanks.
func skipSetting(p *parser) string {
	var value strings.Builder
	for !p.atEnd() && (!p.isMySQL() || !p.at(",")) {
		if p.at("(") {
			p.skipGroup()
		} else {
			value.WriteString(p.next().Value())
		}
	}
	return strings.ToLower(value.String())
}

// evaluate reads an expression and returns it as a constant.
func (s *Session) evaluate(ctx context.Context, p *parser) operand {
	t := s.translator(ctx, p)
	o := t.expr(p.expr(), &scope{})
	if o.isConstant {
		return o
	}
	return t.constant(o.Type, s.computed(ctx, o.sql))
}

// computed returns the value of a translated expression.
func (s *Session) computed(ctx context.Context, sql string) (value any) {
	s.query(ctx, "select "+sql, func(row []any) bool {
		value = row[0]
		return false
	})
	return value
}

func (s *Session) setSQLMode(p *parser, list string) {
	m := modes{lenient: true}
	for name := range strings.SplitSeq(strings.ToLower(list), ",") {
		switch name {
		case "strict_trans_tables", "strict_all_tables":
			m.lenient = false
		case "no_auto_value_on_zero":
			m.keepsZeroID = true
		case "no_backslash_escapes":
			m.otherEscapes = true
		case "", "no_engine_substitution", "no_auto_create_user", "error_for_division_by_zero":
		default:
			if !s.settings.Seeding {
				p.unsupported(nowhere, "the sql_mode "+strings.ToUpper(name))
			}
		}
	}
	s.modes = m
}

func (t *translator) variable(e *expr) operand {
	name, isSystem := strings.CutPrefix(e.name, "@@")
	switch name = strings.TrimPrefix(name, "session."); {
	case !t.isMySQL():
		refuse(e.at, "there is no parameter %s", e.name)
	case name == "sql_mode":
		return t.constant(t.typeOf(Text), t.session.modes.sqlMode())
	case name == "identity", name == "last_insert_id":
		return t.constant(t.typeOf(Int), t.session.lastID)
	case isSystem && !t.session.settings.Seeding:
		t.unsupported(e.at, "the variable "+e.name)
	}
	if value, ok := t.session.variables[name]; ok {
		return value
	}
	return t.constant(t.typeOf(Unknown), nil)
}
