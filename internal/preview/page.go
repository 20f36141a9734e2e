package preview

import (
	"crypto/rand"
	"errors"
	"fmt"
	"html"
	"io"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"time"

	"github.com/heitml-tools/heitml/internal/host"
)

// resumeParameter ends the query of a document that replaces itself. It asks for
// the view's latest output, so that the page does not run for real again.
var resumeParameter = regexp.MustCompile(`(?:^|&)heitml-view=(\w*)$`)

// servePage answers with a page's output and, if it is to be shown, leaves a view of it.
func (s *Server) servePage(x exchange, file siteFile) {
	if x.r.Header.Get("Sec-Purpose") != "" {
		// A prefetch must change nothing. Refused, it leaves the real visit to the user.
		http.Error(x.w, "pages are not prefetched", http.StatusServiceUnavailable)
		return
	}
	id, resuming := takeResumeParameter(x.r.URL)
	v, known := s.views.get(id)
	if !known || v.request.Page != file.path {
		request, err := host.ReadRequest(x.snap, x.r, file.path)
		if err != nil {
			status := http.StatusBadRequest
			if errors.Is(err, host.ErrTooLarge) {
				status = http.StatusRequestEntityTooLarge
			}
			http.Error(x.w, err.Error(), status)
			return
		}
		// Only what the user asked for may change data: no HEAD, and no view that was forgotten.
		v = s.newView(x, request, resuming || x.r.Method == http.MethodHead)
	}
	if !x.wantsDocument() {
		s.assets.note(x.snap, x.r.URL.Path, file.path)
		s.writeResource(x, v)
		return
	}
	x.w.Header().Set("Content-Type", htmlType)
	v.served = v.shown
	_, v.assetTime = s.assets.changedSince(s.snapshot, 0)
	body := insertFirst(rebaseHTML(v.served.text, x.prefix), scriptTag(x.prefix, v))
	v.state = ""
	s.views.put(v)
	if err := v.last.failure(); err != nil {
		x.w.WriteHeader(http.StatusInternalServerError)
		body += "<noscript>" + html.EscapeString(s.newReporter().relative(err.Error())) + "</noscript>"
	}
	_, _ = io.WriteString(x.w, body) // only a browser that has left makes it fail
}

func takeResumeParameter(u *url.URL) (viewID string, ok bool) {
	match := resumeParameter.FindStringSubmatch(u.RawQuery)
	if match == nil {
		return "", false
	}
	u.RawQuery = strings.TrimSuffix(u.RawQuery, match[0])
	return match[1], true
}

func (s *Server) newView(x exchange, request host.Request, replay bool) view {
	request.Now = time.Now() // so that a replay differs only by the edit
	v := view{id: rand.Text(), url: x.r.URL.RequestURI(), request: request, posted: x.r.Method == http.MethodPost, shown: &output{}}
	if before, ok := s.views.latest(func(old view) bool { return old.url == v.url }); ok {
		v.whole = before.whole
	}
	s.submitted.note(request.Page, request.Fields)
	running := v
	if !replay {
		running = s.debugged(v)
	}
	s.accept(&v, x.snap, s.execute(x.r.Context(), x.snap, running, replay))
	return v
}

// writeResource answers a page's own request for a style sheet, a script or data that another page prints.
func (s *Server) writeResource(x exchange, v view) {
	if err := v.last.failure(); err != nil {
		http.Error(x.w, s.newReporter().relative(err.Error()), http.StatusInternalServerError)
		return
	}
	kind, text := htmlType, v.shown.text
	switch x.r.Header.Get("Sec-Fetch-Dest") {
	case "style":
		kind, text = cssType, rebaseCSS(text, x.prefix)
	case "script":
		kind = scriptType
	}
	x.w.Header().Set("Content-Type", kind)
	x.w.Header().Set("Cache-Control", "no-store")
	_, _ = io.WriteString(x.w, text) // only a browser that has left makes it fail
}

// scriptTag loads the client and tells it its view; client/main.ts reads it.
func scriptTag(prefix string, v view) string {
	prefix = html.EscapeString(prefix)
	return fmt.Sprintf(`<script src="%s%s" data-prefix="%[1]s" data-view="%[3]s" data-revision="%d" data-state="%s" data-posted="%t"></script>`,
		prefix, clientRoute, v.id, v.served.revision, html.EscapeString(v.state), v.posted)
}
