package lsp_test

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/coder/websocket"
	wire "github.com/google/go-dap"

	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/internal/testing/daptest"
	"github.com/heitml-tools/heitml/internal/testing/lsptest"
)

// debugger starts a debug session within the connection of c.
func debugger(t *testing.T, c *lsptest.Client, session string) *daptest.Client {
	t.Helper()
	ours, theirs := net.Pipe()
	t.Cleanup(func() { ours.Close() })
	c.OnNotification("heitml/debug", func(raw json.RawMessage) {
		var params struct {
			Session string
			Message json.RawMessage
		}
		switch {
		case json.Unmarshal(raw, &params) != nil || params.Session != session:
		case params.Message == nil:
			theirs.Close()
		default:
			_ = wire.WriteBaseMessage(theirs, params.Message) // the test has ended
		}
	})
	must(t, c.Try("heitml/startDebugger", object{"session": session}, new(any)))
	go func() {
		for in := bufio.NewReader(theirs); ; {
			message, err := wire.ReadBaseMessage(in)
			if err != nil {
				return
			}
			c.Notify("heitml/debug", object{"session": session, "message": json.RawMessage(message)})
		}
	}()
	return daptest.New(t, ours)
}

func post(ctx context.Context, url, form string) (string, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, url, strings.NewReader(form))
	if err != nil {
		return "", err
	}
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return "", err
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	return string(body), err
}

// showInPreview posts a form to page.hei, and keeps the document open as a browser would.
func showInPreview(t *testing.T, c *lsptest.Client, form string) (url string, leave func()) {
	t.Helper()
	const name = "page.hei"
	url, err := previewOf(c, name)
	must(t, err)
	body, err := post(t.Context(), url, form)
	must(t, err)
	view := regexp.MustCompile(`data-view="(\w+)" data-revision="(\d+)"`).FindStringSubmatch(body)
	socket := fmt.Sprintf("%s_heitml/socket?role=tab&window=%s&view=%[2]s&loaded=%s", strings.TrimSuffix(url, name), view[1], view[2])
	conn, _, err := websocket.Dial(t.Context(), socket, nil) //nolint:bodyclose // Dial closes it
	must(t, err)
	leave = func() { _ = conn.CloseNow() }
	t.Cleanup(leave)
	_, _, err = conn.Read(t.Context())
	must(t, err)
	return url, leave
}

func pathOf(c *lsptest.Client, name string) string {
	path, _ := source.PathOf(c.URI(name))
	return path
}

func expectText(t *testing.T, what, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %q, want %q", what, got, want)
	}
}

func TestDebuggerRunsUnsavedText(t *testing.T) {
	t.Parallel()
	c := start(t, files{"page.hei": "<include part.hei>", "part.hei": "saved"})
	c.Open("part.hei", "<let n = 6>\n<? n * 7>")
	var program string
	c.Call("heitml/page", c.Document("part.hei"), &program)
	expectText(t, "the page of an include", filepath.Base(program), "page.hei")

	d := debugger(t, c, "one")
	d.Call("launch", daptest.Args{"program": program})
	d.Break(pathOf(c, "part.hei"), daptest.Args{"line": 2})
	d.Call("configurationDone", nil)
	expectText(t, "the stop", d.Wait(), "part.hei:2")
	expectText(t, "n", d.Evaluate("watch", "n"), "6")
	expectText(t, "the end", d.Move("continue"), daptest.Ended)
	expectText(t, "the output", strings.TrimSpace(d.Printed["stdout"]), "42")
	d.Call("disconnect", nil)
	c.Await("heitml/debug", `{"session":"one"}`)
}

func TestDebuggerAttachesToThePreview(t *testing.T) {
	t.Parallel()
	c := start(t, files{
		"heitml.toml": "[databases.main]\nseeds = [\"seed.sql\"]\n",
		"seed.sql":    "create table note (text);",
		"page.hei": "<dbupdate>insert into note values (<? ff.note \"Q\">)</dbupdate>\n" +
			"<let done = true>\n[<dbquery n>select text from note<dbrow><? n.text>;</dbquery>]",
	})
	d := debugger(t, c, "one")
	d.Refused("attach", nil, "shows no heitml page")
	url, _ := showInPreview(t, c, "note=first")
	d.Call("attach", daptest.Args{"document": c.URI("page.hei")})
	d.Break(pathOf(c, "page.hei"), daptest.Args{"line": 2})
	d.Call("configurationDone", nil)
	expectText(t, "the shown request", d.Wait()+d.Evaluate("watch", "ff.note"), `page.hei:2"first"`)

	second := debugger(t, c, "two")
	second.Call("attach", nil)
	second.Call("configurationDone", nil)
	if second.Wait() != daptest.Ended || !strings.Contains(second.Printed["stderr"], "another debugger") {
		t.Errorf("a second debugger is told %q", second.Printed)
	}

	submit := func(form string) chan string {
		answer := make(chan string, 1)
		go func() {
			body, err := post(t.Context(), url, form)
			answer <- fmt.Sprint(body, err)
		}()
		return answer
	}
	expectNotes := func(answer chan string, want string) {
		t.Helper()
		if body := <-answer; !strings.Contains(body, want) {
			t.Errorf("want %s in %s", want, body)
		}
	}
	d.Call("continue", daptest.Args{"threadId": 1})
	answer := submit("note=second")
	expectText(t, "a click", d.Wait()+d.Evaluate("watch", "ff.note"), `page.hei:2"second"`)
	var hover struct{ Contents struct{ Value string } }
	c.Call("textDocument/hover", c.Document("page.hei", "position", position(2, 47)), &hover)
	if !strings.Contains(hover.Contents.Value, `"first"`) {
		t.Errorf("a replay beside the paused update gives %q", hover.Contents.Value)
	}
	expectText(t, "a step back", d.Move("stepBack"), "page.hei:1")
	expectText(t, "and forth", d.Move("continue"), "page.hei:2")
	d.Call("continue", daptest.Args{"threadId": 1})
	expectNotes(answer, "[first;second;]")

	ctx, giveUp := context.WithCancel(t.Context())
	go func() { _, _ = post(ctx, url, "note=withdrawn") }()
	d.Wait()
	giveUp()
	d.Event("continued")

	answer = submit("note=third")
	d.Wait()
	c.Notify("heitml/debug", object{"session": "one"})
	expectNotes(answer, "[first;second;third;]")
	c.Await("heitml/debug", `{"session":"one"}`)
	expectNotes(submit("note=fourth"), "third;fourth;]")
}

func TestDebuggerRefusals(t *testing.T) {
	t.Parallel()
	session := object{"session": "one"}
	untrusted := lsptest.StartIn(t, source.Canonical(t.TempDir()), object{"initializationOptions": object{"trusted": false}})
	if err := untrusted.Try("heitml/startDebugger", session, new(any)); err == nil || !strings.Contains(err.Error(), "not trusted") {
		t.Errorf("untrusted: %v", err)
	}
	c := start(t, nil)
	must(t, c.Try("heitml/startDebugger", session, new(any)))
	if err := c.Try("heitml/startDebugger", session, new(any)); err == nil || !strings.Contains(err.Error(), "started already") {
		t.Errorf("the same name again: %v", err)
	}
}
