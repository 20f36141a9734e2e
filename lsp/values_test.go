package lsp_test

import (
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/internal/testing/lsptest"
)

const valuesPage = `<include lib.hei>
<let total = 0; word = ff.word>
<for i 1 20><let total = total + i></for>
<let n = 2><while 0 < n><let n = n - 1></while>
<if word == "tea">hot <? twice(3)> <? twice(3)> <? twice(4)>
<elsif word == "ice">cold <? total>
<else><let total = 1>none</if>
<if isdecl(ff.size)>big</if><? word html>`

const valuesLibrary = `<def twice x><return 2 * x></def><def unused><? 1></def>`

func TestHoverShowsThePreviewsValues(t *testing.T) {
	t.Parallel()
	texts := files{"page.hei": valuesPage, "lib.hei": valuesLibrary, "other.hei": "<let z = 1>"}
	c := start(t, texts)
	hover := func(name, marked string) string {
		offset := strings.Index(texts[name], strings.Replace(marked, "|", "", 1)) + strings.Index(marked, "|")
		var found struct{ Contents struct{ Value string } }
		c.Call("textDocument/hover", c.Document(name, "position", lsptest.Text{Content: texts[name]}.Position(offset)), &found)
		values, _, ok := strings.Cut(found.Contents.Value, "\n\n---\n\n")
		if !ok {
			return ""
		}
		return strings.NewReplacer("In the preview of `page.hei`", "", "\n\n```text\n", " ", "\n```", "", "\n", " | ").Replace(values)
	}
	expectText(t, "without a preview", hover("page.hei", "|total = 0"), "")
	showInPreview(t, c, "word=tea")
	for marked, want := range map[string]string{
		"|total = 0":     ": 0",
		"ff.|word":       `: "tea"`,
		"|word = ff":     `: "tea"`,
		"for |i":         ", 20 times: 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | … 11 more | 20",
		"|total = total": ", 20 times: 1 | 3 | 6 | 10 | 15 | 21 | 28 | 36 | … 11 more | 210",
		"|total + i":     ", 20 times: 0 | 1 | 3 | 6 | 10 | 15 | 21 | 28 | … 11 more | 190",
		"0 < |n":         ", 3 times: 2 | 1 | 0",
		"elsif |word":    ", the run did not get here.",
		"|total = 1":     ", it was not assigned here.",
		"ff.|size":       ": (no value)",
		"word |html":     "",
		"|twice(3)":      "",
	} {
		expectText(t, marked, hover("page.hei", marked), want)
	}
	expectText(t, "a parameter", hover("lib.hei", "twice |x"), ", 3 times: 3  (2 times) | 4")
	expectText(t, "another page", hover("other.hei", "|z"), "")

	texts["page.hei"] = "<let word = ff.word + \"```\">"
	c.Open("page.hei", texts["page.hei"])
	if got := hover("page.hei", "|word ="); !strings.Contains(got, "`text | \"tea```\"") {
		t.Errorf("unsaved text, with a fence in the value: %s", got)
	}
}

func TestSkippedCode(t *testing.T) {
	t.Parallel()
	texts := files{"page.hei": valuesPage, "lib.hei": valuesLibrary}
	c := start(t, texts)
	skipped := func(name string) string {
		var ranges []lsptest.Range
		c.Call("heitml/skipped", c.Document(name), &ranges)
		var parts []string
		for _, r := range ranges {
			start, end, err := lsptest.Text{Content: texts[name]}.Offsets(r)
			must(t, err)
			parts = append(parts, texts[name][start:end])
		}
		return strings.Join(parts, "|")
	}
	expectText(t, "without a preview", skipped("page.hei"), "")
	_, leave := showInPreview(t, c, "word=tea")
	c.Await("heitml/previewChanged", "")
	expectText(t, "the page", skipped("page.hei"), "<elsif word == \"ice\">cold <? total>\n|<let total = 1>|none|big")
	expectText(t, "its include", skipped("lib.hei"), "<? 1>")

	showInPreview(t, c, "word=ice&size=1")
	leave()
	expectText(t, "an include that took no step", skipped("lib.hei"), "<return 2 * x>|<? 1>")
	c.Open("page.hei", "<include lib.hei><if>")
	expectText(t, "a page that cannot start", skipped("lib.hei"), "")
}

func TestValuesOfAnEndlessPage(t *testing.T) {
	t.Parallel()
	c := start(t, files{"page.hei": "ends"})
	_, leave := showInPreview(t, c, "")
	defer leave()
	c.Open("page.hei", "<let n = 7>\r\né<while true><let m = n></while>never")
	var found struct{ Contents struct{ Value string } }
	c.Call("textDocument/hover", c.Document("page.hei", "position", position(1, 22)), &found)
	if text := found.Contents.Value; !strings.Contains(text, "as far as it ran in time") || !strings.Contains(text, "\n7\n") {
		t.Errorf("hover: %s", text)
	}
	var ranges []lsptest.Range
	if c.Call("heitml/skipped", c.Document("page.hei"), &ranges); len(ranges) > 0 {
		t.Errorf("a run that was cut short has skipped %v", ranges)
	}
}

func TestInlineValues(t *testing.T) {
	t.Parallel()
	const page = "<let a = ff.user.name; b = a + a>\n" +
		"<def show row>\n<? row[gl.i].title html> <? row.next().id>\n<? row.later></def>\n" +
		"<show b>\n<? later>"
	c := start(t, files{"page.hei": page})
	for line, want := range map[int]string{2: "row row[gl.i].title row", 4: "a ff.user.name b b"} {
		var values []struct{ Expression string }
		context := object{"frameId": 1, "stoppedLocation": between(line, 1, line, 2)}
		c.Call("textDocument/inlineValue", c.Document("page.hei", "range", between(0, 0, 6, 0), "context", context), &values)
		var got []string
		for _, v := range values {
			got = append(got, v.Expression)
		}
		expectText(t, "the expressions", strings.Join(got, " "), want)
	}
}
