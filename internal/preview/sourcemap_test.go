package preview

import (
	"flag"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/net/html"
	"pgregory.net/rapid"
)

func TestCursorFindsItsOutput(t *testing.T) {
	const page = "<def row n><tr><td><? n></td></tr></def>\n" +
		"<table><row 1><row 2></table>\n" +
		"  ä <B>bold</B> <img alt=<? 7>>  \n" +
		"<for i 1 2><row 5>,</for>"
	f := serve(t, files{"index.hei": page}, Options{})
	tab := f.open("/", "")
	for _, c := range []struct{ before, want string }{
		{"<? n>", "1|2|5|5"},
		{"row 2", "<tr><td>2</td></tr>"},
		{"<row 2", "<tr><td>2</td></tr>"},
		{"row 5", "<tr><td>5</td></tr>|<tr><td>5</td></tr>"},
		{"/table", "<table>"},
		{"B>bold", "<B>bold</B>"},
		{"old", "o"},
		{"? 7", "<img alt=7>"},
		{" \n<for", "<img alt=7>"},
		{"row n", ""},
	} {
		f.Cursor(f.path("index.hei"), strings.Index(page, c.before))
		m := tab.next("highlight")
		var parts []string
		for _, e := range m.Extents {
			parts = append(parts, tab.output.HTML[e[0]:e[1]])
		}
		equal(t, "cursor before "+c.before, strings.Join(parts, "|"), c.want)
		equal(t, "scrolls", m.Reveal, true)
	}
}

func TestTypingDoesNotScroll(t *testing.T) {
	f := serve(t, files{"index.hei": "one two"}, Options{})
	tab := f.open("/", "")
	f.edit("index.hei", "one twoo")
	tab.awaitText("one twoo")
	f.Cursor(f.path("index.hei"), 8)
	equal(t, "after typing", tab.next("highlight").Reveal, false)
	f.Cursor(f.path("index.hei"), 1)
	equal(t, "after moving", tab.next("highlight").Reveal, true)
}

func TestJumpFromAStalePage(t *testing.T) {
	revealed := make(chan string, 1)
	f := serve(t, files{"index.hei": "a<include lib.hei>", "lib.hei": "one two"},
		Options{Reveal: func(path string, start, _ int) { revealed <- fmt.Sprint(path, ":", start) }})
	tab := f.open("/", "")
	f.edit("lib.hei", "<if>one two")
	tab.next("render")
	tab.send(clientMessage{Type: "jump", Revision: tab.output.Revision, Offset: len("aone ")})
	equal(t, "revealed", <-revealed, fmt.Sprint(f.path("lib.hei"), ":", len("<if>one ")))
}

// soup draws the sort of HTML that old pages and half-typed edits give.
var soup = rapid.Map(rapid.SliceOf(rapid.SampledFrom([]string{
	"<!doctype html>", "<html>", "<head>", "<body>", "<frameset>", "<title>", "</title>", "<script>", "</script>", "<!--", "-->",
	"<table>", "<tr>", "<td>", "</table>", "<select>", "<option>", "<font size=1>", "<p>", "</p>", "<pre>", "<textarea>", "<br/>",
	"<a href=", "\"", ">", "<", " ", "\n", "\r\n", "text", "ä",
})), func(parts []string) string { return strings.Join(parts, "") })

func treeOf(t *rapid.T, text string) string {
	var b strings.Builder
	root, err := html.Parse(strings.NewReader(text))
	if err == nil {
		err = html.Render(&b, root)
	}
	if err != nil {
		t.Skip(err)
	}
	return b.String()
}

func TestAdditionsLeaveTheTreeAlone(t *testing.T) {
	const script = `<script id="own"></script>`
	marks := regexp.MustCompile(` data-heitml-extent="\d+,\d+"|\x{FDD0}\d+,\d+\x{FDD1}`)
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		_ = seed.Set("1") // a number is always valid
	}
	rapid.Check(t, func(t *rapid.T) {
		text := soup.Draw(t, "text") + "-->."
		want := treeOf(t, text)
		if got := marks.ReplaceAllString(treeOf(t, (&output{text: text}).marked()), ""); got != want {
			t.Errorf("with marks:\n%q\nwithout:\n%q", got, want)
		}
		if before, after, ok := strings.Cut(treeOf(t, insertFirst(text, script)), script); !ok || before+after != want {
			t.Errorf("with the script:\n%q\nwithout:\n%q", before+script+after, want)
		}
	})
}

func TestRebase(t *testing.T) {
	// Each @ is where the prefix belongs.
	for _, marked := range []string{
		`<A HREF=@/>x</A><a href='@/a'><form action="@/b.hei"><BODY BACKGROUND = @/c.gif>`,
		`<img srcset="@/a.png 1x, @/b.png 2x" style="background: url('@/d.gif')">`,
		`<meta http-equiv=refresh content="5; URL=@/next.hei"><style>p { background: url(@/e.gif) }</style>`,
		`<a href="//other.example/"><a href="a/b">href="/text"<script>s = '<a href="/x">'</script><br/><a href="/unfinished`,
	} {
		equal(t, "page", rebaseHTML(strings.ReplaceAll(marked, "@", ""), "/p$1"), strings.ReplaceAll(marked, "@", "/p$1"))
	}
}
