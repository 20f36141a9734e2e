package preview

import (
	"fmt"
	"net/http"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/heitml-tools/heitml/internal/host"
)

func TestLastEditOfABurstShows(t *testing.T) {
	f := serve(t, files{"index.hei": "<include lib.hei>", "lib.hei": ""}, Options{})
	tab := f.open("/", "")
	for i := range 500 {
		f.edit("lib.hei", fmt.Sprint("edit ", i))
	}
	tab.awaitText("edit 499")
}

func TestTypingRepeatsNoEffect(t *testing.T) {
	const write = `<writefile "log.txt">written</writefile>`
	f := serve(t, notes, Options{Allow: host.Allow{WriteFile: true}})
	f.edit("index.hei", notes["index.hei"]+write)
	tab := f.open("/", "note=posted")
	equal(t, "outcome", tab.report.Effects[0].Outcome, "carried out")
	f.check(os.Remove(f.path("log.txt")))

	f.edit("index.hei", notes["index.hei"]+write+"!")
	tab.awaitText("[seeded;posted;]!")
	tab.send(clientMessage{Type: "fields", Fields: []pair{{"note", "typed"}}})
	tab.awaitText("[seeded;typed;]!")
	tab.send(clientMessage{Type: "fields", Fields: []pair{{"note", "posted"}}})
	f.get("/?note=resumed&heitml-view=forgotten")
	f.request("/?note=prefetched", "", "Sec-Purpose: prefetch")
	if _, err := os.Stat(f.path("log.txt")); err == nil {
		t.Error("the file was written again")
	}
	equal(t, "data", f.get("/"), "[seeded;posted;]!")

	f.edit("seed.sql", strings.Replace(notes["seed.sql"], "seeded", "sown", 1))
	tab.awaitText("[sown;posted;]!")
	tab.send(clientMessage{Type: "reset"})
	tab.awaitText("[sown;]!")
}

func TestFields(t *testing.T) {
	f := serve(t, files{
		"heitml.toml": "[preview.fields.'index.hei']\na = 'preset'\n",
		"index.hei":   `<? default(ff.a, "none")>`,
	}, Options{})
	equal(t, "with other fields", f.get("/?b=1"), "none")
	tab := f.open("/", "")
	equal(t, "with none", tab.output.HTML, "preset")
	tab.send(clientMessage{Type: "fields", Fields: []pair{{"a", "typed"}}})
	tab.awaitText("typed")
	equal(t, "next visit", f.get("/"), "typed")
	tab.send(clientMessage{Type: "fields", Fields: []pair{}})
	tab.awaitText("none")
	tab.send(clientMessage{Type: "fields"})
	tab.awaitText("preset")
}

func TestErrorKeepsTheLastGoodPage(t *testing.T) {
	revealed := make(chan string, 1)
	f := serve(t, files{"index.hei": "good"}, Options{Reveal: func(path string, start, _ int) { revealed <- fmt.Sprint(path, ":", start) }})
	tab := f.open("/", "")
	f.edit("index.hei", "<def half n>\n  ä <? oops>!</def>\n<half 4>")
	p := tab.next("render").Report.Problem
	equal(t, "page", tab.output.HTML, "good")
	equal(t, "place", *p.Place, place{File: "index.hei", Line: 2, Column: 8})
	equal(t, "excerpt", strings.Join(p.Excerpt, "|"), "ä <? |oops|>!</def>")
	equal(t, "innermost call", fmt.Sprint(p.Stack[0].Name, p.Stack[0].Variables), "<half>[{n 4}]")
	equal(t, "caller's line", p.Stack[1].Place.Line, 3)
	tab.send(clientMessage{Type: "open", Link: p.Place.Link})
	equal(t, "revealed", <-revealed, f.path("index.hei")+":21")

	status, text := f.request("/", "")
	if status != http.StatusInternalServerError || !strings.Contains(text, "good") || !strings.Contains(text, "oops") {
		t.Errorf("loading the broken page: status %d: %s", status, text)
	}
}

func TestEndlessLoop(t *testing.T) {
	const loop = "<while true></while>"
	t.Run("is stopped", func(t *testing.T) {
		f := serve(t, files{"index.hei": loop}, Options{Timeout: 20 * time.Millisecond})
		tab := f.open("/", "")
		equal(t, "title", tab.report.Problem.Title, "Page stopped")
		f.edit("index.hei", "mended")
		tab.awaitText("mended")
	})
	t.Run("holds up neither the next edit nor Close", func(t *testing.T) {
		f := serve(t, files{"index.hei": "good"}, Options{Timeout: time.Hour})
		tab := f.open("/", "")
		for _, text := range []string{loop, "mended", loop} {
			f.edit("index.hei", text)
			tab.send(clientMessage{Type: "mark"})
			if text == loop {
				tab.next("marked")
			} else {
				tab.awaitText(text)
			}
		}
	})
}

func TestStateReachesTheNextDocumentDuringTyping(t *testing.T) {
	f := serve(t, files{"index.hei": "one"}, Options{})
	tab := f.open("/", "")
	tab.send(clientMessage{Type: "keep", State: "kept"})
	tab.next("reload")
	f.edit("index.hei", "two")
	_, sessions := f.current()
	resume := "/?heitml-view=" + sessions[0].viewID
	f.open("/", "") // gives the old session time to do harm
	if _, text := f.request(resume, ""); !strings.Contains(text, `data-state="kept"`) {
		t.Errorf("the next document: %s", text)
	}
}

func TestChangedAssetsAreAnnounced(t *testing.T) {
	f := serve(t, files{"index.hei": "", "a.css": "", "b.css": ""}, Options{})
	tab := f.open("/", "")
	for _, target := range []string{"/a.css", "/b.css", "/late.gif"} {
		f.request(target, "")
	}
	f.edit("a.css", "p {}")
	equal(t, "unsaved", fmt.Sprint(tab.next("assets").Paths), "[/a.css]")
	equal(t, "text", f.get("/a.css"), "p {}")
	f.write("late.gif", "GIF89a")
	f.Update(f.snapshot().WithDiskChanges(f.path("late.gif")))
	equal(t, "created", fmt.Sprint(tab.next("assets").Paths), "[/late.gif]")
}

func TestFollow(t *testing.T) {
	f := serve(t, files{"a.hei": "<include lib.hei>", "lib.hei": "", "b.hei": ""}, Options{})
	tab := f.open("/a.hei", "")
	for _, name := range []string{"a.hei", "lib.hei"} {
		f.follow(f.path(name), 0)
		tab.send(clientMessage{Type: "mark"})
		equal(t, "after "+name, tab.await(func(serverMessage) bool { return true }).Type, "marked")
	}
	f.Follow(f.path("b.hei"))
	equal(t, "visit", tab.next("visit").URL, "/b.hei")
}

// BenchmarkEditToPage measures from a keystroke in a page of 1,000 lines to its
// new output at the other end of the socket. e2e/preview/latency.bench.ts adds the browser.
func BenchmarkEditToPage(b *testing.B) {
	var page strings.Builder
	page.WriteString("<def row n name><tr><td><? n></td><td><a href=\"item.hei?n=<? n>\"><? name></a></td></tr></def>\n<table>\n")
	for i := range 998 {
		fmt.Fprintf(&page, "<row %d \"Item number %[1]d\">\n", i)
	}
	f := serve(b, files{"index.hei": page.String()}, Options{})
	tab := f.open("/", "")
	at := strings.Index(page.String(), "number 500")
	for b.Loop() {
		f.Update(f.snapshot().WithEdit(f.path("index.hei"), at, at, "x"))
		tab.await(func(m serverMessage) bool { return m.Output != nil })
	}
}
