package lsp

import (
	"context"
	"fmt"
	"path/filepath"
	"sync"
	"sync/atomic"
	"time"

	"go.lsp.dev/protocol"

	"github.com/heitml-tools/heitml/internal/project"
)

// A signal wakes one goroutine. Raising it twice before that looks is as once.
type signal chan struct{}

func newSignal() signal { return make(signal, 1) }

func (s signal) raise() {
	select {
	case s <- struct{}{}:
	default:
	}
}

// A loader watches each site's folders and reads its files ahead of need.
// No request depends on it: each reads what it lacks.
type loader struct {
	server *server
	wake   signal
	blind  atomic.Bool // some folders are not watched

	mu      sync.Mutex
	indexed map[string]chan struct{} // by root; closed once the site is watched and indexed
}

func newLoader(s *server) *loader {
	return &loader{server: s, wake: newSignal(), indexed: map[string]chan struct{}{}}
}

// whenIndexed returns a channel that is closed once a site is watched and it is known which files include which.
func (l *loader) whenIndexed(root string) chan struct{} {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.indexed[root] == nil {
		l.indexed[root] = make(chan struct{})
	}
	return l.indexed[root]
}

func (l *loader) run(ctx context.Context) {
	var changes <-chan []string
	watcher, err := project.NewWatcher()
	l.checkWatching(err)
	if err == nil {
		defer watcher.Close()
		changes = watcher.Changes()
	}
	started := map[string]bool{}
	for {
		select {
		case <-ctx.Done():
			return
		case paths := <-changes:
			l.server.survive("a change on disk", func() { l.server.pathsChanged(paths) })
		case <-l.wake:
			for root, site := range l.server.workspace.Load().sites {
				if watcher != nil {
					l.checkWatching(watcher.Watch(site))
				}
				if !started[root] {
					started[root] = true
					l.server.spawn("loading "+root, func(ctx context.Context) { l.load(ctx, site) })
				}
			}
		}
	}
}

func (l *loader) checkWatching(err error) {
	if err != nil && !l.blind.Swap(true) {
		l.server.log(protocol.MessageTypeWarning, "%v; changes on disk may go unseen until a file is opened or saved", err)
	}
}

// largeSite is the number of files from which loading shows its progress.
const largeSite = 100

// load indexes a site and then parses its pages on one processor, which leaves
// the others to requests.
func (l *loader) load(ctx context.Context, site *project.Snapshot) {
	indexed := sync.OnceFunc(func() { close(l.whenIndexed(site.Root())) })
	defer indexed()
	var done, total atomic.Int64
	if files := len(site.Files()); files >= largeSite && l.server.client.progress {
		total.Store(int64(files))
		finished := make(chan struct{})
		defer close(finished)
		l.server.spawn("progress", func(ctx context.Context) { l.server.showProgress(ctx, site.Root(), &done, &total, finished) })
	}
	site.Index()
	l.server.current().complete() // an open library may belong to a site further down
	indexed()
	pages := site.Pages()
	total.Store(int64(len(pages)))
	for _, page := range pages {
		// A later snapshot may not share the files that this one has not read.
		current := l.server.workspace.Load().sites[site.Root()]
		if current == nil || ctx.Err() != nil {
			return
		}
		current.Page(page)
		done.Add(1)
	}
}

const progressInterval = 200 * time.Millisecond

func (s *server) showProgress(ctx context.Context, root string, done, total *atomic.Int64, finished <-chan struct{}) {
	token := protocol.String("heitml.load " + root)
	if s.call(ctx, protocol.MethodWindowWorkDoneProgressCreate, &protocol.WorkDoneProgressCreateParams{Token: token}) != nil {
		return
	}
	send := func(step any) {
		if encoded, err := protocol.Marshal(step); err == nil {
			s.notify(protocol.MethodProgress, &protocol.ProgressParams{Token: token, Value: encoded})
		}
	}
	send(&protocol.WorkDoneProgressBegin{Kind: "begin", Title: "Loading " + filepath.Base(root), Percentage: new(uint32(0))})
	defer send(&protocol.WorkDoneProgressEnd{Kind: "end"})
	tick := time.Tick(progressInterval)
	for {
		select {
		case <-finished:
			return
		case <-tick:
			n, of := int(done.Load()), max(int(total.Load()), 1)
			send(&protocol.WorkDoneProgressReport{
				Kind: "report", Message: new(fmt.Sprintf("%d of %d pages", n, of)), Percentage: new(unsigned(100 * n / of)),
			})
		}
	}
}
