package flow

// This file records what a page leaves in the session and the database, and
// marks what it reads from there.

import (
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/syntax"
)

// A Store keeps data from one request for others: the session, or the tables of one query.
type Store struct {
	query syntax.Node // the zero Node for the session
}

var (
	session     = new(Store)
	sessionData = dataOf(taints{{origin: origin{slot: fromStore, store: session}}})
)

func (a *Analysis) rowData(query syntax.Node) *data {
	if a.rows == nil {
		a.rows = map[syntax.Node]*data{}
	}
	if a.rows[query] == nil {
		a.rows[query] = dataOf(taints{{origin: origin{slot: fromStore, store: &Store{query}}}})
	}
	return a.rows[query]
}

// fetchedAt starts the trail of stored data at the read n of one of its fields.
func (t taint) fetchedAt(n syntax.Node) taint {
	if t.slot == fromStore && (t.trail == nil || t.trail.length == 1) {
		t.trail = stepAt(n, Fetched)
	}
	return t
}

// A Deposit is data that a page puts into a store: into a column with a print,
// or else into the part of se that the taint names.
type Deposit struct {
	taint
	print syntax.Node
}

// leavePage notes what the session holds when the page ends here.
func (w *walker) leavePage() {
	if !w.state.dead {
		w.leftInSession = w.leftInSession.join(w.state.get(seSlot).data)
	}
}

func (w *walker) depositSession() {
	for _, t := range w.leftInSession.all() {
		isUnchanged := t.store == session && t.field == t.part
		if t.part != "" && t.safe != allSinks && !isUnchanged {
			w.Deposits = append(w.Deposits, Deposit{taint: t})
		}
	}
}

// statementAround returns the dbquery or dbupdate in whose SQL a print stands, or the zero Node.
func statementAround(print syntax.Node) (statement syntax.Node) {
	for _, n := range print.Tree().Path(print.Start()) {
		switch capture := builtin.CaptureOf(n.Keyword()); {
		case !n.Kind().IsStatement():
		case capture == builtin.AsSQL:
			statement = n
		case capture != builtin.NoCapture || n.Kind() == syntax.Def:
			statement = syntax.Node{}
		}
	}
	return statement
}

// sqlDestination returns where the text of a dbquery or dbupdate goes.
func sqlDestination(statement syntax.Node) destination {
	sql := strings.TrimSpace(statement.Body().Child(syntax.Text).Text())
	if strings.EqualFold(sql[:min(len(sql), len("select"))], "select") {
		return toSQL
	}
	return toSQL | toColumn
}

// cell returns the column of a deposit that has a print.
func (d Deposit) cell() (sqltext.Cell, bool) {
	body := statementAround(d.print).Body()
	if !body.Exists() {
		return sqltext.Cell{}, false
	}
	return sqltext.CellFilledAt(sqlOf(body), d.print.Start()-body.Start())
}

// SQLAround returns the text of the block before and after a print, with a "?" for each other print.
func SQLAround(print syntax.Node) (before, after string) {
	var block syntax.Node
	path := print.Tree().Path(print.Start())
	for i, n := range path {
		isCaptured := builtin.CaptureOf(n.Keyword()) != builtin.NoCapture
		if n.Kind() == syntax.Def || n.Kind().IsStatement() && (isCaptured || n.Kind() == syntax.Call && !block.Exists()) {
			block = path[min(i+1, len(path)-1)]
		}
	}
	if block.Kind() != syntax.Block {
		return "", ""
	}
	sql := sqlOf(block)
	return sql[:print.Start()-block.Start()], sql[print.End()-block.Start():]
}
