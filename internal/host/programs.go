package host

import (
	"sync"

	"github.com/heitml-tools/heitml/internal/lang/loadlog"
	"github.com/heitml-tools/heitml/interp"
	"github.com/heitml-tools/heitml/syntax"
)

// maxProgramBytes bounds the source of the pages that stay compiled, each
// counted with its includes. The code takes some tens of times as much.
const maxProgramBytes = 8 << 20

// A programSet keeps a site's compiled pages. Nobody tells it of changes: it
// compares what a page was compiled from with what the request's files are, so
// requests on different snapshots can share it.
type programSet struct {
	mu     sync.Mutex
	byPage map[programKey]compiled
	size   int
}

type programKey struct {
	page    string
	partial bool
}

type compiled struct {
	program  *interp.Program
	source   *syntax.Source
	includes loadlog.Log
	size     int
}

// get returns page compiled with the includes that loader gives. The program has
// no loader of its own, so it holds on to no snapshot.
func (s *programSet) get(page *syntax.Source, loader syntax.Loader, partial bool) (*interp.Program, error) {
	key := programKey{page.Name(), partial}
	s.mu.Lock()
	known := s.byPage[key]
	s.mu.Unlock()
	if known.source == page && known.includes.Holds(loader) {
		return known.program, nil
	}
	var includes loadlog.Log
	program, err := compile(syntax.Parse(page, includes.Recording(loader)), partial)
	if err != nil {
		return nil, err
	}
	s.put(key, compiled{program, page, includes, len(page.Text()) + includes.Size()})
	return program, nil
}

func compile(page *syntax.Tree, partial bool) (*interp.Program, error) {
	if partial {
		return interp.CompilePartial(page, nil), nil
	}
	return interp.Compile(page, nil)
}

func (s *programSet) put(key programKey, c compiled) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.drop(key)
	// Any page may go: dropping the oldest would keep none for a crawler that goes round.
	for page := range s.byPage {
		if s.size+c.size <= maxProgramBytes {
			break
		}
		s.drop(page)
	}
	if s.byPage == nil {
		s.byPage = map[programKey]compiled{}
	}
	s.byPage[key] = c
	s.size += c.size
}

func (s *programSet) drop(page programKey) {
	s.size -= s.byPage[page].size
	delete(s.byPage, page)
}
