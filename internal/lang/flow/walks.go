package flow

// This file lets a site and a check use one walk of each page.

import (
	"sync"
	"sync/atomic"

	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

// checkedPages are those whose walks a check will ask for.
type checkedPages struct {
	byTree map[*syntax.Tree]*earlyWalk
	// surveys serves only walks that the check gets, since the facts of a shared summary are in one of them alone.
	surveys Surveys
	kept    atomic.Int32
}

// An earlyWalk holds the walk of a page that the site needs before the check has got there.
type earlyWalk struct {
	mu      sync.Mutex
	walk    *Analysis
	isTaken bool
}

// maxEarlyWalks bounds the memory that they hold.
const maxEarlyWalks = 256

// WillCheck announces, before any other use of s, the pages for which [Site.Analyze] will be called.
func (s *Site) WillCheck(pages []*syntax.Tree) {
	s.checked.byTree = make(map[*syntax.Tree]*earlyWalk, len(pages))
	for _, page := range pages {
		s.checked.byTree[page] = new(earlyWalk)
	}
}

// Analyze returns a walk of an announced page, which then belongs to the caller.
func (s *Site) Analyze(page *syntax.Tree) *Analysis {
	early := s.checked.byTree[page]
	early.mu.Lock()
	walk := early.walk
	early.walk, early.isTaken = nil, true
	early.mu.Unlock()
	if walk == nil {
		return Analyze(s.ctx, link.New(page), &s.checked.surveys)
	}
	return walk
}

// withWalk lends a walk of the page to read, which must not change it.
func (s *Site) withWalk(page *syntax.Tree, read func(*Analysis)) {
	if !s.withEarlyWalk(page, read) {
		read(s.walk(page))
	}
}

func (s *Site) withEarlyWalk(page *syntax.Tree, read func(*Analysis)) (ok bool) {
	early := s.checked.byTree[page]
	if early == nil {
		return false
	}
	early.mu.Lock()
	defer early.mu.Unlock()
	if early.walk == nil {
		if early.isTaken || s.checked.kept.Add(1) > maxEarlyWalks {
			return false
		}
		early.walk = Analyze(s.ctx, link.New(page), &s.checked.surveys)
	}
	read(early.walk)
	return true
}
