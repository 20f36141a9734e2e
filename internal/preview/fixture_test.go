package preview

import (
	"context"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/coder/websocket"
	"github.com/coder/websocket/wsjson"

	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/source"
)

// patience only keeps a broken test from hanging.
const patience = 30 * time.Second

type files map[string]string

// notes adds the field note to a table and lists the table.
var notes = files{
	"heitml.toml": "[databases.main]\nseeds = [\"seed.sql\"]\n",
	"seed.sql":    "create table note (text); insert into note values ('seeded');",
	"index.hei": `<if !isempty(ff.note)><dbupdate>insert into note values (<? ff.note "Q">)</dbupdate></if>` +
		`[<dbquery n>select text from note<dbrow><? n.text>;</dbquery>]`,
}

// A fixture is a site on disk, its server, and the editor that feeds it.
type fixture struct {
	testing.TB
	*Server
	root string
}

func serve(t testing.TB, site files, opts Options) *fixture {
	t.Helper()
	f := &fixture{TB: t, root: source.Canonical(filepath.Join(t.TempDir(), "site"))}
	for name, text := range site {
		f.write(name, text)
	}
	server, err := Start(project.Open(f.root), opts)
	f.check(err)
	t.Cleanup(func() { f.check(server.Close()) })
	f.Server = server
	return f
}

func (f *fixture) check(err error) {
	f.Helper()
	if err != nil {
		f.Fatal(err)
	}
}

func (f *fixture) path(name string) string { return filepath.Join(f.root, name) }

func (f *fixture) write(name, text string) {
	f.check(os.MkdirAll(filepath.Dir(f.path(name)), 0o777))
	f.check(os.WriteFile(f.path(name), []byte(text), 0o666))
}

func (f *fixture) edit(name, text string) { f.Update(f.snapshot().WithBuffer(f.path(name), text)) }

// request sends a target as it is written, and follows no redirect. A body makes it a POST.
func (f *fixture) request(target, body string, headers ...string) (status int, text string) {
	f.Helper()
	method := http.MethodGet
	if body != "" {
		method = http.MethodPost
	}
	r, err := http.NewRequestWithContext(f.Context(), method, f.origin, strings.NewReader(body))
	f.check(err)
	r.URL.Opaque = target
	r.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	for _, header := range headers {
		name, value, _ := strings.Cut(header, ": ")
		r.Header.Set(name, value)
	}
	r.Host = r.Header.Get("Host")
	response, err := http.DefaultTransport.RoundTrip(r)
	f.check(err)
	defer response.Body.Close()
	data, err := io.ReadAll(response.Body)
	f.check(err)
	return response.StatusCode, response.Header.Get("Location") + string(data)
}

var scriptPattern = regexp.MustCompile(`<script src="[^"]*client.js"[^>]* data-view="(\w*)" data-revision="(\d+)"[^>]*></script>`)

// get returns a page or file without the client's script.
func (f *fixture) get(target string, headers ...string) string {
	f.Helper()
	status, text := f.request(target, "", headers...)
	if status != http.StatusOK {
		f.Fatalf("GET %s: status %d: %s", target, status, text)
	}
	return scriptPattern.ReplaceAllString(text, "")
}

// A tab speaks the socket's protocol as the browser client does.
type tab struct {
	*fixture
	conn   *websocket.Conn
	output version
	report report
}

func (f *fixture) open(target, body string) *tab {
	f.Helper()
	_, text := f.request(target, body)
	match := scriptPattern.FindStringSubmatch(text)
	if match == nil {
		f.Fatalf("no client in %s", text)
	}
	url := f.origin + socketRoute + "?role=tab&window=" + match[1] + "&view=" + match[1] + "&loaded=" + match[2]
	conn, _, err := websocket.Dial(f.Context(), url, nil) //nolint:bodyclose // Dial closes it
	f.check(err)
	conn.SetReadLimit(-1)
	f.Cleanup(func() { _ = conn.CloseNow() })
	t := &tab{fixture: f, conn: conn}
	t.await(func(m serverMessage) bool { return m.Report != nil })
	return t
}

func (t *tab) send(m clientMessage) { t.check(wsjson.Write(t.Context(), t.conn, m)) }

// await reads messages until one is wanted.
func (t *tab) await(wanted func(serverMessage) bool) serverMessage {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	for {
		var m serverMessage
		if err := wsjson.Read(ctx, t.conn, &m); err != nil {
			t.Fatalf("%v; the tab shows %q, with problem %+v", err, t.output.HTML, t.report.Problem)
		}
		if m.Type == "render" && m.Output != nil {
			t.output = *m.Output
		}
		if m.Report != nil {
			t.report = *m.Report
		}
		if wanted(m) {
			return m
		}
	}
}

func (t *tab) next(kind string) serverMessage {
	t.Helper()
	return t.await(func(m serverMessage) bool { return m.Type == kind })
}

func (t *tab) awaitText(want string) {
	t.Helper()
	t.await(func(serverMessage) bool { return t.output.HTML == want })
}

func equal[T comparable](t testing.TB, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %#v, want %#v", what, got, want)
	}
}
