package preview

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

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
	request host.Request   // with the fields that the browser sent
	edited  []interp.Field // if not nil, the toolbar's fields in place of those
	earlier *host.Result   // of the real run, which replays imitate

	snap   *project.Snapshot // that last ran; nil if a replay is due in any case
	last   run
	good   *output // of the latest run without an error; empty if there was none
	served *output // what the document was loaded with

	assetTime int    // of the asset log, up to which the document is current
	state     string // the client's memory, on its way to the next document
}

// A run is the outcome of running or replaying a view's request.
type run struct {
	fields   []interp.Field
	text     string
	result   *host.Result
	replay   bool
	duration time.Duration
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

// execute runs a view's request for real, or replays it.
func (s *Server) execute(ctx context.Context, snap *project.Snapshot, v view, replay bool) run {
	start := time.Now()
	v.request.Fields = s.fieldsOf(snap, v)
	var text strings.Builder
	r := run{fields: v.request.Fields, replay: replay, result: s.print(ctx, &text, snap, v, replay)}
	r.duration = time.Since(start)
	if r.result.Err == nil {
		r.text = text.String()
	} else {
		r.result.Spans, r.result.Calls = nil, nil // those of an endless loop are large
	}
	return r
}

func (s *Server) print(ctx context.Context, w *strings.Builder, snap *project.Snapshot, v view, replay bool) (result *host.Result) {
	// A panic would take the language server down with the preview.
	defer func() {
		if cause := recover(); cause != nil {
			result = &host.Result{Err: fmt.Errorf("internal error: %v", cause)}
		}
	}()
	switch errs := snap.ConfigErrors(); {
	case !project.IsSource(v.request.Page):
		return copyStatic(w, snap, v.request.Page)
	case len(errs) > 0:
		return &host.Result{Err: errs[0]}
	case replay:
		return s.site.Replay(ctx, w, snap, v.request, v.earlier)
	}
	return s.site.Run(ctx, w, snap, v.request)
}

// copyStatic treats a plain HTML file as a page that prints itself.
func copyStatic(w *strings.Builder, snap *project.Snapshot, path string) *host.Result {
	file, err := snap.File(path)
	if err != nil {
		return &host.Result{Err: err}
	}
	w.WriteString(file.Text())
	whole := interp.Place{Source: file.Source, End: w.Len()}
	return &host.Result{Spans: []interp.Span{{End: w.Len(), At: whole, Verbatim: true}}}
}

// accept makes r the view's latest run, and its output the good one if it has no error.
func (s *Server) accept(v *view, snap *project.Snapshot, r run) {
	v.snap, v.last = snap, r
	if !r.replay {
		v.earlier = r.result
	}
	if r.result.Err != nil {
		return
	}
	revision := v.good.revision
	if revision == 0 || r.text != v.good.text {
		revision = int(s.revisions.Add(1))
	}
	v.good = &output{revision: revision, text: r.text, spans: r.result.Spans, calls: r.result.Calls}
}
