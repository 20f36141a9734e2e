package flow

// This file holds what the pages of a site leave for each other.

import (
	"context"
	"slices"
	"strings"
	"sync"
	"weak"

	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/syntax"
)

// A Site answers the questions that reach beyond one page. It reads the other
// pages only when asked, and is safe for concurrent use.
type Site struct {
	ctx     context.Context
	schemas Schemas
	files   Files
	pages   func() []sitePage
	session func() siteSession

	checked                  checkedPages
	surveys                  Surveys
	feeds, steps, inclusions sync.Map // see feedsInto, stepsOf and InclusionOf
}

type sitePage struct {
	tree *syntax.Tree
	*digest
}

// NewSite returns the site with those pages. schemas and files may be nil.
func NewSite(ctx context.Context, pages func() []*syntax.Tree, schemas Schemas, files Files) *Site {
	s := &Site{ctx: ctx, schemas: schemas, files: files}
	s.pages = sync.OnceValue(func() (all []sitePage) {
		for _, tree := range pages() {
			all = append(all, sitePage{tree, digestOf(tree)})
		}
		return all
	})
	s.session = sync.OnceValue(s.joinSessions)
	return s
}

// A digest is what is known of a page so far. It holds no node, and lasts until
// one of the page's files changes, so that a keystroke elsewhere does not repeat the work.
type digest struct {
	sources []weak.Pointer[syntax.Source]

	mu       sync.Mutex
	words    map[string]bool // whether the page mentions each
	feeds    []feed
	hasFeeds bool
	// session is nil if not all the code can be seen.
	session    *shape
	hasSession bool
	// included holds the files of dynamic includes that session rests on.
	included map[string]weak.Pointer[syntax.Source]
}

type latestDigest struct {
	mu sync.Mutex
	*digest
}

var digests source.Cache[syntax.Source, *latestDigest]

func digestOf(page *syntax.Tree) *digest {
	var sources []weak.Pointer[syntax.Source]
	for tree := range page.WithIncludes() {
		sources = append(sources, weak.Make(tree.Source()))
	}
	latest := digests.Get(page.Source(), func() *latestDigest { return new(latestDigest) })
	latest.mu.Lock()
	defer latest.mu.Unlock()
	if latest.digest == nil || !slices.Equal(latest.sources, sources) {
		latest.digest = &digest{sources: sources, words: map[string]bool{}}
	}
	return latest.digest
}

// mentions reports whether a folded word stands in the page or its includes.
func (p sitePage) mentions(word string) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	found, known := p.words[word]
	if !known {
		for tree := range p.tree.WithIncludes() {
			found = found || HasWord(tree.Text(), word)
		}
		p.words[strings.Clone(word)] = found
	}
	return found
}

// HasWord reports whether text holds a name, in any letter case, other than as part of a longer one.
func HasWord(text, name string) bool {
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return !syntax.IsNamePart(r) }) {
		if strings.EqualFold(word, name) {
			return true
		}
	}
	return false
}
