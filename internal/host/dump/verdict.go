package dump

import (
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// An action is what becomes of a statement.
type action int

const (
	ignore      action = iota
	skip               // with a notice
	run                // a failure ends the loading
	optional           // a failure that is no mistake in the seed makes it a skip
	attempt            // a failure does not matter
	asStatement        // for rows: their statement is judged instead
)

// A verdict is one step that a statement stands for.
type verdict struct {
	action action
	sql    string
	// what names the kind of statement in the notice, in the singular.
	what string
	// needsOthers means that it may fail for lack of an account or a right.
	needsOthers bool
}

func running(sql string) []verdict { return []verdict{{action: run, sql: sql}} }

func attempting(sql string) []verdict { return []verdict{{action: attempt, sql: sql}} }

func opting(what, sql string) []verdict { return []verdict{{action: optional, sql: sql, what: what}} }

func skipping(what string) []verdict { return []verdict{{action: skip, what: what}} }

// What the notice calls statements that several dialects have.
const (
	forServer    = "statement beyond this database"
	forFiles     = "statement with a file or program"
	forAccounts  = "statement on accounts and rights"
	globalChange = "global setting"
)

// tokens is the code of a statement.
type tokens []sqltext.Token

func scan(d sqltext.Dialect, sql string) (ts tokens) {
	s := sqltext.Scanner{Dialect: d, Text: sql}
	for t := s.Next(); t.Kind != sqltext.End; t = s.Next() {
		ts = append(ts, t)
	}
	return ts
}

// at returns the End token for an index out of range.
func (ts tokens) at(i int) sqltext.Token {
	if i < 0 || i >= len(ts) {
		return sqltext.Token{}
	}
	return ts[i]
}

// is reports whether the token at i is one of the keywords or marks, which are set off by blanks.
func (ts tokens) is(i int, words string) bool {
	t := ts.at(i)
	return (t.Kind == sqltext.Word || t.Kind == sqltext.Mark) && isOneOf(t.Text, words)
}

// find returns the index of the first run of these keywords, or -1.
func (ts tokens) find(run ...string) int {
	for i := range ts {
		if slices.EqualFunc(ts[i:min(len(ts), i+len(run))], run, sqltext.Token.Is) {
			return i
		}
	}
	return -1
}

// skip returns the index of the first token from i on that is none of the words.
func (ts tokens) skip(i int, words string) int {
	for ts.is(i, words) {
		i++
	}
	return i
}

// name returns the token at i in lower case, or "" if it cannot be a name.
func (ts tokens) name(i int) string {
	if t := ts.at(i); t.Kind == sqltext.Word || t.Kind == sqltext.QuotedName || strings.HasPrefix(t.Text, `"`) {
		return strings.ToLower(t.Value())
	}
	return ""
}

// lastName returns the last part of the name that starts at i.
func (ts tokens) lastName(i int) string {
	for ts.is(i+1, ".") {
		i += 2
	}
	return ts.name(i)
}

func isOneOf(word, words string) bool {
	for candidate := range strings.FieldsSeq(words) {
		if len(candidate) == len(word) && strings.EqualFold(candidate, word) {
			return true
		}
	}
	return false
}

// An edit replaces some of a statement's text.
type edit struct {
	start, end int
	text       string
}

// edited applies edits that do not overlap, and keeps the line ends.
func edited(sql string, edits []edit) string {
	slices.SortFunc(edits, func(a, b edit) int { return a.start - b.start })
	var out strings.Builder
	done := 0
	for _, e := range edits {
		if e.start < done {
			continue
		}
		out.WriteString(sql[done:e.start] + " " + e.text)
		out.WriteString(strings.Repeat("\n", strings.Count(sql[e.start:e.end], "\n")))
		done = e.end
	}
	return out.String() + sql[done:]
}

// replacing returns the edit of the tokens from first to last.
func (ts tokens) replacing(first, last int, text string) edit {
	return edit{ts[first].Start, ts[min(last, len(ts)-1)].End(), text}
}
