package ide

// This file proves a rename harmless by reading the renamed pages.

import (
	"cmp"
	"context"
	"slices"

	"github.com/heitml-tools/heitml/syntax"
)

// check refuses if a page would be parsed differently, or if the new name would
// join the symbol to another.
func (r *renaming) check(ctx context.Context) error {
	newName := &finder{name: r.name}
	// Only where the new name stands already can pages differ in what it does.
	pages := slices.DeleteFunc(slices.Clone(r.pages), func(p *page) bool { return p != r.pages[0] && !newName.inPage(p.Root) })
	pages, err := r.withPrivateReaders(ctx, pages, newName)
	if err != nil {
		return err
	}
	failures, err := mapAll(ctx, pages, func(before *page) error {
		after := before.with(r.changed)
		return cmp.Or(r.checkCollisions(after, newName), r.checkParse(before, after))
	})
	return cmp.Or(append(failures, err)...)
}

// withPrivateReaders adds the pages that the search for a def's own variable has
// no need to open, but in which the new name may be a tag.
func (r *renaming) withPrivateReaders(ctx context.Context, pages []*page, newName *finder) ([]*page, error) {
	first := r.occurrences[0]
	if !isPrivate(first) {
		return pages, nil
	}
	snap := first.page.snap
	more, err := mapAll(ctx, snap.PagesOf(first.File), func(name string) *page {
		if tree := snap.Page(name); tree == nil || !newName.inPage(tree) {
			return nil
		}
		return openPage(ctx, snap, name)
	})
	return append(pages, slices.DeleteFunc(more, func(p *page) bool { return p == nil })...), err
}

func (r *renaming) checkCollisions(after *page, newName *finder) error {
	found := newName.occurrences(after.top())
	taken := map[any]bool{}
	for _, o := range found {
		if _, renamed := r.origins[o.Location]; renamed {
			for _, key := range o.keys {
				taken[key] = true
			}
		}
	}
	for _, o := range found {
		_, renamed := r.origins[o.Location]
		if !renamed && slices.ContainsFunc(o.keys, func(key any) bool { return taken[key] }) && !r.wasText(o) {
			return refuse("the name %q is already in use at %s", o.name, placeName(after.snap, r.before(o.Location)))
		}
	}
	return nil
}

// wasText reports whether o is new as a call, which checkParse has better words for.
func (r *renaming) wasText(o occurrence) bool {
	if o.sort != methodName || o.role != calls && o.role != ends {
		return false
	}
	old := r.before(o.Location)
	for _, p := range r.pages {
		if p.Root.Name() == o.page.Root.Name() {
			return slices.ContainsFunc(p.roots(o.File), func(root cursor) bool { return root.leafAt(old.Start).kind() == syntax.Text })
		}
	}
	return false
}

// before maps a place in the changed files to the files as they are.
func (r *renaming) before(at Location) Location {
	if i := slices.IndexFunc(r.files, func(f FileEdits) bool { return f.File == at.File }); i >= 0 {
		for _, edit := range r.files[i].Edits {
			if edit.Start >= at.Start {
				break
			}
			growth := len(edit.Text) - (edit.End - edit.Start)
			at.Span = Span{at.Start - growth, at.End - growth}
		}
	}
	return at
}

func (r *renaming) checkParse(before, after *page) error {
	old, renamed := firstDifference(before.Root.Root(), after.Root.Root())
	switch {
	case !old.Exists():
		return nil
	case old.Kind() == syntax.Text:
		at := locationOf(old)
		if renamed.Kind() == syntax.Text {
			at.Start += len(renamed.Text())
		}
		return refuse("the HTML tag <%s> at %s would become a call; choose another name", r.name, placeName(before.snap, at))
	}
	return refuse("with the name %q, the code at %s would be read differently; choose another name", r.name, placeName(before.snap, locationOf(old)))
}

// firstDifference returns the first nodes at which two trees differ in more than
// their names. old is the zero Node if there are none.
func firstDifference(a, b syntax.Node) (old, renamed syntax.Node) {
	if a.Kind() != b.Kind() || a.IsLocalTag() != b.IsLocalTag() || a.Kind() == syntax.Text && a.Text() != b.Text() {
		return a, b
	}
	if a.IsLeaf() || isBareAttribute(a) {
		return old, renamed
	}
	others := slices.Collect(b.Children())
	for child := range a.Children() {
		if len(others) == 0 {
			return child, syntax.Node{}
		}
		if old, renamed = firstDifference(child, others[0]); old.Exists() {
			return old, renamed
		}
		others = others[1:]
	}
	switch {
	case len(others) > 0:
		return a, b
	case a.Included() != nil && b.Included() != nil:
		return firstDifference(a.Included().Root(), b.Included().Root())
	}
	return old, renamed
}
