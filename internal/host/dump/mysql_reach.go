package dump

// This file finds the ways in which MySQL's statements lead out of a database.

import (
	"fmt"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// localEngines keep a table in its database.
const localEngines = "myisam innodb aria memory heap isam bdb berkeleydb archive csv blackhole merge mrg_myisam rocksdb tokudb ndb ndbcluster"

// mysqlReach returns what the notice calls a statement that uses more than
// tables, or "". The body of a routine may hold statements of any kind.
func mysqlReach(ts tokens, hasBody bool) string {
	depth := 0
	for i, t := range ts {
		switch {
		case t.Is("("):
			depth++
		case t.Is(")"):
			depth--
		case ts.is(i, "outfile dumpfile") && ts.is(i-1, "into"), ts.is(i, "soname"),
			ts.is(i+1, "(") && isOneOf(ts.name(i), "load_file sys_exec sys_eval spider_direct_sql"),
			ts.is(i, "directory") && ts.is(i-1, "data index") && ts.at(ts.skip(i+1, "=")).Kind == sqltext.String:
			return forFiles
		case ts.is(i, "engine") && depth == 0 && isOneOf(ts.at(ts.skip(i+1, "=")).Value(), "federated connect spider s3 sphinx oqgraph"):
			return forServer
		case hasBody && ts.leavesFromBody(i):
			return forServer
		}
	}
	return ""
}

func (ts tokens) leavesFromBody(i int) bool {
	switch t := ts[i]; {
	case t.Kind == sqltext.Variable:
		scope, _, _ := strings.Cut(strings.ToLower(t.Text), ".")
		return isOneOf(scope, "@@global @@persist @@persist_only") && ts.is(i+1, "= :=") || ts.at(i+1).Kind == sqltext.QuotedName
	case ts.is(i, "grant revoke kill purge load"): // reserved, so no names
		return true
	case ts.is(i, "global persist persist_only"):
		return ts.is(i-1, "set ,") && ts.name(i+1) != ""
	case ts.is(i, "password role default"):
		return ts.is(i-1, "set") && ts.startsStatement(i-1)
	case ts.is(i, "database schema user role server tablespace event logfile instance"):
		return ts.is(i-1, "create drop alter rename replace") && !ts.is(i+1, "(") || ts.is(i+2, "on") && ts.is(i+3, "schedule")
	case ts.is(i, "prepare execute flush shutdown install uninstall reset change stop start binlog xa backup restart clone"):
		return ts.startsStatement(i) && !ts.is(i+1, "transaction = , ; when end else")
	}
	return false
}

// startsStatement may also be true inside an expression.
func (ts tokens) startsStatement(i int) bool {
	// A body starts after the routine's parameters or traits, and a handler's after its condition.
	before := ts.at(i - 1)
	return before.Kind == sqltext.String || before.Kind == sqltext.Number || ts.is(i-2, "for ,") && ts.name(i-1) != "" ||
		ts.is(i-1, "; ) : begin atomic then else do loop repeat row for sql data deterministic definer invoker sqlexception sqlwarning found")
}

// Words after which a name is that of a table or the like, and of one that need not exist.
const (
	beforeNewName = "table tables view exists to as rename sequence trigger procedure function event"
	beforeName    = beforeNewName + " from join straight_join into references truncate call"
)

// unqualify returns the edits that take the seed's own database out of names,
// and refuses a name that leads to another.
func (j *mysqlJudge) unqualify(ts tokens) (edits []edit, err error) {
	for i := range ts {
		if !ts.is(i+1, ".") || ts.is(i-1, ".") || ts.name(i) == "" {
			continue
		}
		first, second := ts.name(i), ts.name(i+2)
		// Otherwise first may be a table or an alias, and second its column.
		isDatabase := ts.is(i+3, ". (") || ts.is(i-1, beforeNewName) && !ts.is(i-1, "as")
		standsForTable := ts.is(i-1, beforeName) || first == second && ts.is(i-1, "update")
		isOwnTable := j.origins.has(second) && (standsForTable || !j.origins.has(first))
		switch {
		case j.own[first] && (isDatabase || isOwnTable):
			edits = append(edits, ts.replacing(i, i+1, ""))
		case j.leadsElsewhere(first, second, isDatabase || ts.is(i-1, "as")):
			return nil, &Fault{Err: fmt.Errorf("%s.%s is in another database; a seed may only touch its own", first, second), Offset: ts[i].Start}
		}
	}
	return edits, nil
}

func (j *mysqlJudge) leadsElsewhere(first, second string, isDatabase bool) bool {
	if j.server == nil {
		return isSystemDatabase(first) && !j.origins.has(first)
	}
	objects, isNeighbour := j.server.Neighbours[first]
	return isNeighbour && (isDatabase || objects[second] || second == "" && !j.origins.has(first))
}

// adoptFromView learns the dumped database's name from a view, in which the server has spelled it out.
func (j *mysqlJudge) adoptFromView(ts tokens) {
	for i := range ts {
		isDatabase := ts.is(i+1, ".") && (ts.is(i+3, ".") || ts.is(i-1, "from join"))
		if j.isDump && isDatabase && j.origins.has(ts.name(i+2)) {
			j.adopt(ts.name(i))
		}
	}
}
