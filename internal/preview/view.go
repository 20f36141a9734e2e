package preview

import (
	"slices"
	"sync"

	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/interp"
)

// maxViews bounds the views that are remembered for Back and for reconnecting.
// An open document's session has its own copy.
const maxViews = 64

// A view is one request for a page, and what has become of its output since.
// It is a value: whoever changes one puts it back into the store.
type view struct {
	id      string
	url     string
	posted  bool
	request host.Request   // with the fields that the browser sent
	edited  []interp.Field // if not nil, the toolbar's fields in place of those
	earlier *host.Result   // of the real run, which replays imitate

	snap   *project.Snapshot // that last ran; nil if a replay is due in any case
	last   run
	whole  *output // of the latest run that reached its end, or nil
	shown  *output // that, or what the last run printed before its error
	served *output // what the document was loaded with

	assetTime int    // of the asset log, up to which the document is current
	state     string // the client's memory, on its way to the next document
}

type viewStore struct {
	mu    sync.Mutex
	views []view // the latest last
}

func (s *viewStore) put(v view) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.views = append(slices.DeleteFunc(s.views, func(old view) bool { return old.id == v.id }), v)
	if len(s.views) > maxViews {
		s.views = slices.Delete(s.views, 0, 1)
	}
}

func (s *viewStore) get(id string) (view, bool) {
	return s.latest(func(v view) bool { return v.id == id })
}

func (s *viewStore) latest(match func(view) bool) (view, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, v := range slices.Backward(s.views) {
		if match(v) {
			return v, true
		}
	}
	return view{}, false
}
