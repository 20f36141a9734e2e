package analysis

// This file finds the tags in a file's text that HTML does not have, and what they may have been meant as.

import (
	"iter"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

// A textTag is a tag that is printed as it stands.
type textTag struct {
	*htmltext.Tag
	// names holds the place of the name, then that of the end tag's name if there is one.
	names []Location
}

// textTags yields the start tags, and the end tags without one, whose name could be that of a heitml tag.
func textTags(tree *syntax.Tree, document *htmltext.Document, selects func(*htmltext.Tag) bool) iter.Seq[textTag] {
	return func(yield func(textTag) bool) {
		for i := range document.Tags {
			tag := &document.Tags[i]
			if tag.Escaped || tag.NameCut || tag.Closing && tag.Partner >= 0 || !selects(tag) || !syntax.IsName(bareName(tag)) {
				continue
			}
			names := []Location{nameIn(tree, tag)}
			if tag.Partner >= 0 {
				names = append(names, nameIn(tree, &document.Tags[tag.Partner]))
			}
			if !yield(textTag{tag, names}) {
				return
			}
		}
	}
}

// bareName cuts off the ";" that a heitml tag's name may end in.
func bareName(tag *htmltext.Tag) string { return strings.TrimSuffix(tag.Name, ";") }

func nameIn(tree *syntax.Tree, tag *htmltext.Tag) Location {
	return Location{tree.Source(), tag.NameStart, tag.NameStart + len(bareName(tag))}
}

// isMiscased reports whether name is that of a built-in tag, but not in lower case.
func isMiscased(name string) bool {
	lower := strings.ToLower(name)
	return lower != name && syntax.IsKeyword(lower)
}

// pageMethod returns the first definition of a top-level method, or nil.
func (p *pass) pageMethod(name string) *link.Method {
	if m := p.Program.Top.Class.Lookup(name); m != nil {
		return m.First
	}
	return nil
}

// suggestLibrary offers to include the file that defines the name, and reports whether there is one.
func (p *pass) suggestLibrary(f *Finding, tree *syntax.Tree, name string) bool {
	if p.FindLibrary == nil || !p.mayAdvise() {
		return false
	}
	library := p.FindLibrary(tree.Name(), name)
	if library == "" {
		vendor := builtin.VendorLibraryOfTag(name)
		if vendor != nil {
			f.Message += "; " + vendor.Origin(name)
		}
		return vendor != nil
	}
	f.Message += "; " + library + " defines it, so add <include " + library + ">"
	f.offer("Include "+library, addInclude(tree, library))
	return true
}

// methodsAnd yields the names of the page's methods and those that more returns.
func (p *pass) methodsAnd(more func() []string) iter.Seq[string] {
	return lazily(func() []string {
		names := more()
		for _, m := range p.Program.Methods {
			names = append(names, m.Name)
		}
		return names
	})
}

func builtinTags() []string { return entryNames(builtin.Tags()) }

func entryNames(entries iter.Seq[*builtin.Entry]) (names []string) {
	for entry := range entries {
		names = append(names, entry.Name)
	}
	return names
}
