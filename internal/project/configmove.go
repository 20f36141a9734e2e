package project

// This file mends the paths in heitml.toml when files and folders move.

import (
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/heitml-tools/heitml/internal/source"
)

// ConfigEdits returns the edits, in order, that keep the paths in heitml.toml
// pointing at their files and folders after the moves.
func (s *Snapshot) ConfigEdits(moves Moves) []source.Edit {
	file, err := s.File(filepath.Join(s.root, ConfigName))
	if err != nil || len(file.Text()) > maxConfigSize {
		return nil
	}
	m := configMover{snap: s, moves: moves, text: file.Text()}
	var parser unstable.Parser
	var heading []string
	for parser.Reset(withoutBareCR(file.Text())); parser.NextExpression(); {
		if node := parser.Expression(); node.Kind == unstable.KeyValue {
			m.entry(heading, node)
		} else {
			heading = m.key(nil, node)
		}
	}
	return m.edits
}

type configMover struct {
	snap  *Snapshot
	moves Moves
	text  string
	edits []source.Edit
}

// entry visits a key and its value in the given table.
func (m *configMover) entry(table []string, node *unstable.Node) {
	m.value(m.key(table, node), node.Value())
}

// key visits the key of an entry or a heading, and returns it with the table's before it.
func (m *configMover) key(table []string, node *unstable.Node) []string {
	key := slices.Clone(table)
	for parts := node.Key(); parts.Next(); {
		key = append(key, string(parts.Node().Data))
		if len(key) == 3 && key[0] == "preview" && key[1] == "fields" {
			m.replace(parts.Node(), m.movedPath)
		}
	}
	return key
}

func (m *configMover) value(key []string, node *unstable.Node) {
	switch name := strings.Join(key, "."); {
	case node.Kind == unstable.Array:
		for items := node.Children(); items.Next(); {
			m.value(key, items.Node())
		}
	case node.Kind == unstable.InlineTable && len(key) < maxKeyDepth:
		for entries := node.Children(); entries.Next(); {
			m.entry(key, entries.Node())
		}
	case node.Kind != unstable.String:
	case name == "ignore" || name == "format.ignore":
		m.replace(node, m.movedPattern)
	case name == "include", len(key) == 3 && key[0] == "databases" && (key[2] == "seeds" || key[2] == "file"):
		m.replace(node, m.movedPath)
	}
}

func (m *configMover) replace(node *unstable.Node, moved func(string) string) {
	old := string(node.Data)
	name := moved(old)
	if name == old {
		return
	}
	start, written := int(node.Raw.Offset), quoteTOML(name)
	if m.text[start] == '\'' && !strings.Contains(name, "'") {
		written = "'" + name + "'"
	}
	m.edits = append(m.edits, source.Edit{Start: start, End: endOf(node), Text: written})
}

// movedPath keeps a name as it is written unless that would lead elsewhere.
func (m *configMover) movedPath(written string) string {
	name, root := slashed(written), m.moves.Apply(m.snap.root)
	old, _ := m.snap.findFolder(m.snap.root, name)
	target := m.moves.Apply(old)
	if source.IsAbsolute(name) && target != old {
		return filepath.ToSlash(target)
	}
	before, _ := filepath.Rel(m.snap.root, old)
	after, err := filepath.Rel(root, target)
	if err != nil || after == before || source.IsAbsolute(name) {
		return written
	}
	if strings.HasSuffix(written, "/") {
		after += "/"
	}
	return filepath.ToSlash(after)
}

// movedPattern follows the folders that a pattern starts with, or all of it if it has no wildcard.
func (m *configMover) movedPattern(pattern string) string {
	fixed, rest := strings.TrimPrefix(pattern, "/"), ""
	if i := strings.IndexAny(fixed, `*?[{\`); i >= 0 {
		dir, _ := path.Split(fixed[:i])
		fixed, rest = dir, fixed[len(dir):]
	}
	moved := m.movedPath(fixed)
	switch {
	case fixed == "" || moved == fixed || !filepath.IsLocal(moved) || strings.ContainsAny(moved, "*?[{"):
		return pattern
	case rest == "" && (Patterns{pattern}).Match(strings.TrimSuffix(moved, "/")):
		return pattern // a bare name matches at any depth
	case strings.HasPrefix(pattern, "/"):
		return "/" + moved + rest
	}
	return moved + rest
}
