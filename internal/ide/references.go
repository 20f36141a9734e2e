package ide

import (
	"context"
	"slices"

	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/syntax"
)

// A Reference is one occurrence of a name.
type Reference struct {
	Location
	Declares bool // a definition, a parameter or a variable's first assignment
	Writes   bool // it declares or assigns
}

// References returns all occurrences in the project of what the name at offset
// denotes, ordered by file and offset.
func References(ctx context.Context, snap *project.Snapshot, file string, offset int) ([]Reference, error) {
	start := occurrenceAt(pointAt(ctx, snap, file, offset))
	if !start.isTraceable() {
		return nil, ctx.Err()
	}
	found, err := symbolOf(ctx, start)
	if err != nil {
		return nil, err
	}
	return found.references(), nil
}

// Highlights is like [References] within file alone.
func Highlights(ctx context.Context, snap *project.Snapshot, file string, offset int) ([]Reference, error) {
	token := pointAt(ctx, snap, file, offset)
	start := occurrenceAt(token)
	if !start.isTraceable() {
		return blockKeywords(token), ctx.Err()
	}
	return slices.DeleteFunc(inPage(start).references(), func(r Reference) bool { return r.File != file }), nil
}

func (s *symbol) references() []Reference {
	declares := map[Location]bool{}
	assigned := map[pageKey]bool{}
	for _, o := range s.occurrences {
		if !o.role.writes() {
			continue
		}
		for _, key := range keysOf(o) {
			declares[o.Location] = declares[o.Location] || o.role == defines || o.sort == variableName && !assigned[key]
			assigned[key] = true
		}
	}
	var list []Reference
	for _, o := range s.distinct() {
		list = append(list, Reference{o.Location, declares[o.Location], o.role.writes()})
	}
	return list
}

// blockKeywords returns the keywords of the built-in block that a keyword belongs to.
func blockKeywords(keyword cursor) (list []Reference) {
	if keyword.kind() != syntax.Keyword {
		return nil
	}
	block := keyword.up()
	if block.kind() == syntax.Clause || block.kind() == syntax.EndTag {
		block = block.up()
	}
	if !block.node().Body().Exists() {
		return nil
	}
	for child := range block.node().Children() {
		if child.Kind() == syntax.Clause || child.Kind() == syntax.EndTag {
			child = child.Child(syntax.Keyword)
		}
		if child.Kind() == syntax.Keyword {
			list = append(list, Reference{Location: locationOf(child)})
		}
	}
	return list
}
