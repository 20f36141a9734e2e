package ide

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/syntax"
)

// A Move renames a file or folder. Both paths are absolute.
type Move = project.Move

// RenameFiles returns the edits, ordered by file, that keep every include with a fixed
// name, every link and every path in heitml.toml pointing at its file. snap is the
// project before the moves, and the edits name the files as they are called before them.
func RenameFiles(ctx context.Context, snap *project.Snapshot, moves []Move) ([]FileEdits, error) {
	m := mover{snap: snap, after: snap.After(moves), moves: moves}
	config := filepath.Join(snap.Root(), project.ConfigName)
	files := append(siteFiles(snap), config)
	for _, file := range snap.Includable(config) {
		if ext := strings.ToLower(filepath.Ext(file)); (ext == ".htm" || ext == ".html") && !snap.Ignored(file) {
			files = append(files, file)
		}
	}
	slices.Sort(files)
	files = slices.DeleteFunc(slices.Compact(files), project.IsBundled)
	edits, err := mapAll(ctx, files, func(file string) FileEdits {
		if file == config {
			return FileEdits{file, m.configEdits()}
		}
		return FileEdits{file, m.editsIn(firstReading(ctx, snap, file))}
	})
	return slices.DeleteFunc(edits, func(f FileEdits) bool { return len(f.Edits) == 0 }), err
}

type mover struct {
	snap, after *project.Snapshot
	moves       project.Moves
}

func (m *mover) configEdits() (edits []Edit) {
	for _, edit := range m.snap.ConfigEdits(m.moves) {
		edits = append(edits, Edit{Span{edit.Start, edit.End}, edit.Text})
	}
	return edits
}

func (m *mover) editsIn(root cursor) []Edit {
	if !root.exists() {
		return nil
	}
	edits := append(m.includeEdits(root.node().Tree()), m.linkEdits(root)...)
	slices.SortFunc(edits, func(a, b Edit) int { return a.Start - b.Start })
	return slices.Compact(edits)
}

func (m *mover) includeEdits(tree *syntax.Tree) (edits []Edit) {
	tree.Root().Walk(func(n syntax.Node) bool {
		written, current := fixedName(n)
		if current == "" {
			edits = append(edits, m.folderEdits(tree.Name(), n)...)
			return !n.Kind().IsExpr()
		}
		if target, err := m.snap.Resolve(tree.Name(), current); err == nil && !project.IsBundled(target) {
			if name := m.includeName(tree.Name(), target, current); name != current {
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
		if content := partsOfName(include); len(content) == 1 && content[0].Kind() == syntax.Text {
			return content[0], strings.TrimSpace(content[0].Text())
		}
	}
	return written, ""
}

func partsOfName(dynamicInclude syntax.Node) []syntax.Node {
	return slices.DeleteFunc(slices.Collect(dynamicInclude.Body().Children()), func(n syntax.Node) bool { return isSeparator(n.Kind()) })
}

// folderEdits mends the folder that a computed name starts with, as in
// <include>topics/<? name>.hei</include>.
func (m *mover) folderEdits(from string, include syntax.Node) []Edit {
	if include.Kind() != syntax.IncludeBlock {
		return nil
	}
	parts := partsOfName(include)
	if len(parts) == 0 || parts[0].Kind() != syntax.Text {
		return nil
	}
	fixed := strings.TrimLeft(parts[0].Text(), " \t\r\n")
	folder := fixed[:strings.LastIndexAny(fixed, `/\`)+1]
	if folder == "" {
		return nil
	}
	moved := m.includeFolder(from, folder)
	if moved == folder {
		return nil
	}
	start := parts[0].End() - len(fixed)
	return []Edit{{Span{start, start + len(folder)}, moved}}
}

// includeFolder returns the start of the names by which from reaches a folder's
// files after the moves. It keeps the current one unless all the files agree.
func (m *mover) includeFolder(from, current string) string {
	var starts []string
	for _, searched := range m.snap.SearchFolders(from) {
		folder := filepath.Join(searched, strings.ReplaceAll(current, `\`, "/"))
		depth := strings.Count(filepath.ToSlash(folder), "/") + 1
		for _, target := range m.snap.Includable(from) {
			if !source.Within(source.FoldPath(folder), source.FoldPath(target)) {
				continue
			}
			rest := strings.Join(strings.Split(filepath.ToSlash(target), "/")[depth:], "/")
			if found, _ := m.snap.Resolve(from, current+rest); found != target {
				continue
			}
			start, keepsName := strings.CutSuffix(m.includeName(from, target, current+rest), rest)
			if !keepsName || start != "" && start != current && !strings.HasSuffix(start, "/") {
				return current
			}
			starts = append(starts, start)
		}
	}
	if len(slices.Compact(starts)) != 1 {
		return current
	}
	return starts[0]
}

// includeName returns the name by which from reaches target after the moves.
// It keeps the current name if that still does, and not just in another letter case.
func (m *mover) includeName(from, target, current string) string {
	movedFrom, movedTarget := m.moves.Apply(from), m.moves.Apply(target)
	if found, _ := m.after.Resolve(movedFrom, current); found == movedTarget && filepath.Base(found) == filepath.Base(target) {
		return current
	}
	if name, ok := m.after.IncludeName(movedFrom, movedTarget); ok {
		return name
	}
	// The include gets a finding that names the setting which would allow this.
	if rel, err := filepath.Rel(filepath.Dir(movedFrom), movedTarget); err == nil {
		return filepath.ToSlash(rel)
	}
	return current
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
