// Package host runs the pages of a site against its databases, sessions and
// mail server. It stands between the interpreter and the world, for package site
// and the preview alike.
//
// A [Site] holds what outlives a request: compiled pages, open databases and
// sessions. It holds no files. Each request brings a snapshot, and whatever was
// made from other files or settings than that has is made again.
//
// A run is one [Request] on its way. It opens one transaction for each database
// that the page uses and one visit to the sessions, and lists statements and
// effects in its [Result]. An effect is a mail, a shell command, a file to write
// or an update of a real database. It is recorded, and carried out only if
// [Allow] names it; otherwise a page changes nothing outside the process.
//
// A replay is a dry run of an earlier request, which the preview makes after each
// edit. It starts from the data that the earlier one found, and keeps nothing.
//
// A lack is an include, a table or a database that a page needs and the site does
// not have. A partial run goes on without it, and is always dry.
package host

import (
	"cmp"
	"context"
	"io"
	"maps"
	"time"

	"github.com/heitml-tools/heitml/internal/cli/version"
	"github.com/heitml-tools/heitml/internal/host/database"
	"github.com/heitml-tools/heitml/internal/host/session"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/interp"
)

// Options holds what the user, rather than the project, decides.
type Options struct {
	Allow Allow

	// Timeout bounds each request. Zero means the interpreter's default.
	Timeout time.Duration

	// SourceMap asks for [Result.Spans] and [Result.Calls].
	SourceMap bool

	// Debug is the value of SrvDebug.
	Debug bool

	// Notify, if not nil, gets lines for the user, from any goroutine: how far a
	// large seed has got, what it skipped, and what a server could not roll back.
	Notify func(line string)
}

// A Site holds the data that outlive a request. It is safe for concurrent use.
//
// It takes the configuration from the snapshot of each request. A database is
// opened when a page first uses it, and opened afresh when its settings or seed
// scripts have changed.
type Site struct {
	opts      Options
	programs  programSet
	databases databaseSet
	writers   *database.Writers
	sessions  session.Store
}

// NewSite returns a site with no sessions and fresh data.
func NewSite(opts Options) *Site {
	return &Site{opts: opts, writers: database.NewWriters()}
}

// Run serves req from the files in snap and writes the page to w. If it fails,
// what it printed has been written, and its databases and session are unchanged.
func (s *Site) Run(ctx context.Context, w io.Writer, snap *project.Snapshot, req Request) *Result {
	r := &run{site: s, snap: snap, req: req, dry: req.Partial, visit: s.sessions.Visit(sessionTimeout(snap))}
	return r.serve(ctx, w)
}

// Replay serves req again, typically after an edit. It carries out no effect
// and changes neither a database nor a session, whatever is allowed.
//
// earlier is the result of req's Run, or nil. The page sees the session, and
// any scratch database that the Run changed, as the Run found them, so it looks
// as it did then. A real database has that Run's updates already, so these are
// skipped.
func (s *Site) Replay(ctx context.Context, w io.Writer, snap *project.Snapshot, req Request, earlier *Result) *Result {
	earlier = cmp.Or(earlier, &Result{})
	r := &run{site: s, snap: snap, req: req, dry: true, from: earlier.checkpoints}
	r.visit = s.sessions.DryVisit(sessionTimeout(snap), earlier.sessions)
	return r.serve(ctx, w)
}

// Reset ends all sessions and returns the scratch databases to their first
// state. It leaves real databases as they are.
func (s *Site) Reset() {
	s.databases.closeAll()
	s.sessions.Clear()
}

// Close frees the databases. Requests that are under way may still finish.
func (s *Site) Close() { s.Reset() }

func sessionTimeout(snap *project.Snapshot) time.Duration {
	return cmp.Or(snap.Config().SessionTimeout, session.DefaultTimeout)
}

// A run is one request on its way. It is the interpreter's Databases and Effects.
type run struct {
	site  *Site
	snap  *project.Snapshot
	req   Request
	visit *session.Visit

	dry  bool
	from map[string]database.Checkpoint

	turn         *database.Turn
	transactions map[string]*transaction
	result       *Result
}

func (r *run) serve(ctx context.Context, w io.Writer) *Result {
	r.turn = r.site.writers.Turn()
	r.transactions = map[string]*transaction{}
	r.result = &Result{checkpoints: map[string]database.Checkpoint{}}
	defer r.turn.End()
	defer func() { r.result.sessions = r.visit.End() }()
	r.result.Err = r.execute(ctx, w)
	return r.result
}

func (r *run) execute(ctx context.Context, w io.Writer) error {
	// With a faulty configuration, a page might run against the wrong database.
	if err := r.snap.ConfigErr(); err != nil {
		return err
	}
	page, err := r.snap.File(r.req.Page)
	if err != nil {
		return err
	}
	loader := r.req.Loader
	if loader == nil {
		loader = r.snap
	}
	loader = lackLoader{loader, r.result}
	program, err := r.site.programs.get(page.Source, loader, r.req.Partial)
	if err != nil {
		return err
	}
	opts := r.site.opts
	launch := Launch{Program: program, Allow: r.allowed(), Result: r.result}
	launch.Options = interp.Options{
		Fields:    r.req.Fields,
		Server:    r.serverVariables(),
		Debug:     opts.Debug,
		Now:       r.req.Now,
		Databases: r,
		Effects:   r,
		Sessions:  r.visit,
		Limits:    interp.Limits{Time: opts.Timeout},
		SourceMap: opts.SourceMap,
		Loader:    loader,
	}
	var outcome *interp.Result
	if r.req.Drive != nil {
		outcome, err = r.req.Drive(ctx, w, launch)
	} else {
		outcome, err = launch.Run(ctx, w)
	}
	r.result.Spans, r.result.Calls = outcome.Spans, outcome.Calls
	return err
}

func (r *run) allowed() Allow {
	if r.dry {
		return Allow{}
	}
	return r.site.opts.Allow
}

func (r *run) serverVariables() map[string]string {
	software := "heitml-ls/" + version.String()
	variables := map[string]string{
		"Srv_Http_User_Agent": software,
		"Srv_Http_Accept":     "*/*",
		"Srv_Remote_Addr":     "127.0.0.1",
		"Srv_Remote_Host":     "localhost",
		"Srv_Server_Name":     "localhost",
		"Srv_Server_Port":     "80",
		"Srv_Server_Protocol": "HTTP/1.1",
		"Srv_Server_Software": software,
	}
	if path, inside := r.snap.Rel(r.req.Page); inside {
		variables["SrvLocalUrl"] = "/" + path
	}
	maps.Copy(variables, r.req.Server)
	return variables
}
