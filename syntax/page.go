package syntax

// This file reads a page: a file together with its static includes.

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

const (
	maxIncludeDepth = 100
	// A few small files that each include the next twice would otherwise
	// make a page of any size.
	maxIncludes      = 20_000
	maxIncludedBytes = 64 << 20
)

// Parse reads src as a page. With a nil loader every include is missing.
func Parse(src *Source, loader Loader) *Tree {
	p := &page{loader: loader, included: map[string]bool{}}
	return p.read(src, src.wordSetAsPage())
}

// Continue reads src as if it stood at the end of the page t, which is how a
// dynamic include and the heitml format are read. t is a result of [Parse] or
// of Continue. If src holds a bare includeonce and the page has read it
// already, the new tree is empty.
func (t *Tree) Continue(src *Source, loader Loader) *Tree {
	final := t.final().clone()
	final.loader = loader
	if final.included[src.name] {
		src = NewSource(src.name, "")
	}
	tree := final.read(src, nil)
	tree.previous = t
	return tree
}

// A page is the state that the parsers of a file and its includes share.
type page struct {
	table
	loader Loader
	// included holds the files read so far, with true for those that hold a
	// bare includeonce.
	included      map[string]bool
	reading       []string // the chain of includes that leads here
	includes      int
	includedBytes int
}

func (pg *page) clone() *page {
	return &page{table: pg.table.clone(), included: maps.Clone(pg.included)}
}

// read parses src in the page's current state, and updates that state.
func (pg *page) read(src *Source, words *wordSet) *Tree {
	pg.included[src.name] = false
	pg.reading = append(pg.reading, src.name)
	tree := newParser(pg, src, words).file()
	pg.reading = pg.reading[:len(pg.reading)-1]
	return tree
}

// include reads the file that name means in the current one. A nil tree without
// an error means that includeonce skips the file.
func (pg *page) include(name string, once bool) (in inclusion, failure *Error) {
	if pg.loader == nil {
		return in, &Error{Kind: MissingInclude, Message: fmt.Sprintf("cannot include %q: this page has no files to include from", name)}
	}
	src, err := pg.loader.Load(pg.reading[len(pg.reading)-1], name)
	if err != nil {
		return in, &Error{Kind: MissingInclude, Message: err.Error()}
	}
	in.name = src.name
	if marked, included := pg.included[src.name]; marked || once && included {
		return in, nil
	}
	if reason := pg.refuse(src); reason != "" {
		return in, &Error{Kind: IncludeCycle, Message: fmt.Sprintf("cannot include %q: %s", name, reason)}
	}
	pg.includes++
	pg.includedBytes += len(src.text)
	in.tree = pg.read(src, src.wordSet())
	return in, nil
}

func (pg *page) refuse(src *Source) string {
	switch first := slices.Index(pg.reading, src.name); {
	case first >= 0:
		var cycle []string
		for _, name := range append(slices.Clone(pg.reading[first:]), src.name) {
			cycle = append(cycle, name[strings.LastIndexAny(name, `/\`)+1:])
		}
		return "the includes form a cycle (" + strings.Join(cycle, " -> ") + "); remove one, or use <includeonce>"
	case len(pg.reading) > maxIncludeDepth:
		return fmt.Sprintf("includes are nested deeper than the limit of %d", maxIncludeDepth)
	case pg.includes >= maxIncludes:
		return fmt.Sprintf("the page has reached the limit of %d includes", maxIncludes)
	case pg.includedBytes+len(src.text) > maxIncludedBytes:
		return fmt.Sprintf("the page's includes add up to more than the limit of %d MiB", maxIncludedBytes>>20)
	}
	return ""
}

// final returns the state at the end of the page t. Few trees are continued,
// so it is rebuilt on demand and not kept from the parse.
func (t *Tree) final() *page {
	t.finalOnce.Do(func() {
		t.finalState = &page{included: map[string]bool{}}
		if t.previous != nil {
			t.finalState = t.previous.final().clone()
		}
		t.finalState.replay(t, true)
	})
	return t.finalState
}

// replay repeats what t did to the page. Its tags count if it was read outside any class.
func (pg *page) replay(t *Tree, global bool) {
	pg.included[t.source.name] = pg.included[t.source.name] || t.parse.once
	effects := t.parse.effects
	replayBefore := func(offset int) {
		for ; len(effects) > 0 && effects[0].offset < offset; effects = effects[1:] {
			if e := effects[0]; global && e.tag != nil && e.depth == 0 {
				pg.define(0, e.tag)
			}
		}
	}
	for _, in := range t.inclusions {
		replayBefore(in.offset)
		if in.tree != nil {
			pg.replay(in.tree, global && in.depth == 0)
		}
	}
	replayBefore(len(t.source.text) + 1)
}
