package flow

// This file says which fields and methods an object is seen to have.

import (
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/syntax"
)

// A Holder names an object by a root and the fields that lead there from it.
// The root is a global, a variable, or a class, which stands for all its objects.
// Holders are comparable: fields of one name and one holder are the same field.
type Holder struct {
	global   string
	variable local
	class    *link.Class
	trail    string
}

// Global returns gl, ff, se or page if that is the root, else "".
func (h Holder) Global() string { return h.global }

// RootOf splits a.b["c"] into a and the folded trail ".b.c".
func RootOf(object syntax.Node) (root syntax.Node, trail string) {
	for object = link.Unparen(object); FieldName(object) != ""; object = link.Unparen(object.Expr(0)) {
		trail = "." + syntax.Fold(FieldName(object)) + trail
	}
	return object, trail
}

// Holders returns the names of an object, which is an expression or follows "@".
func (in *Inference) Holders(object syntax.Node) (holders []Holder) {
	root, trail := RootOf(object)
	if global := GlobalName(root); global != "" {
		return []Holder{{global: global, trail: trail}}
	}
	if root.Kind() == syntax.Variable || root.Kind() == syntax.Name {
		holders = []Holder{{variable: in.localAt(root), trail: trail}}
	}
	if class := in.ClassOf(root); class != nil {
		for _, ancestor := range class.WithAncestors() {
			holders = append(holders, Holder{class: ancestor, trail: trail})
		}
	}
	return holders
}

func (in *Inference) localAt(name syntax.Node) local {
	return local{in.program.MethodAt(name), syntax.Fold(name.Text())}
}

// fieldsByHolder returns, for each holder, the indexes of its fields in
// mentions.fields. Those of globals are kept apart, since they need no classes.
func (in *Inference) fieldsByHolder(ofGlobals bool) map[Holder][]int {
	byHolder := map[Holder][]int{}
	for i, field := range in.mentions().fields {
		object := field.Expr(0)
		if field.Kind() == syntax.Param {
			object = targetOf(in.program.MethodAt(field.Node), field.Node)
		}
		if root, _ := RootOf(object); ofGlobals != (GlobalName(root) != "") {
			continue
		}
		for _, holder := range in.Holders(object) {
			byHolder[holder] = append(byHolder[holder], i)
		}
	}
	return byHolder
}

// fieldsOf returns the mentions of fields that share a holder with object, in reading order.
func (in *Inference) fieldsOf(object syntax.Node) (fields []*spot) {
	var indexes []int
	for _, holder := range in.Holders(object) {
		byHolder := in.localFields
		if holder.global != "" {
			byHolder = in.globalFields
		}
		indexes = append(indexes, byHolder()[holder]...)
	}
	slices.Sort(indexes)
	for _, i := range slices.Compact(indexes) {
		fields = append(fields, in.mentions().fields[i])
	}
	return fields
}

// nameOfField returns the name in one of mentions.fields.
func nameOfField(field *spot) string {
	if field.Kind() == syntax.Param {
		return field.Name()
	}
	return FieldName(field.Node)
}

// A Member is a column, a method or, with neither, a field that the page mentions.
type Member struct {
	Name   string // as written
	Column *sqltext.Column
	Method *link.Method

	mention *spot
}

// Mention returns the path of the Field, Index or Param that shows a field to exist.
func (m Member) Mention() Path { return m.mention.path() }

// Members returns the members that an object or its origins are seen to have,
// the object's own first and each name once. A field counts where it is
// assigned. One that is merely read counts too, if it is read from the object
// itself and that may have been filled out of sight, as all but gl and page may.
func (in *Inference) Members(object syntax.Node) (members []Member) {
	type key struct {
		name     string
		isMethod bool
	}
	seen := map[key]bool{}
	for i, origin := range in.Origins(object) {
		root, _ := RootOf(origin)
		readsCount := i == 0 && GlobalName(root) != "gl" && GlobalName(root) != "page"
		for _, member := range in.ownMembers(origin, readsCount) {
			if k := (key{syntax.Fold(member.Name), member.Method != nil}); !seen[k] {
				seen[k] = true
				members = append(members, member)
			}
		}
	}
	return members
}

func (in *Inference) ownMembers(object syntax.Node, readsCount bool) (members []Member) {
	for _, column := range in.rowColumns(object) {
		members = append(members, Member{Name: column.Name, Column: &column})
	}
	for _, field := range in.fieldsOf(object) {
		if readsCount || field.Kind() == syntax.Param || in.AccessOf(field.path()) != Reads {
			members = append(members, Member{Name: nameOfField(field), mention: field})
		}
	}
	if class := in.ClassOf(object); class != nil {
		for _, m := range class.Methods() {
			members = append(members, Member{Name: m.Name, Method: m})
		}
	}
	return members
}

// Column returns the column of that name if an origin of object is a row with one.
func (in *Inference) Column(object syntax.Node, name string) (sqltext.Column, bool) {
	for _, origin := range in.Origins(object) {
		for _, column := range in.rowColumns(origin) {
			if strings.EqualFold(column.Name, name) {
				return column, true
			}
		}
	}
	return sqltext.Column{}, false
}
