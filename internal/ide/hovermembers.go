package ide

// This file tells, in a hover, what an object is and has.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/syntax"
)

// describeObject names the classes, columns, fields and methods that a value is seen to have.
func describeObject(p *page, value syntax.Node) string {
	if !value.Exists() {
		return ""
	}
	types, class := p.inferred.Types().Of(value)
	if !types.Has(builtin.Object) {
		return ""
	}
	var classes, columns, fields, methods []string
	for _, origin := range p.inferred.Origins(value) {
		if found := p.inferred.ClassOf(origin); class == nil && found != nil && !slices.Contains(classes, code(found.Name)) {
			classes = append(classes, code(found.Name))
		}
	}
	for _, member := range p.inferred.Members(value) {
		switch {
		case member.Method != nil:
			methods = append(methods, code(member.Name))
		case member.Column != nil:
			columns = append(columns, columnLabel(member))
		default:
			fields = append(fields, code(member.Name))
		}
	}
	return paragraphs(listed("Class: ", classes), listed("Columns: ", columns), listed("Fields: ", fields), listed("Methods: ", methods))
}

func columnLabel(member flow.Member) string {
	if member.Column.Type == "" {
		return code(member.Name)
	}
	return code(member.Name) + " " + escapeMarkup(member.Column.Type)
}

// listed puts names into a sentence, or gives "" for none.
func listed(lead string, names []string) string {
	const most = 40
	if len(names) == 0 {
		return ""
	}
	if len(names) > most {
		names = append(names[:most:most], fmt.Sprintf("and %d more", len(names)-most))
	}
	return lead + strings.Join(names, ", ") + "."
}

// valueAt returns an expression that holds the value of a variable, parameter or field, or the zero Node.
func valueAt(o occurrence) syntax.Node {
	switch {
	case o.sort == fieldName:
		return o.up().node()
	case o.kind() == syntax.Variable || o.kind() == syntax.This:
		return o.node()
	case o.up().kind() == syntax.Param:
		for _, use := range variablesIn(o.frame()) {
			if use.kind() == syntax.Variable && syntax.Fold(use.name) == syntax.Fold(o.name) {
				return use.node()
			}
		}
	}
	return syntax.Node{}
}
