package dump

// This file judges the statements of PostgreSQL by their kind.

import (
	"errors"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqldump"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

type postgresJudge struct {
	onServer bool
	origins  origins
	inBlock  bool // between the seed's own BEGIN and COMMIT
}

func (j *postgresJudge) statement(s *sqldump.Statement) ([]verdict, error) {
	ts := tokens(s.Tokens())
	switch {
	case s.IsCommand:
		return j.command(s), nil
	case isOneOf(s.Verb, "vacuum analyze cluster reindex checkpoint lock reset discard show explain listen unlisten notify"):
		return nil, nil
	case s.Verb == "set":
		return j.setting(s), nil
	case isOneOf(s.Verb, "begin start commit end rollback abort savepoint release"):
		return j.transaction(s)
	case s.Verb == "copy", s.Verb == "load":
		return skipping(forFiles), nil
	case s.Verb == "prepare" && ts.is(1, "transaction"), isOneOf(s.Verb, "reassign import security"):
		return skipping(forServer), nil
	case isOneOf(s.Verb, "grant revoke"):
		return j.grant(s), nil
	case s.Verb == "comment" && (!j.onServer || ts.is(2, "database role tablespace extension")):
		return nil, nil
	case s.Verb == "comment":
		return attempting(s.SQL()), nil
	case isOneOf(s.Verb, "create alter drop"):
		return j.definition(s)
	case isOneOf(s.Verb, "insert update delete truncate with merge"):
		if err := j.origins.touch("", ts.lastName(ts.skip(1, "into from table only")), false); err != nil {
			return nil, err
		}
		return j.confined(s, run, ""), nil
	case !j.onServer && ts.find("set_config", "(") >= 0:
		return nil, nil
	case isOneOf(s.Verb, "select values table") || ts.is(0, "("):
		return j.confined(s, optional, "query"), nil
	case isOneOf(s.Verb, "do call refresh prepare execute deallocate") && j.onServer:
		return j.confined(s, optional, strings.ToUpper(s.Verb)+" statement"), nil
	case s.Verb == "refresh":
		return nil, nil
	case isOneOf(s.Verb, "do call prepare execute deallocate"):
		return skipping(strings.ToUpper(s.Verb) + " statement"), nil
	}
	return nil, unknownStatement(ts[0])
}

func (j *postgresJudge) command(s *sqldump.Statement) []verdict {
	words := strings.Fields(s.SQL())
	switch {
	case isOneOf(s.Verb, `\c \connect`) && len(words) > 1 && words[1] != "-": // "-" changes only the user
		j.origins.current = strings.Trim(words[len(words)-1], `";`)
		if !strings.HasPrefix(words[1], "-") {
			j.origins.current = strings.Trim(words[1], `";`)
		}
	case isOneOf(s.Verb, `\i \ir \include \include_relative \copy \lo_import \gexec`), strings.HasPrefix(s.Verb, `\!`):
		return skipping(forFiles)
	}
	return nil
}

func (j *postgresJudge) setting(s *sqldump.Statement) []verdict {
	for _, setting := range s.Settings() {
		const matterToData = "search_path schema datestyle intervalstyle time timezone check_function_bodies constraints xmloption session_replication_role"
		if isOneOf(setting.Name, matterToData) {
			return attempting(s.SQL())
		}
	}
	return nil
}

// transaction keeps the seed's own blocks inside the one transaction of all seeds.
func (j *postgresJudge) transaction(s *sqldump.Statement) ([]verdict, error) {
	ts := tokens(s.Tokens())
	undoes := isOneOf(s.Verb, "rollback abort")
	switch {
	case !j.onServer && undoes:
		return nil, errRollback
	case !j.onServer:
		return nil, nil
	case ts.is(1, "prepared"):
		return skipping(forServer), nil
	case isOneOf(s.Verb, "savepoint release"), undoes && ts.find("to") > 0:
		return running(s.SQL()), nil
	case isOneOf(s.Verb, "begin start") == j.inBlock:
		return nil, nil
	}
	switch j.inBlock = !j.inBlock; {
	case j.inBlock:
		return running("savepoint seed_block"), nil
	case undoes:
		return running("rollback to seed_block"), nil
	}
	// What is deferred to the block's end would keep its tables from being altered.
	return append(running("release seed_block"), running("set constraints all immediate")...), nil
}

// grant runs one on the database's own objects, if the account is there.
func (j *postgresJudge) grant(s *sqldump.Statement) []verdict {
	ts := tokens(s.Tokens())
	on := ts.find("on")
	if !j.onServer || on < 0 || ts.is(on+1, "database tablespace parameter foreign language") || postgresReach(ts, 0) != "" {
		return skipping(forAccounts)
	}
	return []verdict{{action: optional, sql: s.SQL(), what: forAccounts, needsOthers: true}}
}

func (j *postgresJudge) definition(s *sqldump.Statement) ([]verdict, error) {
	ts := tokens(s.Tokens())
	kind, next := s.Object()
	name := ts.lastName(ts.skip(next, "if not exists only"))
	switch {
	case kind == "":
		return nil, unknownStatement(ts.at(1))
	case kind == "database", name == "plpgsql", s.Verb == "alter" && ts.find("owner", "to") == len(ts)-3:
		return nil, nil
	case isOneOf(kind, "user role group privileges owned"):
		return skipping(forAccounts), nil
	case isOneOf(kind, "system tablespace server wrapper subscription publication language event"), ts.is(1, "foreign"):
		return skipping(forServer), nil
	case !j.onServer && (kind == "schema" || s.Verb == "alter" && kind == "index"):
		return nil, nil
	case kind == "schema" && name == "public": // which is there already
		return attempting(s.SQL()), nil
	case kind == "extension" && j.onServer && isOneOf(name, harmlessExtensions):
		return []verdict{{action: optional, sql: s.SQL(), what: kind, needsOthers: true}}, nil
	case kind == "extension":
		return skipping(kind), nil
	case kind == "table":
		return j.table(s, name)
	case kind == "rule" && ts.find("on", "select", "to") > 0:
		return viewFromRule(s), nil
	case s.Verb == "drop" && (j.onServer || isOneOf(kind, "view index sequence type domain")):
		return j.dropping(s), nil
	case kind == "sequence":
		return j.confined(s, run, ""), nil
	case j.onServer, isOneOf(kind, "view index type domain"):
		return j.confined(s, optional, kind), nil
	case s.Verb == "create":
		return skipping(kind), nil
	}
	return nil, nil
}

// viewFromRule reads how pg_dump writes a view up to version 7.0, and later one
// in a circle: as a table, and a rule that takes the place of its rows.
func viewFromRule(s *sqldump.Statement) []verdict {
	ts := tokens(s.Tokens())
	name, query := ts.find("on", "select", "to")+3, ts.find("do", "instead")+2
	if query < name+3 || query >= len(ts) || postgresReach(ts, 0) != "" {
		return skipping("rule")
	}
	view := s.SQL()[ts[name].Start:ts[query-3].End()]
	return append(attempting("drop table "+view), opting("view", "create or replace view "+view+" as "+s.SQL()[ts[query].Start:])...)
}

// dropping lets pg_dump --clean start on an empty database.
func (j *postgresJudge) dropping(s *sqldump.Statement) []verdict {
	if len(j.origins.tables) == 0 {
		return attempting(s.SQL())
	}
	kind, _ := s.Object()
	return j.confined(s, optional, kind)
}

func (j *postgresJudge) table(s *sqldump.Statement, name string) ([]verdict, error) {
	ts := tokens(s.Tokens())
	isFirst := len(j.origins.tables) == 0
	if err := j.origins.touch("", name, s.Verb == "create"); err != nil {
		return nil, err
	}
	steps := j.confined(s, run, "")
	switch {
	case steps[0].action == skip && s.Verb == "create":
		return nil, errors.New("the table would reach beyond the database; a seed may only touch its own")
	case steps[0].action == skip:
	case isFirst && ts.find("drop") >= 0 && s.Verb != "create", s.Verb == "drop" && !j.origins.has(name):
		steps[0].action = attempt
	case j.onServer:
		steps[0].sql = edited(s.SQL(), ts.modernizePostgres())
	}
	return steps, nil
}

func (j *postgresJudge) confined(s *sqldump.Statement, a action, what string) []verdict {
	if reach := postgresReach(s.Tokens(), 0); reach != "" {
		return skipping(reach)
	}
	return []verdict{{action: a, sql: s.SQL(), what: what}}
}

func (j *postgresJudge) rows(rows *sqldump.Rows, s *sqldump.Statement) (verdict, error) {
	table := strings.ToLower(rows.Table[len(rows.Table)-1])
	if strings.HasPrefix(table, "pg_") && !j.origins.has(table) {
		return verdict{action: skip, what: forServer}, nil
	}
	if j.onServer && s.Verb == "insert" { // which holds no binary value, and may hold any expression
		return verdict{action: asStatement}, nil
	}
	return verdict{action: run}, j.origins.touch("", table, false)
}

// modernizePostgres returns the edits to a table that version 7 has dumped.
func (ts tokens) modernizePostgres() (edits []edit) {
	for i := range ts {
		switch isType := ts.is(i-2, "( ,") && ts.name(i-1) != ""; {
		case ts.is(i, "with") && ts.is(i+1, "oids"):
			edits = append(edits, ts.replacing(i, i+1, ""))
		case isType && isOneOf(ts.name(i), "datetime abstime"):
			edits = append(edits, ts.replacing(i, i, "timestamptz"))
		case isType && isOneOf(ts.name(i), "timespan reltime"):
			edits = append(edits, ts.replacing(i, i, "interval"))
		case ts.is(i, "tablespace") && ts.name(i+1) != "" && i+2 == len(ts):
			edits = append(edits, ts.replacing(i, i+1, ""))
		case ts[i].Kind == sqltext.String && ts[i].Text == "'now'" && ts.is(i-1, "(") && ts.name(i-2) == "timestamp":
			edits = append(edits, ts.replacing(i-2, i+3, "now()")) // "timestamp"('now'::text)
		}
	}
	return edits
}
