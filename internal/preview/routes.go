package preview

import (
	"bytes"
	_ "embed"
	"errors"
	"net/http"
	"path"
	"strings"
	"time"

	"github.com/heitml-tools/heitml/internal/project"
)

// The server's own routes. Every other path belongs to the site.
const (
	clientRoute     = "/_heitml/client.js"
	socketRoute     = "/_heitml/socket"
	enterRoute      = "/_heitml/enter"
	paneRoute       = "/_heitml/pane"
	paneScriptRoute = "/_heitml/pane.js"
	offersRoute     = "/_heitml/offers"
	dialogRoute     = "/_heitml/dialog"
)

//go:embed assets/client.min.js
var clientScript []byte

//go:embed assets/pane.min.js
var paneScript []byte

// An exchange is a request that the guard has admitted.
type exchange struct {
	w      http.ResponseWriter
	r      *http.Request
	snap   *project.Snapshot
	prefix string // under which the browser sees the site
}

func (s *Server) serve(w http.ResponseWriter, r *http.Request) {
	s.busy.RLock()
	defer s.busy.RUnlock()
	if r.Context().Err() != nil {
		return // closed
	}
	// Revalidation brings every request before the guard, while Back still needs none.
	w.Header().Set("Cache-Control", "private, no-cache")
	// A script that waits for a dialog must not share its thread with the editor that shows it.
	w.Header().Set("Origin-Agent-Cluster", "?1")
	via := s.guard.mountOf(r)
	if err := s.guard.checkHost(r, via); err != nil {
		http.Error(w, err.Error(), http.StatusForbidden)
		return
	}
	x := exchange{w: w, r: r, snap: s.snapshot(), prefix: via.prefix}
	if r.URL.Path == enterRoute && s.guard.isKey(r.URL.Query().Get("key")) {
		x.enter()
		return
	}
	if err := s.guard.checkSite(r, via); err != nil {
		x.refuse(err)
		return
	}
	switch {
	case r.Method != http.MethodGet && r.Method != http.MethodHead && r.Method != http.MethodPost:
		w.Header().Set("Allow", "GET, HEAD, POST")
		http.Error(w, "method not allowed", http.StatusMethodNotAllowed)
	case r.Header.Get("Service-Worker") != "":
		// It would outlive the preview, hide edits behind its cache, and read the tickets of offers.
		http.Error(w, "the preview serves no service worker", http.StatusForbidden)
	case r.URL.Path == clientRoute:
		s.serveScript(x, clientScript)
	case r.URL.Path == paneScriptRoute:
		s.serveScript(x, paneScript)
	case r.URL.Path == paneRoute:
		x.servePane()
	case r.URL.Path == offersRoute:
		s.serveOffers(x)
	case r.URL.Path == dialogRoute:
		s.serveDialog(x)
	case r.URL.Path == socketRoute:
		s.serveSocket(x)
	default:
		s.serveSite(x)
	}
}

func (s *Server) serveScript(x exchange, script []byte) {
	x.w.Header().Set("Content-Type", scriptType)
	x.w.Header().Set("ETag", `"`+s.instance+`"`)
	http.ServeContent(x.w, x.r, "", time.Time{}, bytes.NewReader(script))
}

func (s *Server) serveSite(x exchange) {
	urlPath := path.Clean("/" + x.r.URL.Path)
	file, err := locate(x.snap, urlPath)
	if err == nil && file.isFolder() {
		if !strings.HasSuffix(x.r.URL.Path, "/") {
			x.redirectToFolder(urlPath)
			return
		}
		index, ok := indexOf(x.snap, file)
		if !ok {
			x.writeStandIn(listing(x.snap, x.prefix, x.r.URL.Path, file))
			return
		}
		file = index
	}
	switch {
	case err != nil:
		if errors.Is(err, errMissing) {
			s.assets.note(x.snap, x.r.URL.Path, file.path)
		}
		x.writeStandIn(refusal(x.prefix, x.r.URL.Path, err))
	case project.IsSource(file.path) || isHTML(file.path) && x.wantsDocument():
		s.servePage(x, file)
	default:
		s.assets.note(x.snap, x.r.URL.Path, file.path)
		x.serveStatic(file)
	}
}

// redirectToFolder adds the slash that relative links need. The target is
// relative, as some proxies add their prefix to one that is not.
func (x exchange) redirectToFolder(urlPath string) {
	target := "./" + escapePath(path.Base(urlPath)) + "/"
	if x.r.URL.RawQuery != "" {
		target += "?" + x.r.URL.RawQuery
	}
	x.w.Header().Set("Location", target)
	x.w.WriteHeader(http.StatusTemporaryRedirect)
}

// wantsDocument reports whether the answer will be shown in a window or a frame,
// and not be read by a script or used as a style sheet.
func (x exchange) wantsDocument() bool {
	switch x.r.Header.Get("Sec-Fetch-Dest") {
	case "document", "frame", "iframe", "object", "embed":
		return true
	case "":
		accept := x.r.Header.Get("Accept")
		return strings.Contains(accept, "text/html") || !strings.HasPrefix(x.r.UserAgent(), "Mozilla/")
	}
	return false
}
