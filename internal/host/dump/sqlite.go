package dump

// This file judges the statements of SQLite, which guards itself. Only what its
// shell does when it reads a dump needs help.

import (
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqldump"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

type sqliteJudge struct {
	// virtual lists the virtual tables. Each makes tables of its own, named after
	// it, which a dump creates and fills once more.
	virtual []string
}

func (j *sqliteJudge) statement(s *sqldump.Statement) ([]verdict, error) {
	if s.IsCommand {
		if isOneOf(s.Verb, ".read .import .open .restore .shell .system .load") {
			return skipping(forFiles), nil
		}
		return nil, nil
	}
	if s.Verb != "create" && s.Verb != "insert" {
		return running(s.SQL()), nil
	}
	ts := tokens(s.Tokens())
	table := strings.ToLower(ts.at(ts.skip(2, "if not exists")).Value())
	switch definition := ts.at(len(ts) - 2).Value(); {
	case s.Verb == "insert" && isSchemaTable(table):
		return j.virtualTable(definition), nil
	case !ts.is(1, "table"):
	case strings.HasPrefix(table, "sqlite_"):
		return nil, nil
	case j.isShadow(table):
		return attempting(s.SQL()), nil
	}
	return running(s.SQL()), nil
}

func isSchemaTable(name string) bool { return isOneOf(name, "sqlite_schema sqlite_master") }

// virtualTable runs the definition that a dump writes straight into the schema.
func (j *sqliteJudge) virtualTable(definition string) []verdict {
	ts := scan(sqltext.SQLite, definition)
	if ts.find("create", "virtual", "table") != 0 {
		return skipping("change of the schema table")
	}
	j.virtual = append(j.virtual, strings.ToLower(ts.at(ts.skip(3, "if not exists")).Value()))
	return []verdict{{action: optional, sql: definition, what: "virtual table", needsOthers: true}}
}

func (j *sqliteJudge) isShadow(table string) bool {
	return slices.ContainsFunc(j.virtual, func(name string) bool { return strings.HasPrefix(table, name+"_") })
}

func (j *sqliteJudge) rows(rows *sqldump.Rows, _ *sqldump.Statement) (verdict, error) {
	switch table := strings.ToLower(rows.Table[len(rows.Table)-1]); {
	case strings.HasPrefix(table, "sqlite_stat"): // which only tune queries
		return verdict{action: ignore}, nil
	case isSchemaTable(table), len(rows.Table) > 1:
		return verdict{action: asStatement}, nil
	case j.isShadow(table):
		rows.Verb = "replace"
	}
	return verdict{action: run}, nil
}
