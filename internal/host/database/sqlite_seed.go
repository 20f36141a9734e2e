package database

import (
	"context"
	"iter"
	"strings"

	"modernc.org/libc"
	sqlite3 "modernc.org/sqlite/lib"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// seededBytes returns a new SQLite database, filled by seeds.
func seededBytes(ctx context.Context, seeds []Seed) ([]byte, error) {
	if len(seeds) == 0 {
		return nil, nil
	}
	c, err := openInMemory(nil)
	if err != nil {
		return nil, err
	}
	defer c.close()
	for _, seed := range seeds {
		for start, end := range statements(seed.Text) {
			if err := c.exec(ctx, bySeed, seed.Text[start:end]); err != nil {
				return nil, seed.errorAt(start+sqltext.FirstToken(seed.Text[start:end]), err)
			}
		}
	}
	return c.bytes()
}

// lineEnd finds where a statement may end. SQLite says whether it does.
var lineEnd = lazyRegexp(`;[ \t]*(--[^\r\n]*)?[\r\n]`)

// statements cuts a script where a statement ends with its line, so that an
// error can name a line. It yields the start and end of each piece.
func statements(script string) iter.Seq2[int, int] {
	return func(yield func(start, end int) bool) {
		tls := libc.NewTLS()
		defer tls.Close()
		start, tries := 0, 0
		for _, match := range lineEnd().FindAllStringIndex(script, -1) {
			// A string of very many such lines must not cost quadratic time.
			if tries++; tries > 64 && tries&(tries-1) != 0 {
				continue
			}
			if end := match[1]; isComplete(tls, script[start:end]) {
				if !yield(start, end) {
					return
				}
				start, tries = end, 0
			}
		}
		if strings.TrimSpace(script[start:]) != "" {
			yield(start, len(script))
		}
	}
}

// isComplete tells whether sql ends outside any string, comment and trigger.
func isComplete(tls *libc.TLS, sql string) bool {
	text, err := libc.CString(sql)
	if err != nil {
		return false
	}
	defer libc.Xfree(tls, text)
	return sqlite3.Xsqlite3_complete(tls, text) != 0
}
