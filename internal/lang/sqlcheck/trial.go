package sqlcheck

// This file puts one draft to the database.

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqldraft"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// A word is a token of a draft, spelt so that SQLite can read it.
type word struct {
	sqltext.Token
	spelling string
	isGap    bool
}

func (w word) isName() bool {
	return !w.isGap && (w.Kind == sqltext.Word || w.Kind == sqltext.QuotedName)
}

// original spells a word in the site's dialect.
func (w word) original() string {
	if w.isGap {
		return w.spelling
	}
	return w.Text
}

func (w word) name() string { return strings.ToLower(w.Value()) }

// isIn takes lower-case keywords and marks, each between blanks.
func (w word) isIn(list string) bool {
	return (w.Kind == sqltext.Word || w.Kind == sqltext.Mark) && strings.Contains(list, " "+strings.ToLower(w.Text)+" ")
}

// A trial is the judging of one draft.
type trial struct {
	ctx       context.Context
	databases Databases
	sqltext.Catalog
	draft *sqldraft.Draft
	words []word
	// named holds the tables whose names are among the words.
	named sqltext.Schema
}

// maxWords bounds the work on one statement, and maxFunctions how often it is prepared again.
const (
	maxWords     = 2000
	maxFunctions = 8
)

func judge(ctx context.Context, databases Databases, catalog sqltext.Catalog, draft *sqldraft.Draft) verdict {
	t := &trial{ctx: ctx, databases: databases, Catalog: catalog, draft: draft, named: sqltext.Schema{}}
	t.read()
	if len(t.words) == 0 || len(t.words) > maxWords || !t.isJudged() {
		return verdict{}
	}
	if last := len(t.words) - 1; t.words[last].Unclosed {
		return verdict{fault: t.unclosedQuote(last)}
	}
	if t.Dialect != sqltext.SQLite {
		message := databases.Prepare(ctx, t.Dialect, t.named, join(t.words, word.original))
		if fault := t.nameFault(message); message == "" || fault.Source != nil {
			return verdict{fault, true}
		}
	}
	for range maxFunctions {
		message := t.prepare(t.words)
		if isSyntaxError(message) {
			return verdict{fault: t.syntaxFault(message)}
		}
		if t.isForeign() && !strings.HasPrefix(message, "no such table") {
			break
		}
		function, lacksFunction := strings.CutPrefix(message, "no such function: ")
		if fault := t.nameFault(message); fault.Source != nil || !lacksFunction {
			return verdict{fault, true}
		}
		t.replaceFunction(function)
	}
	return verdict{parses: true}
}

func (t *trial) read() {
	scanner := sqltext.Scanner{Dialect: t.Dialect, Text: t.draft.Text}
	for token := scanner.Next(); token.Kind != sqltext.End && !token.Is(";"); token = scanner.Next() {
		w := word{Token: token, spelling: token.Text}
		w.isGap = slices.ContainsFunc(t.draft.Gaps, func(gap int) bool { return token.Start <= gap && gap < token.End() })
		last := len(t.words) - 1
		if previous := t.at(last); last >= 0 && previous.End() == w.Start && (w.isGap && previous.isName() || previous.isGap && w.Kind != sqltext.Mark) {
			t.words, w.isGap = t.words[:last], true // one name, partly computed
		}
		switch {
		case w.isGap && t.at(len(t.words)-1).isIn(beforeOperand):
			w.spelling = "1"
		case w.isGap:
			w.spelling = ""
		case t.Dialect != sqltext.SQLite && (w.Kind == sqltext.String || w.Kind == sqltext.Variable || w.Kind == sqltext.Bits):
			w.spelling = "'1'"
		}
		t.words = append(t.words, w)
	}
	for _, w := range t.words {
		if columns, ok := t.Tables[w.name()]; ok && w.isName() {
			t.named[w.name()] = columns
		}
	}
}

const beforeOperand = " ( , = < > <= >= <> != + - / % || select distinct where and or not on by having when then else like between limit offset from join into update "

// at returns the zero word for an index out of range.
func (t *trial) at(i int) word {
	if i < 0 || i >= len(t.words) {
		return word{}
	}
	return t.words[i]
}

// isJudged reports whether the draft reads or changes rows. Preparing anything else may have an effect.
func (t *trial) isJudged() bool {
	_, isSlip := slipFor(t.words[0], verbs)
	return t.words[0].isIn(verbs+"with replace ") || isSlip
}

// prepare asks in SQLite's dialect.
func (t *trial) prepare(words []word) string {
	return t.databases.Prepare(t.ctx, sqltext.SQLite, t.named, join(words, func(w word) string { return w.spelling }))
}

func join(words []word, spell func(word) string) string {
	var sql strings.Builder
	for i, w := range words {
		if i > 0 && (words[i-1].End() != w.Start || spell(w) != w.Text) {
			sql.WriteByte(' ')
		}
		sql.WriteString(spell(w))
	}
	return sql.String()
}

// replaceFunction puts one that takes any arguments in the place of a function that only the site's database may have.
func (t *trial) replaceFunction(name string) {
	for i, w := range t.words {
		if strings.EqualFold(w.Value(), name) && t.at(i+1).Is("(") {
			t.words[i].spelling = "char"
		}
	}
}

func (t *trial) firstGap() int {
	if i := slices.IndexFunc(t.words, func(w word) bool { return w.isGap }); i >= 0 {
		return i
	}
	return len(t.words)
}

// faultAt returns the zero Fault if the word is not written in the page.
func (t *trial) faultAt(i int, format string, args ...any) Fault {
	w := t.at(i)
	n, offset, ok := t.draft.Locate(w.Start, w.End())
	if !ok || w.Text == "" || w.isGap {
		return Fault{}
	}
	return Fault{Source: n.Tree().Source(), Start: offset, End: offset + len(w.Text), Message: fmt.Sprintf(format, args...)}
}

func (f Fault) suggesting(name string) Fault {
	f.Message += fmt.Sprintf("; did you mean %q?", name)
	f.Fix, f.Replacement = "Change to "+name, name
	return f
}
