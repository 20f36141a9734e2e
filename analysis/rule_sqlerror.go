package analysis

import (
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/internal/lang/sqlcheck"
	"github.com/heitml-tools/heitml/internal/lang/sqldraft"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/syntax"
)

func init() {
	register(Rule{
		ID: "sql-error", Severity: Warning,
		Summary: "An SQL statement that the site's tables refuse.",
		Doc: "Each statement is prepared, never run, against empty copies of the tables that the seeds and the pages' own `create table`s define. " +
			"Printed values count as parameters. Each branch is tried, also of text that a method prints or a variable has collected. " +
			"The rule finds unknown tables and columns, ambiguous columns, a wrong number of values and syntax errors, and names the nearest word. " +
			"It says nothing if no table is known, if printed text could make the statement right, or about what only another dialect has.",
		Example: "<dbupdate>create table note (title text)</dbupdate>\n<dbupdate>delete from note where titel = ''</dbupdate>",
		checks:  checks{file: checkSQL},
	})
}

// schemas returns the site's tables for the inference, or nil.
func (r *run) schemas() flow.Schemas {
	if r.Databases == nil {
		return nil
	}
	return func(database string) sqltext.Schema { return r.Databases.Catalog(database).Tables }
}

func checkSQL(p *pass, tree *syntax.Tree) {
	text := tree.Text()
	if p.Databases == nil || !strings.Contains(text, "dbquery") && !strings.Contains(text, "dbupdate") {
		return
	}
	// A file that asks which database it has holds statements for others too.
	if len(p.Databases.Catalog("").Tables) == 0 || strings.Contains(strings.ToLower(text), "srvdbsys") {
		return
	}
	drafter, databaseOf := sqldraft.NewDrafter(p.Program), p.inference().DatabaseOf
	tree.Root().Walk(func(n syntax.Node) bool {
		if kind := n.Kind(); (kind == syntax.DBQuery || kind == syntax.DBUpdate) && !n.HasError() {
			drafts, _ := drafter.Drafts(n)
			for _, fault := range sqlcheck.Check(p.ctx, p.Databases, p.Databases.Catalog(databaseOf(n)), drafts) {
				p.reportSQL(fault, n)
			}
		}
		return !n.Kind().IsExpr() && p.ctx.Err() == nil
	})
}

// reportSQL places a fault in another file, where a method prints it, at the statement.
func (p *pass) reportSQL(fault sqlcheck.Fault, statement syntax.Node) {
	at := Location{fault.Source, fault.Start, fault.End}
	f := Finding{Location: at, Message: fault.Message}
	if fault.Source != statement.Tree().Source() {
		f.Location, f.Related = locate(nameOf(statement)), []Related{{at, "it is printed here"}}
	} else if at.Start < statement.Start() || statement.End() < at.End {
		f.relate(nameOf(statement), "it is part of this statement")
	}
	if fault.Fix != "" {
		f.offer(fault.Fix, Edit{at, fault.Replacement})
	}
	p.report(f)
}
