package site

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"time"

	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/interp"
)

// The errors of [Site.Run] that are the visitor's doing. They come before any output.
var (
	// ErrNoPage means that the URL names no page that a visitor may run.
	ErrNoPage = errors.New("no such page")

	// ErrBadRequest means that the body is malformed, or larger than 64 MiB.
	ErrBadRequest = errors.New("bad request")
)

// A Result is what a run did besides printing, up to its end or its error.
type Result struct {
	// Effects lists mail, shell and writefile, and the updates that were not sent, in order.
	Effects []Effect

	// OmittedEffects counts those that came after the list had reached 16 MiB.
	OmittedEffects int
}

// An Effect is something that a page asked to have done.
type Effect struct {
	interp.Effect

	// Done means carried out; otherwise it was only recorded.
	Done bool

	// Note says why a recorded effect would fail, or how a command that ran complained.
	Note string
}

// Run runs the page that r's URL names, with r's query, form and uploads, and
// writes the output to w in UTF-8. It sets no header. A folder's URL names its
// start page. Only .hei and .heitml files inside the root are run, and no hidden ones.
// The end of r's context stops the run.
//
// The result is never nil. If the page fails, the error is an [*interp.Error];
// what it printed has been written, and its databases and session are unchanged.
// Other errors are [ErrNoPage], [ErrBadRequest], or say why the page or the
// configuration cannot be read.
func (s *Site) Run(w io.Writer, r *http.Request) (*Result, error) {
	look := s.files.Look()
	page, ok := look.PageAt(r.URL.Path)
	if !ok {
		return &Result{}, fmt.Errorf("%q: %w", r.URL.Path, ErrNoPage)
	}
	snap := look.At(page)
	request, err := host.ReadRequest(snap, r, page)
	if err != nil {
		return &Result{}, fmt.Errorf("%w: %w", ErrBadRequest, err)
	}
	return s.run(r.Context(), w, look, snap, request)
}

// A Job asks [Site.Render] for one page.
type Job struct {
	// File is the page. It may be any file, so it must not come from a visitor.
	File string

	// Content, if not nil, is read in place of the file, which need not exist.
	Content io.Reader

	// Query holds the form fields, as in "a=1&b=2".
	Query string

	// Now is the page's date and time. Zero means the present.
	Now time.Time
}

// Render is [Site.Run] without a visitor: it runs a file as if it were asked for
// from this machine.
func (s *Site) Render(ctx context.Context, w io.Writer, job Job) (*Result, error) {
	look, page := s.files.Look(), s.path(job.File)
	snap := look.At(page)
	if job.Content != nil {
		text, err := snap.ReadText(project.Display(page), job.Content)
		if err != nil {
			return &Result{}, err
		}
		snap = snap.WithBuffer(page, text)
	}
	fields := host.ParseQuery(snap, strings.TrimPrefix(job.Query, "?"))
	return s.run(ctx, w, look, snap, host.Request{Page: page, Fields: fields, Now: job.Now})
}

func (s *Site) run(ctx context.Context, w io.Writer, look *project.Look, snap *project.Snapshot, request host.Request) (*Result, error) {
	request.Loader = look
	outcome := s.host.Run(ctx, w, snap, request)
	result := &Result{OmittedEffects: outcome.OmittedEffects}
	for _, e := range outcome.Effects {
		result.Effects = append(result.Effects, Effect(e))
	}
	return result, outcome.Err
}
