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
	if first := r.occurrences[0]; isPrivate(first) {
		// The search had no need to open these, but there the new name may be a tag.
		pages = append(pages, pagesWith(ctx, first.page.snap, first.File, newName.mayDefine)...)
	}
	failures, err := mapAll(ctx, pages, func(before *page) error { return r.checkPage(before, newName) })
	return cmp.Or(append(failures, err)...)
}

func (r *renaming) checkPage(before *page, newName *finder) error {
	after := before.with(r.changed)
	old, renamed := firstDifference(before.Root.Root(), after.Root.Root())
	if old.Kind() == syntax.Text {
		at := locationOf(old)
		if renamed.Kind() == syntax.Text {
			at.Start += len(renamed.Text())
		}
		return refuse("the HTML tag <%s> at %s would become a call; choose another name", r.name, placeName(before.snap, at))
	}
	if err := r.checkCollisions(after, newName); err != nil || !old.Exists() {
		return err
	}
	return refuse("with the name %q, the code at %s would be read differently; choose another name", r.name, placeName(before.snap, locationOf(old)))
}

func (r *renaming) checkCollisions(after *page, newName *finder) error {
	found := newName.uses(after.top())
	isRenamed := func(o occurrence) bool { return r.renamed[o.Location] }
	taken := keysWhere(found, isRenamed)
	for _, o := range found {
		if !isRenamed(o) && o.hasKeyIn(taken) {
			return refuse("the name %q is already in use at %s; choose another", o.name, placeName(after.snap, r.before(o.Location)))
		}
	}
	return nil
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
		old, renamed = firstDifference(child, others[0])
		if old.Exists() {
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

// checkOneMeaning refuses if a page reads a place of the symbol as something
// else: a fragment's <img> is a call only in the pages that redefine img.
func checkOneMeaning(target *symbol) error {
	type reading struct {
		page string
		Location
	}
	known := map[reading]bool{}
	for _, o := range target.occurrences {
		known[reading{o.page.Root.Name(), o.Location}] = true
	}
	for _, o := range target.distinct() {
		if o.sort == variableName {
			continue
		}
		snap := o.page.snap
		for _, name := range snap.PagesOf(o.File) {
			if known[reading{name, o.Location}] {
				continue
			}
			if p := openPage(o.page.ctx, snap, name); p != nil && len(p.roots(o.File)) > 0 {
				return refuse("%q at %s means something else in the page %s, which renaming it would change",
					o.name, placeName(snap, o.Location), fileName(snap, name))
			}
		}
	}
	return nil
}
