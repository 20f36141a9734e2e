package dump

// This file judges the statements of MySQL by their kind.

import (
	"errors"
	"fmt"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqldump"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/internal/lazy"
)

type mysqlJudge struct {
	server *Server // nil for the embedded database
	isDump bool

	// own has the names under which the seed knows its database, in lower case.
	own     map[string]bool
	origins origins
}

func newMySQLJudge(server *Server, isDump bool) *mysqlJudge {
	j := &mysqlJudge{server: server, isDump: isDump, own: map[string]bool{}}
	if server != nil {
		j.own[strings.ToLower(server.Database)] = true
	}
	return j
}

func isSystemDatabase(name string) bool {
	return isOneOf(name, "mysql sys performance_schema information_schema phpmyadmin")
}

func (j *mysqlJudge) statement(s *sqldump.Statement) ([]verdict, error) {
	ts := tokens(s.Tokens())
	switch {
	case isOneOf(s.Verb, `use connect`):
		j.use(ts.name(1))
		return nil, nil
	case isOneOf(s.Verb, `\u \r`):
		j.use(ts.name(2))
		return nil, nil
	case isOneOf(s.Verb, `source \. \! load`):
		return skipping(forFiles), nil
	case s.Verb == "mysqldump:" && !strings.Contains(s.SQL(), "Warning"):
		return skipping("error message of mysqldump"), nil
	case s.IsCommand, isOneOf(s.Verb, "lock unlock flush analyze optimize check checksum repair show describe desc explain"):
		return nil, nil
	case isOneOf(s.Verb, "grant revoke"):
		return skipping(forAccounts), nil
	case s.Verb == "set":
		return j.settings(s)
	case isOneOf(s.Verb, "begin start commit rollback savepoint release"):
		return j.transaction(s)
	case isOneOf(s.Verb, "create alter drop rename"):
		return j.definition(s)
	case isOneOf(s.Verb, "insert replace update delete truncate with"):
		return j.confined(s, run, "", ts.skip(1, "low_priority high_priority delayed quick ignore into from table"))
	case s.Verb == "call" && j.server == nil:
		return skipping("call"), nil
	case s.Verb == "call":
		return j.confined(s, optional, "call", 1)
	case isOneOf(s.Verb, "select do") || ts.is(0, "("):
		return j.confined(s, optional, "query", -1)
	case isOneOf(s.Verb, "prepare execute deallocate"):
		return skipping("prepared statement"), nil
	case isOneOf(s.Verb, "change stop reset purge kill shutdown install uninstall binlog xa handler backup restore clone restart cache import"):
		return skipping(forServer), nil
	}
	return nil, unknownStatement(ts[0])
}

func unknownStatement(first sqltext.Token) error {
	return fmt.Errorf("syntax error at %.40q: no statement that a seed may have starts so", first.Text)
}

func (j *mysqlJudge) use(database string) {
	j.adopt(database)
	if j.server == nil || !strings.EqualFold(database, j.server.Database) || j.origins.current != "" {
		j.origins.current = database
	}
}

// adopt takes a database that the seed makes or chooses for its own.
func (j *mysqlJudge) adopt(database string) {
	if !isSystemDatabase(database) {
		j.own[database] = true
	}
}

func (j *mysqlJudge) transaction(s *sqldump.Statement) ([]verdict, error) {
	ts := tokens(s.Tokens())
	switch {
	case s.Verb == "start" && !ts.is(1, "transaction"), s.Verb == "begin" && ts.is(1, "not"):
		return skipping(forServer), nil
	case j.server != nil:
		return running(s.SQL()), nil
	case s.Verb == "rollback":
		return nil, errRollback
	}
	return nil, nil
}

var errRollback = errors.New("the embedded database cannot roll back a part of this seed; take out the ROLLBACK and what it undoes")

// settings runs each assignment alone, as servers differ in the variables that they have.
func (j *mysqlJudge) settings(s *sqldump.Statement) (steps []verdict, err error) {
	for _, setting := range s.Settings() {
		sql := "set " + s.SQL()[setting.Start:setting.End]
		switch {
		case setting.IsGlobal:
			return append(steps, skipping(globalChange)...), nil // GLOBAL also holds for those after it
		case isOneOf(setting.Name, "password role default statement resource"):
			return skipping(forAccounts), nil
		case setting.SetsReading():
			continue
		case setting.Name == "sql_mode":
			sql = noBackslashEscapes().ReplaceAllString(sql, "")
		case !strings.HasPrefix(setting.Name, "@") && !isOneOf(setting.Name, harmlessSettings):
			continue
		}
		ts := scan(sqltext.MySQL, sql)
		if what := mysqlReach(ts[1:], false); what != "" {
			steps = append(steps, skipping(what)...)
			continue
		}
		edits, err := j.unqualify(ts)
		if err != nil {
			return nil, err
		}
		step := verdict{action: attempt, sql: edited(sql, edits)}
		if isOwnValue := len(setting.Value) > 0 && !strings.HasPrefix(setting.Value[0].Text, "@@"); isOwnValue && strings.HasPrefix(setting.Name, "@") {
			step.action, step.what = optional, "variable"
		}
		steps = append(steps, step)
	}
	return steps, nil
}

// harmlessSettings lists the session's variables that matter to the data.
const harmlessSettings = `time_zone foreign_key_checks unique_checks autocommit insert_id last_insert_id timestamp
	auto_increment_increment auto_increment_offset default_storage_engine storage_engine sql_safe_updates
	group_concat_max_len lc_time_names max_sp_recursion_depth check_constraint_checks innodb_strict_mode`

var noBackslashEscapes = lazy.Regexp(`(?i)no_backslash_escapes,?`)

func (j *mysqlJudge) definition(s *sqldump.Statement) ([]verdict, error) {
	ts := tokens(s.Tokens())
	kind, next := s.Object()
	name := ts.skip(next, "if not exists")
	switch kind {
	case "database", "schema":
		if s.Verb == "create" {
			j.adopt(ts.name(name))
		}
		return nil, nil
	case "user", "role":
		return skipping(forAccounts), nil
	case "event":
		return skipping(kind), nil
	case "table", "sequence":
		if ts.is(len(ts)-1, "keys") && ts.is(len(ts)-2, "disable enable") {
			return nil, nil
		}
		if s.Verb == "drop" && !ts.is(next, "if") && ts.find(",") < 0 && !j.origins.has(ts.lastName(name)) {
			return j.confined(s, attempt, "", name) // the script expects the tables of its last run
		}
		return j.confined(s, run, "", name)
	case "view":
		if s.Verb == "drop" {
			return j.confined(s, run, "", name)
		}
		j.adoptFromView(ts)
		return j.confined(s, optional, kind, name)
	case "index":
		return j.confined(s, run, "", ts.find("on")+1)
	case "trigger", "procedure", "function":
		if j.server != nil {
			return j.confined(s, optional, kind, name)
		}
		if s.Verb != "create" {
			return nil, nil
		}
		return skipping(kind), nil
	case "":
		return nil, unknownStatement(ts.at(1))
	}
	return skipping(forServer), nil
}

// confined returns s with no way out of its database. The name of what it changes is at target.
func (j *mysqlJudge) confined(s *sqldump.Statement, a action, what string, target int) ([]verdict, error) {
	ts := tokens(s.Tokens())
	database, object := "", ts.lastName(target)
	if ts.is(target+1, ".") {
		database = ts.name(target)
	}
	kind, _ := s.Object()
	if s.Verb == "create" && database != "" {
		j.adopt(database)
	}
	if j.isElsewhere(database) {
		return skipping(forServer), nil
	}
	hasBody := s.Verb == "create" && isOneOf(kind, "trigger procedure function")
	if reach := mysqlReach(ts, hasBody); reach != "" {
		if s.Verb == "create" && kind == "table" {
			return nil, errors.New("the table would keep its data outside the database; a seed may only touch its own")
		}
		return skipping(reach), nil
	}
	if object != "" && !isOneOf(what, "trigger procedure function call") {
		if err := j.origins.touch(database, object, s.Verb == "create"); err != nil {
			return nil, err
		}
	}
	edits, err := j.unqualify(ts)
	if err != nil && a == optional {
		return skipping(forServer), nil
	}
	if comma := ts.find(",", ")"); comma >= 0 && kind == "table" { // which MySQL 3 let pass
		edits = append(edits, ts.replacing(comma, comma, ""))
	}
	if j.server != nil && isOneOf(s.Verb, "create alter") {
		edits = append(edits, j.modernize(ts, kind)...)
	}
	return []verdict{{action: a, sql: edited(s.SQL(), edits), what: what}}, err
}

// isElsewhere tells whether a statement on a table of database, "" for the current one, is not for us.
func (j *mysqlJudge) isElsewhere(database string) bool {
	if database == "" {
		return isSystemDatabase(j.origins.current)
	}
	return !j.own[database]
}

func (j *mysqlJudge) rows(rows *sqldump.Rows, _ *sqldump.Statement) (verdict, error) {
	database, table := "", strings.ToLower(rows.Table[len(rows.Table)-1])
	if len(rows.Table) > 1 {
		database = strings.ToLower(rows.Table[0])
	}
	if j.isElsewhere(database) {
		return verdict{action: skip, what: forServer}, nil
	}
	next := rows.Next
	rows.Next = func() ([]sqldump.Value, error) {
		row, err := next()
		for i := 0; err == nil && i < len(row); i++ {
			if row[i].Kind == sqldump.Expression {
				row[i].Data, err = j.confinedValue(row[i].Data)
			}
		}
		return row, err
	}
	return verdict{action: run}, j.origins.touch(database, table, false)
}

func (j *mysqlJudge) confinedValue(sql string) (string, error) {
	ts := scan(sqltext.MySQL, sql)
	if mysqlReach(ts, false) != "" {
		return "", fmt.Errorf("the value %.60s reaches beyond the database; a seed may only touch its own", sql)
	}
	edits, err := j.unqualify(ts)
	return edited(sql, edits), err
}
