// Package sqlcheck finds the mistakes in a statement that a database would
// refuse. It links none: its caller has the embedded one prepare each draft
// against empty tables, and nothing is run. That is asked in the site's dialect
// first. If it can tell nothing so, it is asked in SQLite's, whose parser places
// a syntax error exactly.
//
// A refusal is such an answer, and a fault is a refusal that holds for the
// site's own database too. So a refusal counts for nothing if a gap could explain
// it, if the table may have columns that are not known, or if the statement has a
// foreign word, which belongs to a dialect that SQLite cannot read. Unless the site
// is known to use SQLite, a syntax error counts only if a small repair, such as
// dropping a comma, makes it go away.
//
// Not every draft can occur. A fault is reported if all drafts have it, or all
// those that take one certain branch.
package sqlcheck

import (
	"context"
	"slices"

	"github.com/heitml-tools/heitml/internal/lang/sqldraft"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/syntax"
)

// Databases are those of a site. The methods may be called concurrently.
type Databases interface {
	// Catalog takes the name in the last dbdatabase tag, or "".
	Catalog(database string) sqltext.Catalog
	// Prepare returns the embedded database's message if it refuses sql where it has these tables, and otherwise "".
	Prepare(ctx context.Context, d sqltext.Dialect, tables sqltext.Schema, sql string) string
}

// A Fault is a mistake at the bytes from Start up to End of a file.
type Fault struct {
	Source     *syntax.Source
	Start, End int
	Message    string
	// If Fix is not "", it is the title of putting Replacement in their place.
	Fix, Replacement string

	isSyntax bool
}

// Check returns the faults of a statement.
func Check(ctx context.Context, databases Databases, catalog sqltext.Catalog, drafts []sqldraft.Draft) (faults []Fault) {
	groups := map[sqldraft.Branch][]verdict{}
	order := []sqldraft.Branch{{}}
	for i := range drafts {
		v := judge(ctx, databases, catalog, &drafts[i])
		for _, branch := range append(order[:1:1], drafts[i].Branches...) {
			if groups[branch] == nil && branch != order[0] {
				order = append(order, branch)
			}
			groups[branch] = append(groups[branch], v)
		}
	}
	for _, branch := range order {
		fault, ok := sharedFault(groups[branch])
		if ok && branch.Proves(fault.Source, fault.Start, fault.isSyntax) && !slices.ContainsFunc(faults, fault.isAt) {
			faults = append(faults, fault)
		}
	}
	return faults
}

func (f Fault) isAt(other Fault) bool { return f.Source == other.Source && f.Start == other.Start }

// A verdict is what is found of one draft.
type verdict struct {
	fault  Fault // zero if there is none
	parses bool
}

// sharedFault passes over the drafts that do not parse if any does, since they say nothing about names.
func sharedFault(verdicts []verdict) (Fault, bool) {
	if slices.ContainsFunc(verdicts, func(v verdict) bool { return v.parses }) {
		verdicts = slices.DeleteFunc(slices.Clone(verdicts), func(v verdict) bool { return !v.parses })
	}
	if len(verdicts) == 0 {
		return Fault{}, false
	}
	first := verdicts[0].fault
	return first, first.Source != nil && !slices.ContainsFunc(verdicts, func(v verdict) bool { return !first.isAt(v.fault) })
}
