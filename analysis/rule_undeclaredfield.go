package analysis

import (
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/syntax"
)

func init() {
	register(Rule{
		ID: "undeclared-field", Severity: Warning,
		Summary: "A read of a field that its object does not have.",
		Doc: "The rule knows the fields of `gl` and `page` from the page and its includes, those of `se` from all the site's pages, " +
			"those of a row from its query and the site's tables, and those of any other object from all that is assigned to it, under whatever name. " +
			"A field that the page tests for with `isdecl` or the like is left alone, and so are the fields of `ff`, an object with computed field names, " +
			"a page with code that cannot be seen, and what the files of a dynamic include mention. Library code that may be meant for the objects of other pages is reported only if the name is nearly that of a field.",
		Example: "<let gl.title = \"News\">\n<? gl.titel>",
		checks: checks{frame: func(p *pass, frame *flow.Frame) {
			checkGlobalFields(p, frame)
			checkFieldReads(p, frame)
		}},
	})
}

func checkGlobalFields(p *pass, frame *flow.Frame) {
	if frame.Uncalled && frame.Method.Node.Tree() != p.Program.Root {
		return // a page that calls the library's method would set the field
	}
	for _, read := range frame.GlobalReads {
		name := read.Child(syntax.Name)
		key := syntax.Fold(name.Text())
		if !name.Exists() || p.mayAssignGlobal(read, key) || p.Survey.Tests("gl", key) || !p.wants(locate(read)) || p.isLent(key) {
			continue
		}
		f := findingAt(locate(read), "gl.%s is assigned nowhere in this page", name.Text())
		if p.Program.Root != read.Tree() {
			f.Message = "gl." + name.Text() + " is assigned nowhere in the page " + baseName(p.Program.Root.Name())
		}
		p.suggest(&f, lazily(func() []string { return p.Survey.AssignedFields("gl") }), locate(name))
		p.report(f)
	}
}

// mayAssignGlobal asks the shapes where the survey gives up, since they know the files of a dynamic include.
func (p *pass) mayAssignGlobal(read syntax.Node, key string) bool {
	if !p.Survey.Dynamic() {
		return p.Survey.MayAssign("gl", key)
	}
	_, lacks := p.inference().Lacks(flow.Demand{Node: read})
	return !lacks
}

func checkFieldReads(p *pass, frame *flow.Frame) {
	reported := map[string]bool{}
	for _, read := range frame.Demands {
		if read.Want != 0 || !p.wants(locate(read.Node)) {
			continue
		}
		lack, lacks := p.inference().Lacks(read)
		name := flow.FieldName(read.Node)
		if !lacks || p.isLent(name) {
			continue
		}
		f := findingAt(locate(read.Node), "%s", describeLack(excerpt(read.Node.Expr(0)), name, lack))
		written := read.Node.Child(syntax.Name)
		isSlip := written.Exists() && !lack.Early && p.suggest(&f, slices.Values(lack.Fields), locate(written))
		if p.isInDoubt(frame, read, lack) && (!isSlip || lack.Elsewhere) {
			continue
		}
		if !isSlip && reported[syntax.Fold(name)] {
			continue // one assignment is missing, however many reads there are
		}
		reported[syntax.Fold(name)] = true
		shown := slices.DeleteFunc(lack.Fields, func(field string) bool { return strings.HasPrefix(field, "_") })
		if !isSlip && !lack.Early && len(shown) > 0 {
			f.Message += "; it has " + listed(shown)
		}
		p.report(f)
	}
}

// isInDoubt reports whether the field may be meant to come from code that this page does not have.
func (p *pass) isInDoubt(frame *flow.Frame, read flow.Demand, lack flow.Lack) bool {
	switch {
	case lack.InRow || lack.Early:
		return false
	case lack.InSession:
		return !p.knowsAllPages() || len(lack.Fields) == 0 || frame.Uncalled
	case read.Node.Expr(0).Kind() == syntax.This && !p.isOwn(read.Node) && !lack.OfMadeClass:
		return true // a subclass in another page
	}
	return p.mayBeForOthers(frame, read)
}

func describeLack(object, field string, lack flow.Lack) string {
	switch {
	case lack.Early:
		return object + "." + field + " is read before it is assigned"
	case lack.InRow:
		return "the query " + object + " has no column " + field
	case lack.InSession:
		return "no page of the site assigns " + object + "." + field
	}
	return object + " has no field " + field
}

func listed(names []string) string {
	const shown = 8
	if len(names) > shown {
		return strings.Join(names[:shown], ", ") + " and more"
	}
	return strings.Join(names, ", ")
}
