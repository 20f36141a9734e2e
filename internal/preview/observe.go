package preview

// This file lets the editor watch the requests of open pages, and debug them.

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/lang/probe"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/interp"
)

// maxObserving bounds a replay that somebody waits for, as for a hover.
const maxObserving = time.Second

// An Observation describes a replay that an observer has watched.
type Observation struct {
	Page        string // the file
	WasCutShort bool   // by a limit
}

// Observe replays the request of an open page that uses the file at path, with
// the files of snap. It reports false if no such page is open.
func (s *Server) Observe(ctx context.Context, snap *project.Snapshot, path string, observer probe.Observer) (Observation, bool) {
	v, ok := s.openViewUsing(snap, path)
	if !ok {
		return Observation{}, false
	}
	ctx, cancel := context.WithTimeout(ctx, maxObserving)
	defer cancel()
	err := s.replayAside(probe.With(ctx, observer), snap, v).Err
	return Observation{Page: v.request.Page, WasCutShort: err != nil && ctx.Err() != nil || errors.Is(err, interp.ErrLimit)}, true
}

// Uses reports whether an open page is the file at path, or includes it.
func (s *Server) Uses(path string) bool {
	_, ok := s.openViewUsing(s.snapshot(), path)
	return ok
}

// IsShown reports whether a browser has a page of the site open.
func (s *Server) IsShown() bool { return len(s.openViews()) > 0 }

// A Debugger returns a request so changed that its run can be paused.
type Debugger func(host.Request) host.Request

// Debug attaches a debugger until ctx is done. It replays the request of an open
// page for it, by preference one that uses the file at path, and gives it each
// request that a browser makes. The replays after edits pass it by.
func (s *Server) Debug(ctx context.Context, path string, debug Debugger) error {
	if !s.debugger.CompareAndSwap(nil, &debug) {
		return errors.New("another debugger is attached to this preview")
	}
	defer s.debugger.Store(nil)
	snap := s.snapshot()
	v, ok := s.openViewUsing(snap, path)
	if open := s.openViews(); !ok && len(open) > 0 {
		v, ok = open[0], true
	}
	if ok {
		s.replayAside(ctx, snap, s.debugged(v))
	}
	<-ctx.Done()
	return nil
}

// debugged returns the copy of a view that is to be run, and must not be stored.
func (s *Server) debugged(v view) view {
	if debug := s.debugger.Load(); debug != nil {
		v.request = (*debug)(v.request)
	}
	return v
}

// replayAside replays a view's request once, as it is shown, and tells no document.
func (s *Server) replayAside(ctx context.Context, snap *project.Snapshot, v view) *host.Result {
	v.request.Fields = s.fieldsOf(snap, v)
	v.request.Partial = len(v.last.result.Lacks) > 0
	return s.print(ctx, &strings.Builder{}, snap, v, true)
}

func (s *Server) openViewUsing(snap *project.Snapshot, path string) (view, bool) {
	for _, v := range s.openViews() {
		if s.uses(snap, v.id, path) {
			return v, true
		}
	}
	return view{}, false
}

// openViews returns the views of the open heitml pages: those in an editor's pane
// first, and otherwise the newest first.
func (s *Server) openViews() []view {
	_, sessions := s.current()
	var inPane, others []view
	for _, c := range slices.Backward(sessions) {
		v, ok := s.views.get(c.viewID)
		switch {
		case !ok || !project.IsSource(v.request.Page):
		case slices.ContainsFunc(sessions, func(o *session) bool { return o.role == rolePane && o.window == c.window }):
			inPane = append(inPane, v)
		default:
			others = append(others, v)
		}
	}
	return append(inPane, others...)
}

// PageOf returns the file at path if it is a page, and else a page that includes it.
func PageOf(snap *project.Snapshot, path string) string {
	pages := snap.PagesOf(path)
	if slices.Contains(pages, path) {
		return path
	}
	return pages[max(0, slices.IndexFunc(pages, project.IsIndex))]
}
