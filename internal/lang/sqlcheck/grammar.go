package sqlcheck

// This file places a syntax error, and tries to repair it.

import (
	"slices"
	"sort"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/internal/spelling"
)

// The lists of words have a blank on both sides of each.
const (
	verbs    = " select insert update delete "
	keywords = verbs + "from where order group having limit values into set and like join left inner distinct between desc null "
	// foreignWords are those of other dialects that SQLite takes for names or cannot read.
	foreignWords = " top nolock rownum sysdate systimestamp dual nextval currval minus connect interval duplicate ignore delayed value for lock fetch" +
		" div xor mod regexp rlike ilike similar separator binary lateral array any some extract only using apply pivot" +
		" straight_join sql_calc_found_rows sql_no_cache high_priority low_priority force use rollup outfile against" +
		" current_user session_user localtime localtimestamp utc_timestamp utc_date oid ctid _rowid zone default :: && <=> := ! { @ : ^ "
)

func isSyntaxError(message string) bool {
	return strings.HasSuffix(message, "syntax error") || message == incomplete || strings.HasPrefix(message, "unrecognized token")
}

const incomplete = "incomplete input"

// isForeign passes over a word that is also the name of a table or column.
func (t *trial) isForeign() bool {
	for i, w := range t.words {
		isOuterJoin := w.Is("+") && t.at(i+1).Is(")")
		isMarkedString := w.isIn(" n e ") && t.at(i+1).Kind == sqltext.String
		if isOuterJoin || isMarkedString || w.isIn(foreignWords) && t.named[w.name()] == nil && !slices.Contains(t.columnNames(), w.name()) {
			return true
		}
	}
	return false
}

func (t *trial) unclosedQuote(i int) Fault {
	if len(t.draft.Gaps) > 0 || strings.Contains(t.draft.Text, `\`) {
		return Fault{}
	}
	// Each quote after the lonely one has changed sides, so the first string that spans a line is the likeliest.
	if spanning := slices.IndexFunc(t.words, func(w word) bool { return strings.ContainsAny(w.Text, "\r\n") }); spanning >= 0 {
		i = spanning
	}
	t.words[i].Text = t.words[i].Text[:1]
	fault := t.faultAt(i, "this quote is never closed")
	fault.isSyntax = true
	return fault
}

func (t *trial) syntaxFault(message string) Fault {
	at := len(t.words)
	if message != incomplete {
		// The parser stops at the first word that no statement can go on with.
		at = sort.Search(len(t.words), func(i int) bool { return t.prepare(t.words[:i+1]) == message })
	}
	if gap := t.firstGap(); gap < len(t.words) && gap <= at || t.isForeign() {
		return Fault{}
	}
	fault, isRepaired := t.repair(at)
	switch {
	case isRepaired:
	case t.Dialect != sqltext.SQLite || !t.IsWhole:
		return Fault{}
	case at == len(t.words):
		fault = t.faultAt(at-1, "the SQL statement is incomplete after %q", t.at(at-1).Text)
	default:
		fault = t.faultAt(at, "syntax error in the SQL at %q", t.at(at).Text)
		for i := at - 1; i >= 0 && fault.Source == nil; i-- { // the word is a printed value
			fault = t.faultAt(i, "syntax error in the SQL after %q", t.at(i).Text)
		}
	}
	fault.isSyntax = true
	return fault
}

// repair looks for one small change near the word at an index after which the statement parses.
func (t *trial) repair(at int) (Fault, bool) {
	for i := at; i >= max(at-2, 0); i-- {
		if keyword, ok := slipFor(t.at(i), keywords); ok && t.parsesWith(i, keyword) {
			return t.faultAt(i, "syntax error in the SQL at %q", t.at(i).Text).suggesting(keyword), true
		}
	}
	for _, i := range []int{at - 1, at} {
		if w := t.at(i); w.isIn(" , ) and or ") && (i == at || !w.Is(")")) && !t.isInTableList(i) && t.parsesWith(i, "") {
			fault := t.faultAt(i, "syntax error in the SQL: this %q is one too many", w.Text)
			fault.Fix = "Remove " + w.Text
			return fault, true
		}
	}
	if w := t.at(at); w.Is("where") && t.parsesWith(at, "and") {
		return t.faultAt(at, "syntax error in the SQL: a second %q", w.Text).suggesting("and"), true
	}
	for _, joint := range []string{"and", ","} {
		if w := t.at(at); w.isName() && t.at(at+1).Is("=") && t.jointBefore(at) == joint && t.parsesWith(at, joint+" "+w.Text) {
			fault := t.faultAt(at, "syntax error in the SQL: %q is missing before %q", joint, w.Text)
			fault.Fix, fault.Replacement = "Add "+joint, joint+" "+w.Text
			return fault, true
		}
	}
	if open := t.unclosedParenthesis(); open >= 0 && len(t.draft.Gaps) == 0 {
		return t.faultAt(open, "this parenthesis is never closed"), true
	}
	return Fault{}, false
}

// isInTableList reports whether a comma parts the tables that MySQL lets one update or delete change.
func (t *trial) isInTableList(i int) bool {
	return t.words[0].isIn(" update delete ") && t.at(t.clauseAt(i)).isIn(" update delete ")
}

// clauseAt returns the index of the last keyword before a word that starts a clause, or -1.
func (t *trial) clauseAt(i int) int {
	for i--; i >= 0 && !t.words[i].isIn(verbs+"from join on set values where group order having limit "); {
		i--
	}
	return i
}

// jointBefore returns what stands between two comparisons in the clause of a word.
func (t *trial) jointBefore(i int) string {
	if t.at(t.clauseAt(i)).Is("set") {
		return ","
	}
	return "and"
}

func (t *trial) unclosedParenthesis() int {
	var open []int
	for i, w := range t.words {
		if w.Is("(") {
			open = append(open, i)
		} else if w.Is(")") && len(open) > 0 {
			open = open[:len(open)-1]
		}
	}
	if len(open) == 0 {
		return -1
	}
	return open[0]
}

func (t *trial) parsesWith(i int, spelling string) bool {
	words := slices.Clone(t.words)
	words[i].spelling = " " + spelling + " "
	return !isSyntaxError(t.prepare(words))
}

// slipFor returns the one of some keywords that a word is a slip for.
func slipFor(w word, list string) (string, bool) {
	if w.Kind != sqltext.Word || w.isIn(keywords) {
		return "", false
	}
	return spelling.Nearest(w.Text, strings.FieldsSeq(list))
}
