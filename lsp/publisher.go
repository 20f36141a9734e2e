package lsp

import (
	"context"
	"maps"
	"slices"
	"sync"
	"time"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/heitml-tools/heitml/analysis"
	"github.com/heitml-tools/heitml/internal/project/sitecheck"
)

const (
	// typingPause is the quiet after which the files that an edit seldom
	// affects are judged, and libraries in all their pages.
	typingPause = 200 * time.Millisecond
	// indexPatience is how long an opened file waits to learn its includers.
	indexPatience = 300 * time.Millisecond
)

// A publisher keeps the editor's diagnostics in step with the workspace. It works
// in passes on one goroutine, so they arrive in order, and an edit cancels the pass.
//
// Once a client has pulled, it is only told when to pull again: it would show
// pushed diagnostics as well, and so each twice.
type publisher struct {
	server *server
	wake   signal

	mu        sync.Mutex
	changes   change // since the last pass began
	interrupt context.CancelFunc
	digests   map[string]string // of what was pulled, by file; nil until the first pull

	// The rest belongs to the goroutine.
	pushed    map[string]pushed // by file
	surveyed  map[string]pushed // by closed file
	unsettled change            // since the last pause in typing
}

// pushed is what the editor shows for a file.
type pushed struct {
	uri    uri.URI
	doc    *document // nil for a configuration file that is not open
	digest string
}

func newPublisher(s *server) *publisher {
	return &publisher{server: s, wake: newSignal(), interrupt: func() {}, pushed: map[string]pushed{}, surveyed: map[string]pushed{}}
}

// follow schedules a pass. Only an edit cancels the one that runs, or a log that
// grows inside the site would keep every pass from ending.
func (p *publisher) follow(cause change) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.changes |= cause
	if cause&edited != 0 {
		p.interrupt()
	}
	p.wake.raise()
}

// pulled notes the answer to a pull.
func (p *publisher) pulled(name, digest string, final bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.digests == nil || !final {
		p.wake.raise()
	}
	if p.digests == nil {
		p.digests = map[string]string{}
		p.interrupt()
	}
	p.digests[name] = digest
}

func (p *publisher) run(ctx context.Context) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-p.wake:
		}
		passCtx, cancel := context.WithCancel(ctx)
		p.mu.Lock()
		next := pass{publisher: p, request: p.server.current(), changes: p.changes, pulling: p.digests != nil}
		maps.DeleteFunc(p.digests, func(name, _ string) bool { return next.documents[name] == nil })
		p.changes = nothingNew
		p.interrupt = cancel
		p.mu.Unlock()
		p.server.survive("diagnostics", func() { next.run(passCtx) })
		cancel()
	}
}

// A pass brings the editor up to one workspace.
type pass struct {
	publisher *publisher
	*request
	changes change
	pulling bool
	repull  bool // something that was pulled has changed
}

func (p *pass) run(ctx context.Context) {
	p.publisher.unsettled |= p.changes
	p.server.judge.forgetClosed(p.workspace)
	p.tidy()
	views := p.openFiles()
	if !p.pulling {
		p.judgeUrgent(ctx, views)
	}
	select {
	case <-ctx.Done():
		return
	case <-time.After(typingPause):
	}
	p.refreshColours(len(views))
	p.judgeQuickly(ctx, views)
	p.refreshPulled()
	p.pushSurvey(ctx)
	p.judgeFinally(ctx, views)
	p.refreshPulled()
}

// pushSurvey shows the latest diagnostics of the closed files.
func (p *pass) pushSurvey(ctx context.Context) {
	latest, shown := p.server.surveyor.unpulled(), p.publisher.surveyed
	for name, old := range shown {
		if _, found := latest.files[name]; !found {
			delete(shown, name)
			p.withdraw(old.uri)
		}
	}
	for name, next := range latest.files {
		// A file that was open during the survey may have been closed unsaved.
		isClosed := p.documents[name] == nil && next.version == nil
		if ctx.Err() == nil && isClosed && shown[name].digest != next.digest {
			shown[name] = pushed{uri: next.uri, digest: next.digest}
			p.server.notify(protocol.MethodTextDocumentPublishDiagnostics, &protocol.PublishDiagnosticsParams{URI: next.uri, Diagnostics: next.list})
		}
	}
}

func (p *pass) withdraw(address uri.URI) {
	p.server.notify(protocol.MethodTextDocumentPublishDiagnostics,
		&protocol.PublishDiagnosticsParams{URI: address, Diagnostics: []protocol.Diagnostic{}})
}

// tidy publishes the mistakes in the configuration and withdraws what is left over.
func (p *pass) tidy() {
	config := p.configDiagnostics()
	for name, list := range config {
		p.push(name, list)
	}
	for name, old := range p.publisher.pushed {
		doc := p.documents[name]
		stillPushed := !p.pulling && doc != nil && doc.isHeitml && uri.URI(doc.uri) == old.uri
		if !stillPushed && config[name] == nil {
			delete(p.publisher.pushed, name)
			p.withdraw(old.uri)
		}
	}
	for name, doc := range p.documents {
		old, wasSurveyed := p.publisher.surveyed[name]
		delete(p.publisher.surveyed, name)
		if replaced := !p.pulling && doc.isHeitml && uri.URI(doc.uri) == old.uri; wasSurveyed && !replaced {
			p.withdraw(old.uri)
		}
	}
}

// openFiles returns the open files that need judging and settles the others.
func (p *pass) openFiles() (views []*view) {
	for _, name := range slices.Sorted(maps.Keys(p.documents)) {
		v := p.viewIn(p.siteOf(name), name)
		if list, ok := v.unjudged(); !ok {
			views = append(views, v)
		} else if p.documents[name].isHeitml {
			p.deliver(name, list)
		}
	}
	return views
}

// judgeUrgent takes the files that were edited, and then those that a change is likely to affect.
func (p *pass) judgeUrgent(ctx context.Context, views []*view) {
	changed := slices.DeleteFunc(slices.Clone(views), func(v *view) bool {
		return p.publisher.pushed[v.name].doc == p.documents[v.name]
	})
	p.judgeQuickly(ctx, changed)
	for _, v := range views {
		if ctx.Err() != nil || slices.Contains(changed, v) {
			continue
		}
		included := v.site.Includes(v.name)
		isIncluded := func(other *view) bool { return slices.Contains(included, other.name) }
		if p.changes&onDisk != 0 || slices.ContainsFunc(changed, isIncluded) {
			p.judgeQuickly(ctx, []*view{v})
		}
	}
}

func (p *pass) judgeQuickly(ctx context.Context, views []*view) {
	for _, v := range views {
		if !p.awaitIndex(ctx, v) {
			return
		}
		// A file that makes a rule panic must not cost the others their diagnostics.
		p.server.survive("the diagnostics of "+v.name, func() {
			if quick, err := p.server.judge.quick(ctx, v); err == nil && ctx.Err() == nil {
				p.deliver(v.name, v.diagnostics(quick.findings, p.fields()))
			}
		})
	}
}

// awaitIndex reports whether the includers of a file are known. If that takes
// long, it shows meanwhile what is wrong wherever the file is included.
func (p *pass) awaitIndex(ctx context.Context, v *view) bool {
	patience := time.After(indexPatience)
	for {
		select {
		case <-ctx.Done():
			return false
		case <-p.server.loader.whenIndexed(v.site.Root()):
			return ctx.Err() == nil
		case <-patience:
			findings, _ := sitecheck.CheckIn(ctx, v.site, []string{v.name}, []string{v.name}) // none if cancelled
			findings = slices.DeleteFunc(findings, func(f analysis.Finding) bool { return f.Rule != "syntax" })
			if len(findings) > 0 || p.publisher.pushed[v.name].doc != nil {
				p.deliver(v.name, v.diagnostics(findings, p.fields()))
			}
		}
	}
}

func (p *pass) judgeFinally(ctx context.Context, views []*view) {
	if len(views) == 0 || ctx.Err() != nil {
		return
	}
	names := convert(views, func(v *view) string { return v.name })
	findings, err := p.server.judge.final(ctx, p.workspace, names...)
	if err != nil {
		return
	}
	for _, v := range views {
		p.deliver(v.name, v.diagnostics(findings[v.name], p.fields()))
	}
}

func (p *pass) fields() diagnosticFields {
	if p.pulling {
		return p.client.pulled
	}
	return p.client.pushed
}

func (p *pass) deliver(name string, list []protocol.Diagnostic) {
	if !p.pulling {
		p.push(name, list)
		return
	}
	now := digest(list)
	p.publisher.mu.Lock()
	defer p.publisher.mu.Unlock()
	if old, ok := p.publisher.digests[name]; ok && old != now {
		p.repull = true
	}
}

// push sends diagnostics once for each version of a document, and again only if they differ.
func (p *pass) push(name string, list []protocol.Diagnostic) {
	address, _ := p.uriOf(name)
	next := pushed{uri: address, doc: p.documents[name], digest: digest(list)}
	if p.publisher.pushed[name] == next {
		return
	}
	p.publisher.pushed[name] = next
	params := &protocol.PublishDiagnosticsParams{URI: address, Diagnostics: list}
	if next.doc != nil {
		params.Version.Set(next.doc.version)
	}
	p.server.notify(protocol.MethodTextDocumentPublishDiagnostics, params)
}

func (p *pass) refreshPulled() {
	if p.repull && p.client.refreshDiagnostics {
		p.repull = false
		p.server.ask(protocol.MethodWorkspaceDiagnosticRefresh, nil)
	}
}

// refreshColours asks the editor to request again the tokens and hints that another
// file's change may have made stale. By itself it does so only for the file being edited.
func (p *pass) refreshColours(openFiles int) {
	cause := p.publisher.unsettled
	p.publisher.unsettled = nothingNew
	if cause&onDisk != 0 && openFiles > 0 || cause&edited != 0 && openFiles > 1 {
		if p.client.refreshTokens {
			p.server.ask(protocol.MethodWorkspaceSemanticTokensRefresh, nil)
		}
		if p.client.refreshHints {
			p.server.ask(protocol.MethodWorkspaceInlayHintRefresh, nil)
		}
	}
}
