package flow

// This file joins what the pages of a site put into se.

import (
	"maps"
	"slices"
	"strings"
	"weak"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

// A SessionField is a place that assigns a part of se.
type SessionField struct {
	Node syntax.Node
	Name string // as written, with dots if it is nested
}

// SessionFields returns those in the page's own file. To suggest names they are
// enough; what a finding needs, [Site] joins from the shapes of all pages.
func (in *Inference) SessionFields() (fields []SessionField) {
	for _, field := range in.mentions().fields {
		root, _ := RootOf(field.Node)
		if GlobalName(root) != "se" || field.Tree() != in.program.Root || in.AccessOf(field.path()) == Reads {
			continue
		}
		name := ""
		for n := field.Node; n != root; n = link.Unparen(n.Expr(0)) {
			name = joinPath(FieldName(n), name)
		}
		fields = append(fields, SessionField{field.Node, name})
	}
	return fields
}

// sessionShape returns the shape of se with the types of all fields within it,
// or nil if not all the page's code can be seen. It holds no node.
func (in *Inference) sessionShape() *shape {
	shaped := in.shaped()
	if shaped == nil {
		return nil
	}
	shaped.isOfDigest = true
	for _, s := range reachableFrom([]*shape{shaped.session}) {
		s.types = map[string]builtin.Type{}
		for name, supplies := range shaped.fieldSupplies()[s] {
			s.types[name] = in.typesOfSupplies(supplies)
		}
	}
	return shaped.session.copied(map[*shape]*shape{})
}

// typesOfSupplies gives up on a value that is itself taken from the session.
func (in *Inference) typesOfSupplies(supplies []supply) builtin.Type {
	t := in.newTypeSearch(0)
	t.all(nil, supplies)
	for key := range t.seen {
		if field, ok := key.(fieldKey); ok && field.owner.kept {
			return builtin.Any
		}
	}
	return t.found
}

// copied returns a copy of s and all within it that knows no class.
func (s *shape) copied(copies map[*shape]*shape) *shape {
	s = s.current()
	if copies[s] != nil {
		return copies[s]
	}
	c := &shape{
		made: s.made, open: s.open || s.foreign || s.sent, foreign: s.foreign, sent: s.sent,
		names: maps.Clone(s.names), types: maps.Clone(s.types), values: map[string]*shape{},
	}
	copies[s] = c
	for name, value := range s.values {
		c.values[name] = value.copied(copies)
	}
	if s.anyValue != nil {
		c.anyValue = s.anyValue.copied(copies)
	}
	return c
}

// A siteSession is se as all pages fill it.
type siteSession struct {
	root   *shape
	unseen []sitePage // the pages with code that cannot be seen
}

func (s *Site) joinSessions() siteSession {
	joined := siteSession{root: &shape{made: true}}
	for _, page := range s.pages() {
		if !page.mentions("se") {
			continue
		}
		if own := s.sessionOf(page); own != nil {
			joined.root.merge(own)
		} else {
			joined.unseen = append(joined.unseen, page)
		}
	}
	all := reachableFrom([]*shape{joined.root})
	for _, unknown := range reachableFrom(slices.DeleteFunc(slices.Clone(all), func(s *shape) bool { return !s.foreign })) {
		unknown.foreign, unknown.open = true, true
	}
	joined.root = joined.root.copied(map[*shape]*shape{}) // in which nothing is merged, so reading changes nothing
	return joined
}

func (s *Site) sessionOf(page sitePage) *shape {
	page.mu.Lock()
	defer page.mu.Unlock()
	if !page.hasSession || s.anyHasChanged(page.included) {
		// Without tables, since the digest outlasts a change to them.
		s.withWalk(page.tree, func(walk *Analysis) {
			s.keepFeeds(page, walk)
			in := walk.Inference(nil, s)
			page.session, page.included = in.sessionShape(), in.includedSources()
		})
		page.hasSession = s.ctx.Err() == nil
	}
	if page.session == nil {
		return nil
	}
	return page.session.copied(map[*shape]*shape{})
}

func (in *Inference) includedSources() map[string]weak.Pointer[syntax.Source] {
	sources := map[string]weak.Pointer[syntax.Source]{}
	for i := 0; in.shaped() != nil && i < len(in.shaped().inclusions); i++ {
		for _, tree := range in.shaped().inclusions[i].trees {
			sources[tree.Name()] = weak.Make(tree.Source())
		}
	}
	return sources
}

func (s *Site) anyHasChanged(sources map[string]weak.Pointer[syntax.Source]) bool {
	for name, source := range sources {
		if s.files == nil || s.files.Page(name) == nil || weak.Make(s.files.Page(name).Source()) != source {
			return true
		}
	}
	return false
}

// keptAs returns the site's shape for one that this page keeps in se. It fails
// if a page that cannot be followed mentions the field of se, or the name asked for.
func (in *Inference) keptAs(s *shape, asked string) (kept *shape, ok bool) {
	if in.site == nil {
		return new(shape), false
	}
	joined := in.site.session()
	path := in.shaped().keptPaths()[s]
	kept = joined.root
	for _, field := range path {
		switch {
		case kept.anyValue != nil:
			kept = kept.anyValue
		case kept.values[field] != nil:
			kept = kept.values[field]
		default:
			return new(shape), false
		}
	}
	first := append(slices.Clip(path), asked)[0]
	return kept, !slices.ContainsFunc(joined.unseen, func(page sitePage) bool { return first == "" || page.mentions(first) })
}

// keptTypes returns what the site's pages assign to a field of an object in se.
func (in *Inference) keptTypes(s *shape, name string) (types builtin.Type) {
	kept, ok := in.keptAs(s, name)
	if !ok || kept.foreign || !kept.made && !kept.sent {
		return builtin.Any
	}
	if kept.sent {
		types = builtin.String | builtin.Object
	}
	for field, assigned := range kept.types {
		if field == name || field == "" || name == "" {
			types |= assigned
		}
	}
	return types
}

// pathsWithin returns the shortest path to each shape within root, where "" is any field.
func pathsWithin(root *shape) map[*shape][]string {
	paths := map[*shape][]string{root: nil}
	for queue := []*shape{root}; len(queue) > 0; queue = queue[1:] {
		inner := queue[0].values
		if queue[0].anyValue != nil {
			inner = map[string]*shape{"": queue[0].anyValue}
		}
		for _, name := range slices.Sorted(maps.Keys(inner)) {
			value := inner[name].current()
			if _, seen := paths[value]; !seen {
				paths[value] = append(slices.Clip(paths[queue[0]]), name)
				queue = append(queue, value)
			}
		}
	}
	return paths
}

// sessionForms is the field of se that lists the controls whose entries the bundled library stores in se.
const sessionForms = "_forms"

// bindsSession tells the bundled library that hands se and page to the host.
// It gives them no fields by computed names, but for the sessionForms.
func bindsSession(tree *syntax.Tree) bool { return strings.Contains(tree.Text(), "_sessionBind(") }
