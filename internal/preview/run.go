package preview

// This file runs a view's request, and falls back on a partial run.

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/interp"
)

// maxFailedBytes bounds what is shown of a page that failed, perhaps in an endless loop.
const maxFailedBytes = 256 << 10

// A run is the outcome of running or replaying a view's request.
type run struct {
	fields   []interp.Field
	output   output // without a revision
	result   *host.Result
	replay   bool
	duration time.Duration

	// missingField names the form field for want of which the page failed.
	missingField string
}

// failure returns why the output is not the page as a visitor would get it, or nil.
func (r run) failure() error {
	if r.result.Err == nil && len(r.result.Lacks) > 0 {
		return errors.New(r.result.Lacks[0].Message)
	}
	return r.result.Err
}

func (r run) hadEffect() bool {
	return slices.ContainsFunc(r.result.Effects, func(e host.Effect) bool { return e.Done })
}

// execute runs a view's request for real, or replays it.
func (s *Server) execute(ctx context.Context, snap *project.Snapshot, v view, replay bool) run {
	v.request.Fields = s.fieldsOf(snap, v)
	r := s.runStrictly(ctx, snap, v, replay)
	// A page with a syntax error prints nothing in a strict run.
	blank := v.whole == nil && errors.Is(r.result.Err, interp.ErrSyntax)
	if (blank || len(r.result.Lacks) > 0) && !r.hadEffect() {
		v.request.Partial = true
		if !errors.Is(r.result.Err, interp.ErrSyntax) {
			v.request.Drive = nil // a debugger has been through the page once
		}
		r = s.runOnce(ctx, snap, v, replay)
	}
	r.replay = replay
	return r
}

// runStrictly rehearses a run that may carry out effects: a page learns what it
// lacks only on the way, and its mail cannot be called back.
func (s *Server) runStrictly(ctx context.Context, snap *project.Snapshot, v view, replay bool) run {
	if !replay && s.allow != (host.Allow{}) {
		rehearsal := s.runOnce(ctx, snap, v, true)
		if rehearsal.missingField != "" || rehearsal.result.Foretells(s.allow) {
			return rehearsal
		}
	}
	return s.runOnce(ctx, snap, v, replay)
}

func (s *Server) runOnce(ctx context.Context, snap *project.Snapshot, v view, dry bool) run {
	start := time.Now()
	var text strings.Builder
	result := s.print(ctx, &text, snap, v, dry)
	r := run{fields: v.request.Fields, result: result, duration: time.Since(start)}
	r.output = output{text: text.String(), spans: result.Spans, calls: result.Calls}
	if result.Err != nil {
		r.output.cut(maxFailedBytes)
		result.Spans, result.Calls = nil, nil // those of an endless loop are large
		r.missingField = missingField(snap, v.request, result.Err)
	}
	if slices.ContainsFunc(result.Lacks, func(lack host.Lack) bool { return lack.Kind == host.LacksInclude }) {
		r.output.addPlaceholders()
	}
	return r
}

func (s *Server) print(ctx context.Context, w *strings.Builder, snap *project.Snapshot, v view, dry bool) (result *host.Result) {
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
	case dry:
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

// accept makes r the view's latest run, and chooses the output to show.
func (s *Server) accept(v *view, snap *project.Snapshot, r run) {
	next := r.output
	r.output = output{}
	v.snap, v.last = snap, r
	if !r.replay {
		v.earlier = r.result
	}
	if r.result.Err != nil && r.missingField == "" && v.whole != nil {
		v.shown = v.whole
		return
	}
	next.revision = v.shown.revision
	if next.revision == 0 || next.text != v.shown.text {
		next.revision = int(s.revisions.Add(1))
	}
	v.shown = &next
	if r.result.Err == nil {
		v.whole = v.shown
	}
}

// cut drops the output from the byte at limit on.
func (o *output) cut(limit int) {
	if len(o.text) <= limit {
		return
	}
	for !utf8.RuneStart(o.text[limit]) && limit > 0 {
		limit--
	}
	beyond := func(s interp.Span) bool { return s.End > limit }
	o.text = strings.Clone(o.text[:limit])
	o.spans = slices.Clone(slices.DeleteFunc(o.spans, beyond))
	o.calls = slices.Clone(slices.DeleteFunc(o.calls, beyond))
}
