package lsp

import (
	"context"
	"maps"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/heitml-tools/heitml/analysis"
	"github.com/heitml-tools/heitml/internal/parallel"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/project/sitecheck"
)

// A survey waits for as long a quiet as the last one took, within these bounds,
// so that on a large site it does not start between two keys.
const (
	minSurveyRest = 2 * typingPause
	maxSurveyRest = 3 * time.Second
)

// A surveyor finds the errors and warnings of all files in the workspace's folders.
// It has its own goroutine, so no keystroke waits for it to stop.
type surveyor struct {
	server *server
	wake   signal

	mu        sync.Mutex
	serial    int // counts the changes of the workspace
	onDisk    bool
	interrupt context.CancelFunc
	latest    *survey
	finished  chan struct{} // closed and replaced with each survey
	pulled    bool          // the client asks for surveys, so they are not pushed

	// The rest belongs to the goroutine.
	documents map[string]*document          // as last surveyed
	findings  map[string][]analysis.Finding // by root
}

// A survey is the diagnostics of the files that have any, by name.
type survey struct {
	serial int
	files  map[string]report
}

// A report is the diagnostics of one file.
type report struct {
	uri     uri.URI
	version *int32 // nil unless the file is open
	list    []protocol.Diagnostic
	digest  string
}

func newSurveyor(s *server) *surveyor {
	return &surveyor{server: s, wake: newSignal(), interrupt: func() {}, latest: &survey{serial: -1}, finished: make(chan struct{})}
}

// follow schedules a survey. As with the publisher, only an edit cancels the one that runs.
func (s *surveyor) follow(cause change) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.serial++
	s.onDisk = s.onDisk || cause&onDisk != 0
	if cause&edited != 0 {
		s.interrupt()
	}
	s.wake.raise()
}

func (s *surveyor) run(ctx context.Context) {
	rest := minSurveyRest
	for {
		select {
		case <-ctx.Done():
			return
		case <-s.wake:
		}
		surveyCtx, cancel := context.WithCancel(ctx)
		s.mu.Lock()
		s.interrupt = cancel
		s.mu.Unlock()
		select {
		case <-surveyCtx.Done():
		case <-time.After(rest):
			started := time.Now()
			s.take(surveyCtx)
			if surveyCtx.Err() == nil {
				rest = min(max(time.Since(started), minSurveyRest), maxSurveyRest)
			}
		}
		cancel()
	}
}

// take surveys the present workspace, unless ctx ends first.
func (s *surveyor) take(ctx context.Context) {
	s.mu.Lock()
	next := &survey{serial: s.serial}
	if s.onDisk || s.findings == nil {
		s.findings = map[string][]analysis.Finding{}
	}
	s.onDisk = false
	s.mu.Unlock()

	s.server.survive("the diagnostics of closed files", func() {
		r := s.server.current().complete()
		s.forgetEdited(r.workspace)
		for root, site := range r.sites {
			if _, known := s.findings[root]; known || !r.overlapsFolders(root) {
				continue
			}
			findings, err := r.surveySite(parallel.InBackground(ctx), site)
			if err != nil {
				return
			}
			s.findings[root] = findings
		}
		next.files = r.reports(s.findings)
	})
	if ctx.Err() != nil {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.latest = next
	close(s.finished)
	s.finished = make(chan struct{})
	s.server.publisher.wake.raise()
}

// forgetEdited drops the findings of the sites that an edit may have changed.
func (s *surveyor) forgetEdited(w *workspace) {
	for name, doc := range w.documents {
		if s.documents[name] == doc {
			continue
		}
		delete(s.findings, doc.root)
		for _, site := range w.sitesReaching(name) {
			delete(s.findings, site.Root())
		}
	}
	s.documents = w.documents
}

// surveySite leaves out hints, which mean something only beside their text.
func (r *request) surveySite(ctx context.Context, site *project.Snapshot) ([]analysis.Finding, error) {
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case <-r.server.loader.whenIndexed(site.Root()):
	}
	pages := r.truePages(site, site.Pages())
	shown := slices.DeleteFunc(slices.Clone(pages), func(page string) bool { return !r.inFolders(page) })
	findings, err := sitecheck.CheckIn(ctx, site, pages, slices.Concat(shown, site.Includes(shown...)))
	return slices.DeleteFunc(findings, func(f analysis.Finding) bool { return f.Severity == analysis.Hint || f.Rule == "unused" }), err
}

// reports sorts the findings of the sites by file.
func (r *request) reports(bySite map[string][]analysis.Finding) map[string]report {
	byFile := map[string][]analysis.Finding{}
	views := map[string]*view{}
	for _, site := range r.sortedSites() {
		for name, findings := range groupByFile(bySite[site.Root()]) {
			byFile[name] = unite(byFile[name], findings)
			if views[name] == nil {
				views[name] = r.viewIn(site, name)
			}
		}
	}
	files := map[string]report{}
	for name, findings := range byFile {
		address, ok := r.uriOf(name)
		if !ok || views[name] == nil || !filepath.IsAbs(name) {
			continue
		}
		files[name] = r.report(name, address, views[name].diagnostics(findings, r.client.pushed))
	}
	return files
}

func (w *workspace) report(name string, address uri.URI, list []protocol.Diagnostic) report {
	made := report{uri: address, list: list, digest: digest(list)}
	if doc := w.documents[name]; doc != nil {
		made.version = &doc.version
	}
	return made
}

// unpulled returns the survey to push, which is empty for a client that pulls.
func (s *surveyor) unpulled() *survey {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.pulled {
		return &survey{}
	}
	return s.latest
}

// await returns a survey that is no older than the call.
func (s *surveyor) await(ctx context.Context) (*survey, error) {
	s.mu.Lock()
	wanted := s.serial
	if !s.pulled && s.server.client.pulls {
		s.pulled = true
		s.server.publisher.wake.raise()
	}
	for s.latest.serial < wanted {
		finished := s.finished
		s.mu.Unlock()
		select {
		case <-finished:
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-s.server.life.Done():
			return nil, protocol.ErrRequestCancelled
		}
		s.mu.Lock()
	}
	defer s.mu.Unlock()
	return s.latest, nil
}

type workspaceDiagnosticParams struct {
	Previous []struct {
		URI    string `json:"uri"`
		Digest string `json:"value"`
	} `json:"previousResultIds"`
}

func pullWorkspaceDiagnostics(ctx context.Context, r *request, params *workspaceDiagnosticParams) (any, error) {
	latest, err := r.server.surveyor.await(ctx)
	if err != nil {
		return nil, err
	}
	clean := digest([]protocol.Diagnostic{})
	files, known := map[string]report{}, map[string]string{}
	for _, previous := range params.Previous {
		name := nameOf(previous.URI)
		known[name] = previous.Digest
		if previous.Digest != clean {
			files[name] = r.report(name, uri.URI(previous.URI), []protocol.Diagnostic{})
		}
	}
	maps.Copy(files, latest.files)
	items := []protocol.WorkspaceDocumentDiagnosticReport{}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		items = append(items, files[name].since(known[name]))
	}
	return &protocol.WorkspaceDiagnosticReport{Items: items}, nil
}

// since returns the report for a client that has the diagnostics with a digest.
func (r report) since(known string) protocol.WorkspaceDocumentDiagnosticReport {
	if known == r.digest {
		return &protocol.WorkspaceUnchangedDocumentDiagnosticReport{
			URI: r.uri, Version: r.version,
			UnchangedDocumentDiagnosticReport: protocol.UnchangedDocumentDiagnosticReport{Kind: "unchanged", ResultID: r.digest},
		}
	}
	return &protocol.WorkspaceFullDocumentDiagnosticReport{
		URI: r.uri, Version: r.version,
		FullDocumentDiagnosticReport: protocol.FullDocumentDiagnosticReport{Kind: "full", ResultID: &r.digest, Items: r.list},
	}
}
