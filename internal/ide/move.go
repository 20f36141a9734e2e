package ide

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/syntax"
)

// A Move renames a file or folder. Both paths are absolute.
type Move struct{ From, To string }

// RenameFiles returns the edits, ordered by file, that keep every include with
// a fixed name pointing at its file. snap is the project before the moves, and the
// edits name the files as they are called before them.
func RenameFiles(ctx context.Context, snap *project.Snapshot, moves []Move) ([]FileEdits, error) {
	m := mover{snap: snap, moves: moves, after: map[string]bool{}}
	files := siteFiles(snap)
	var moved []string
	for _, file := range files {
		m.after[strings.ToLower(m.moved(file))] = true
		if m.moved(file) != file {
			moved = append(moved, file)
		}
	}
	// A file may also come to hide another of its new name.
	affected := slices.Clone(moved)
	names := map[string]bool{}
	for _, file := range moved {
		names[baseKey(file)], names[baseKey(m.moved(file))] = true, true
	}
	for _, file := range files {
		if names[baseKey(file)] {
			affected = append(affected, snap.Includers(file)...)
		}
	}
	// The project does not follow dynamic includes.
	affected = append(affected, withDynamicIncludes(snap, files)...)
	slices.Sort(affected)
	affected = slices.DeleteFunc(slices.Compact(affected), project.IsBundled)
	edits, err := mapAll(ctx, affected, func(file string) FileEdits { return FileEdits{file, m.editsIn(file)} })
	return slices.DeleteFunc(edits, func(f FileEdits) bool { return len(f.Edits) == 0 }), err
}

func baseKey(file string) string { return strings.ToLower(filepath.Base(file)) }

type mover struct {
	snap  *project.Snapshot
	moves []Move
	after map[string]bool // the paths of all files after the moves, in lower case
}

func (m *mover) moved(path string) string {
	for _, move := range m.moves {
		if filepath.IsAbs(path) && source.Within(move.From, path) {
			return move.To + path[len(move.From):]
		}
	}
	return path
}

func (m *mover) editsIn(file string) (edits []Edit) {
	tree, _ := m.snap.TreeOf(file)
	if tree == nil {
		return nil
	}
	tree.Root().Walk(func(n syntax.Node) bool {
		written, current := fixedName(n)
		if current == "" {
			return !n.Kind().IsExpr()
		}
		if target, err := m.snap.Resolve(file, current); err == nil && !project.IsBundled(target) {
			if name := m.includeName(m.moved(file), m.moved(target), current); name != current {
				edits = append(edits, Edit{spanOf(written), writeLike(written, name)})
			}
		}
		return false
	})
	return edits
}

// fixedName returns the name of a static include, or of a dynamic one that holds only text.
func fixedName(include syntax.Node) (written syntax.Node, name string) {
	switch include.Kind() {
	case syntax.Include:
		return include.Expr(0), include.Expr(0).StringValue()
	case syntax.IncludeBlock:
		content := slices.DeleteFunc(slices.Collect(include.Body().Children()), func(n syntax.Node) bool { return isSeparator(n.Kind()) })
		if len(content) == 1 && content[0].Kind() == syntax.Text {
			return content[0], strings.TrimSpace(content[0].Text())
		}
	}
	return written, ""
}

// includeName returns the name by which from reaches target after the moves.
// It keeps the current name if that still does.
func (m *mover) includeName(from, target, current string) string {
	folders := m.snap.SearchFolders(from)
	var names []string
	for _, folder := range folders {
		if rel, err := filepath.Rel(folder, target); err == nil {
			names = append(names, filepath.ToSlash(rel))
		}
	}
	if len(names) == 0 {
		return current
	}
	// A name with ".." is allowed only by a setting, so it is the last resort.
	climbs := func(name string) int { return strings.Count(name, "../") }
	slices.SortStableFunc(names, func(a, b string) int {
		return cmp.Or(climbs(a)-climbs(b), strings.Count(a, "/")-strings.Count(b, "/"))
	})
	keepsName := !slices.ContainsFunc(m.moves, func(move Move) bool {
		return move.To == target && filepath.Base(move.From) != filepath.Base(target)
	})
	if keepsName && m.reaches(folders, current, target) {
		return current
	}
	return names[max(slices.IndexFunc(names, func(name string) bool { return m.reaches(folders, name, target) }), 0)]
}

// reaches reports whether the first file that the search for name meets is target.
func (m *mover) reaches(folders []string, name, target string) bool {
	for _, folder := range folders {
		if path := filepath.Join(folder, strings.ReplaceAll(name, `\`, "/")); m.after[strings.ToLower(path)] {
			return strings.EqualFold(path, target)
		}
	}
	return false
}

// writeLike writes a file's name in the style of the name it replaces.
func writeLike(old syntax.Node, name string) string {
	switch old.Kind() {
	case syntax.String:
		return quoted(name, old.Text()[:1])
	case syntax.Text:
		return strings.Replace(old.Text(), strings.TrimSpace(old.Text()), name, 1)
	}
	return includeOperand(name)
}

// includeOperand writes a file's name as an include takes it, bare if it can be.
func includeOperand(name string) string {
	if strings.ContainsAny(name, " \t<>;\"'=") {
		return quoted(name, `"`)
	}
	return name
}

func quoted(text, quote string) string {
	return quote + strings.NewReplacer(`\`, `\\`, quote, `\`+quote, "&", "&amp;").Replace(text) + quote
}
