package sqltext

// This file adds the tables that pages make to those of the seeds.

import (
	"maps"
	"slices"
)

// Extend adds what a script may add, where it is not known whether or when each
// statement runs, and a "?" stands for any text. It reports whether the names of
// all the tables that the script makes are known.
func (s Schema) Extend(script *Script) (knowsNames bool) {
	knowsNames = true
	for _, statement := range script.statements {
		name, rest := subjectOf(statement)
		if !name.isName() || rest.at(0).is("?") && rest[0].offset == name.offset+len(name.text) {
			knowsNames = false
			continue
		}
		old, isKnown := s[key(name)]
		trial := maps.Clone(s)
		trial.Apply(&Script{script.file, []tokens{statement}})
		for table, columns := range trial {
			if _, ok := s[table]; !ok || table == key(name) {
				s[table] = union(s[table], columns)
			}
		}
		if !isKnown && !statement[0].is("create") || isKnown && len(old) == 0 || hasGapForColumn(rest) {
			s[key(name)] = AsPartial(s[key(name)])
		}
	}
	return knowsNames
}

// hasGapForColumn reports whether a "?" stands where the name of a column could.
func hasGapForColumn(definition tokens) bool {
	if definition.at(0).kind == group {
		definition = definition[0].inner
	}
	return slices.ContainsFunc(definition.split(","), func(item tokens) bool {
		item = item.skip("add", "column")
		return isGap(item.at(0)) || isGap(item.at(1))
	})
}

func union(old, other []Column) []Column {
	all := slices.Clone(old)
	for _, column := range other {
		if indexOfColumn(old, column.Name) < 0 {
			column.Optional = column.Optional || len(old) > 0
			all = append(all, column)
		}
	}
	if len(other) == 0 || other[0].Partial {
		return AsPartial(all)
	}
	return all
}
