package dialect_test

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/heitml-tools/heitml/internal/host/database"
	"github.com/heitml-tools/heitml/internal/host/dialect"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/internal/testing/hosttest"
)

func openClubs(t testing.TB) map[sqltext.Dialect]database.DB {
	return map[sqltext.Dialect]database.DB{sqltext.MySQL: openClub(t, sqltext.MySQL), sqltext.Postgres: openClub(t, sqltext.Postgres)}
}

// FuzzTranslate requires any text to give rows or an error with a place in it,
// and never a panic or SQL that SQLite cannot read.
func FuzzTranslate(f *testing.F) {
	for _, folder := range folders {
		for _, name := range hosttest.CaseFiles(f, folder) {
			for _, c := range hosttest.ReadCases(f, name) {
				first, _, _ := strings.Cut(c.SQL, " ;; ")
				f.Add(first)
			}
		}
	}
	clubs := openClubs(f)
	f.Fuzz(func(t *testing.T, sql string) {
		for d, db := range clubs {
			ctx, cancel := context.WithTimeout(t.Context(), 5*time.Second)
			tx := db.Begin(database.Access{Dry: true})
			_, err := tx.Query(ctx, sql, 1, func([]any) bool { return false })
			tx.Rollback()
			cancel()
			if err == nil {
				continue
			}
			if problem, ok := errors.AsType[*dialect.Error](err); ok && problem.Offset+problem.Length > len(sql) {
				t.Errorf("%v: the place of %+v is outside %q", d, problem, sql)
			}
			for _, sign := range []string{"(near ", "(unrecognized token", "(no such column", "embedded database failed"} {
				if strings.Contains(err.Error(), sign) && !strings.Contains(sql, sign) {
					t.Errorf("%v: %q gives %v", d, sql, err)
				}
			}
		}
	})
}

// FuzzQuote requires quoted text to come back as it is, under either rule for backslashes.
func FuzzQuote(f *testing.F) {
	for _, text := range []string{"", `\`, `\' or 1=1 -- `, "a::int ilike `b`", "'); drop table angler; /*", `"#$$`, "/*! 1 */", "a\r--\rb", "\x00'", "ü\\%_"} {
		f.Add(text)
	}
	clubs := openClubs(f)
	otherEscapes := map[sqltext.Dialect]string{
		sqltext.MySQL:    "set sql_mode = 'NO_BACKSLASH_ESCAPES'",
		sqltext.Postgres: "set standard_conforming_strings = off",
	}
	f.Fuzz(func(t *testing.T, text string) {
		for d, db := range clubs {
			tx := db.Begin(database.Access{Dry: true})
			for range 2 {
				var got any
				_, err := tx.Query(t.Context(), "select "+database.DriverOf(d).Quote(text)+" as v, 1", 1, func(row []any) bool {
					got = row[0]
					return false
				})
				if data, isBytes := got.([]byte); isBytes && (!utf8.ValidString(text) || strings.Contains(text, "\x00")) {
					got = string(data)
				}
				if err != nil || got != text {
					t.Errorf("%v: %q comes back as %q, %v", d, text, got, err)
				}
				hosttest.Check(t, tx.Exec(t.Context(), otherEscapes[d]))
			}
			tx.Rollback()
		}
	})
}
