package dap_test

import (
	"context"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	protocol "github.com/google/go-dap"

	"github.com/heitml-tools/heitml/internal/dap"
	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/testing/daptest"
	"github.com/heitml-tools/heitml/internal/testing/hosttest"
)

type (
	args  = daptest.Args
	files = hosttest.Files
)

// A session debugs page.hei of a temporary site.
type session struct {
	*daptest.Client
	t    testing.TB
	root string
}

func serve(t testing.TB, root string, opts dap.Options) *session {
	t.Helper()
	return &session{daptest.Serve(t, func(rw io.ReadWriter) error { return dap.Serve(context.Background(), rw, opts) }), t, root}
}

func open(t testing.TB, opts dap.Options, site files) *session {
	t.Helper()
	root := t.TempDir()
	for name, text := range site {
		if err := os.WriteFile(filepath.Join(root, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return serve(t, root, opts)
}

func openPage(t testing.TB, lines ...string) *session {
	t.Helper()
	return open(t, dap.Options{}, files{"page.hei": strings.Join(lines, "\n")})
}

func (s *session) path(name string) string { return filepath.Join(s.root, name) }

// launch starts the page, with breakpoints in it, and returns the first stop.
func (s *session) launch(launch args, points ...args) string {
	s.t.Helper()
	launch["program"] = s.path("page.hei")
	s.Call("launch", launch)
	s.Break(s.path("page.hei"), points...)
	s.Call("configurationDone", nil)
	return s.Wait()
}

// walk takes pairs such as "next page.hei:3".
func (s *session) walk(moves ...string) {
	s.t.Helper()
	for i, move := range moves {
		command, want, _ := strings.Cut(move, " ")
		if got := s.Move(command); got != want {
			s.t.Fatalf("move %d, %s, ends at %s, want %s; printed %q", i+1, command, got, want, s.Printed)
		}
	}
}

func (s *session) watch(expression string) string {
	s.t.Helper()
	return s.Evaluate("watch", expression)
}

func (s *session) stack() string {
	var names []string
	for _, frame := range s.Frames {
		names = append(names, frame.Name)
	}
	return strings.Join(names, ", ")
}

func same[T comparable](t testing.TB, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("got %#v, want %#v", got, want)
	}
}

func contains(t testing.TB, text, part string) {
	t.Helper()
	if !strings.Contains(text, part) {
		t.Errorf("%q lacks %q", text, part)
	}
}

func TestBadRequestsAreAnswered(t *testing.T) {
	s := openPage(t, "<let a = 1>")
	s.Refused("launch", args{}, `"program"`)
	s.Refused("launch", args{"program": 5}, `"program" cannot be a JSON number`)
	s.Refused("launch", args{"program": s.path("none.hei")}, "none.hei")
	s.Refused("launch", args{"program": s.path("page.hei"), "timeout": "soon"}, `"timeout"`)
	s.Refused("attach", args{}, "nothing to attach to")
	s.Refused("next", nil, "no page is paused")
	s.Refused("disassemble", nil, "does not support")
	same(t, s.launch(args{"stopOnEntry": true}), "page.hei:1")
	same(t, s.Stop.Reason, "entry")
	s.Refused("launch", args{"program": s.path("page.hei")}, "already")
	s.Refused("scopes", args{"frameId": 9}, "no frame 9")
	s.Refused("variables", args{"variablesReference": 9}, "reference 9")
	s.Refused("evaluate", args{"expression": "1 +"}, "")
	s.Refused("evaluate", args{"expression": "a"}, "not declared")
	s.walk("continue ended")
}

func TestSyntaxErrorEndsTheSession(t *testing.T) {
	s := openPage(t, "text", "<if true>")
	same(t, s.launch(args{}), daptest.Ended)
	contains(t, s.Printed["stderr"], "page.hei:2:")
	same(t, s.Event("exited").(*protocol.ExitedEvent).Body.ExitCode, 1)
}

func TestRunWithoutDebugging(t *testing.T) {
	s := openPage(t, "<? ff.a><? SrvDate>")
	same(t, s.launch(args{"noDebug": true, "query": "a=x", "now": "2001-03-09T14:30:00Z"}, args{"line": 1}), daptest.Ended)
	same(t, s.Printed["stdout"], "x20010309")
}

func TestUnsavedText(t *testing.T) {
	unsaved := func(file string) *project.Snapshot {
		return project.Open(filepath.Dir(file)).WithBuffer(file, "\n<? 2>")
	}
	s := open(t, dap.Options{Snapshot: unsaved}, files{"page.hei": "<? 1>"})
	same(t, s.launch(args{}, args{"line": 2}), "page.hei:2")
}

func TestTimeLimitStandsStillWhilePaused(t *testing.T) {
	s := openPage(t, "<let n = 0>", "<for i 1 3><let n = n + i></for>", "<? n>")
	same(t, s.launch(args{"timeout": "1s"}, args{"line": 1}), "page.hei:1")
	time.Sleep(1100 * time.Millisecond)
	s.walk("continue ended")
	same(t, strings.TrimSpace(s.Printed["stdout"]), "6")
}

func TestEndlessLoops(t *testing.T) {
	for _, loop := range []string{"<while true></while>", "<for i 1 2000000000></for>"} {
		s := openPage(t, "<let a = 1>", loop)
		s.launch(args{}, args{"line": 1})
		s.walk("next page.hei:2")
		s.Call("continue", nil)
		same(t, s.Move("pause"), "page.hei:2")
		same(t, s.Stop.Reason, "pause")
		s.Call("continue", nil)
		s.Call("disconnect", nil)
	}
}

func TestStepBackFromTheTimeLimit(t *testing.T) {
	s := openPage(t, "<let a = 0>", "<while true><let a = a + 1></while>")
	s.launch(args{"timeout": "50ms"})
	contains(t, s.Stop.Text, "time limit")
	s.Move("stepBack")
	same(t, s.Stop.Reason, "step")
}

const diary = `<dbupdate>create table if not exists days (n int)</dbupdate>
<dbupdate>insert into days values (<? ff.n>)</dbupdate>
<dbquery q>select count(*) as days from days<dbrow><? q.days></dbquery>`

// attach returns a session that stays attached to site, and a way to make requests of that.
func attach(t *testing.T, site *hosttest.Site) (s *session, get func(ctx context.Context, query string) <-chan string) {
	debuggers := make(chan *dap.Debugger)
	s = serve(t, site.Snapshot.Root(), dap.Options{Attach: func(json.RawMessage) (dap.Target, error) {
		return func(ctx context.Context, d *dap.Debugger) error {
			debuggers <- d
			<-ctx.Done()
			return nil
		}, nil
	}})
	s.Call("attach", args{})
	s.Call("configurationDone", nil)
	d := <-debuggers
	return s, func(ctx context.Context, query string) <-chan string {
		printed := make(chan string, 1)
		go func() {
			var page strings.Builder
			req := host.Request{Page: site.Path("page.hei"), Fields: host.ParseQuery(site.Snapshot, query)}
			if result := site.Run(ctx, &page, site.Snapshot, d.Debug(req)); result.Err != nil {
				page.WriteString("failed")
			}
			printed <- strings.TrimSpace(page.String())
		}()
		return printed
	}
}

func TestAttachedToSeveralRequests(t *testing.T) {
	site := hosttest.New(t, host.Options{SourceMap: true}, files{"page.hei": diary})
	s, get := attach(t, site)
	s.Break(s.path("page.hei"), args{"line": 3})

	page := get(t.Context(), "n=1")
	same(t, s.Wait(), "page.hei:3")
	s.walk("reverseContinue page.hei:1", "continue page.hei:3")
	s.Call("continue", nil)
	same(t, <-page, "1")

	ctx, cancel := context.WithCancel(t.Context())
	page = get(ctx, "n=2")
	same(t, s.Wait(), "page.hei:3")
	cancel()
	s.Event("continued")
	same(t, <-page, "failed")

	page = get(t.Context(), "n=3")
	same(t, s.Wait(), "page.hei:3")
	s.Call("disconnect", nil)
	same(t, <-page, "2")
}

func TestDisconnectRollsBackAndReleasesTheDatabase(t *testing.T) {
	site := hosttest.New(t, host.Options{}, files{"page.hei": diary})
	s, get := attach(t, site)
	s.Break(s.path("page.hei"), args{"line": 3})
	page := get(t.Context(), "n=1")
	s.Wait()
	s.Call("disconnect", args{"terminateDebuggee": true})
	same(t, <-page, "failed")
	site.Get("page.hei?n=2").Prints("1")
}

func TestDisconnectEndsALaunchedPage(t *testing.T) {
	s := open(t, dap.Options{Allow: host.Allow{WriteFile: true}}, files{"page.hei": "<let a = 1>\n<writefile \"out.txt\">x</writefile>"})
	s.launch(args{"stopOnEntry": true})
	s.Call("disconnect", nil)
	if _, err := os.Stat(s.path("out.txt")); err == nil {
		t.Error("the page went on after the client had left")
	}
}
