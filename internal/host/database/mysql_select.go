package database

// This file tells the statements that only read from all others.

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// requireSelect has the server parse statement as a subquery, and returns what
// to send. A read-only transaction still permits COMMIT, SET GLOBAL and INTO
// OUTFILE; the grammar of a subquery does not. What breaks out of the
// parentheses cannot stand alone.
func (c *mysqlConn) requireSelect(ctx context.Context, statement string) (string, error) {
	statement = withoutEnd(statement)
	if c.parse(ctx, "select exists("+withoutOuterOptions(statement)+"\n)") == nil {
		return statement, nil
	}
	return "", cmp.Or(c.parse(ctx, statement), errNotAQuery)
}

func (c *mysqlConn) parse(ctx context.Context, statement string) error {
	prepared, err := c.conn.PrepareContext(ctx, statement)
	if err != nil {
		return c.outcome(ctx, err)
	}
	return prepared.Close()
}

// withoutEnd cuts off the last semicolons, with any comments after them.
func withoutEnd(statement string) string {
	end := len(statement)
	scanner := sqltext.Scanner{Dialect: sqltext.MySQL, Text: statement}
	for t := scanner.Next(); t.Kind != sqltext.End; t = scanner.Next() {
		if t.Is(";") {
			end = min(end, t.Start)
		} else {
			end = len(statement)
		}
	}
	return strings.TrimRight(statement[:end], "; \t\r\n")
}

// The options that may follow SELECT. A subquery cannot have the outer ones.
var (
	outerOptions = []string{"sql_calc_found_rows", "sql_cache", "sql_no_cache", "sql_buffer_result", "high_priority"}
	otherOptions = []string{"(", "select", "all", "distinct", "distinctrow", "straight_join", "sql_small_result", "sql_big_result"}
)

// withoutOuterOptions blanks those of the first SELECT. No such word makes a statement write.
func withoutOuterOptions(statement string) string {
	text := []byte(statement)
	scanner := sqltext.Scanner{Dialect: sqltext.MySQL, Text: statement}
	for {
		switch t := scanner.Next(); {
		case slices.ContainsFunc(outerOptions, t.Is):
			copy(text[t.Start:], strings.Repeat(" ", len(t.Text)))
		case !slices.ContainsFunc(otherOptions, t.Is):
			return string(text)
		}
	}
}
