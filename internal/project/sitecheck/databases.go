package sitecheck

// This file gives the analysis the site's tables, and a database to prepare statements in.

import (
	"context"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/heitml-tools/heitml/internal/host/database"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/internal/project/tables"
)

// databases is a [sqlcheck.Databases].
type databases struct{ *tables.Site }

type question struct {
	dialect          sqltext.Dialect
	definitions, sql string
}

// maxAnswers bounds the answers that are kept. With them, a keystroke prepares only the statement that it changes.
const maxAnswers = 20_000

var (
	preparer database.Preparer

	answersMu sync.Mutex
	answers   = map[question]string{}
)

func (databases) Prepare(ctx context.Context, d sqltext.Dialect, schema sqltext.Schema, sql string) string {
	asked := question{d, definitionsOf(schema), sql}
	answersMu.Lock()
	message, isKnown := answers[asked]
	answersMu.Unlock()
	if isKnown {
		return message
	}
	message, err := preparer.Refusal(ctx, d, asked.definitions, sql)
	if err != nil {
		return "" // it says nothing about the statement
	}
	answersMu.Lock()
	defer answersMu.Unlock()
	if len(answers) == maxAnswers {
		clear(answers)
	}
	answers[asked] = message
	return message
}

// definitionsOf gives the tables nothing but their names, so no SQL of the site's is ever run.
func definitionsOf(schema sqltext.Schema) string {
	var script strings.Builder
	for _, table := range slices.Sorted(maps.Keys(schema)) {
		var names []string
		for _, column := range schema[table] {
			names = append(names, sqltext.SQLite.QuoteName(column.Name))
		}
		if names == nil {
			names = []string{"unknown"}
		}
		script.WriteString("create table " + sqltext.SQLite.QuoteName(table) + " (" + strings.Join(names, ", ") + ");")
	}
	return script.String()
}
