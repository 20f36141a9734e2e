package report

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/heitml-tools/heitml/internal/source"
)

// span marks the first occurrence of part in text.
func span(file, text, part string) Span {
	start := strings.Index(text, part)
	return Span{file, source.NewMapper(text), start, start + len(part)}
}

func write(t *testing.T, format string) string {
	t.Helper()
	top := source.Canonical(t.TempDir())
	t.Setenv("GITHUB_WORKSPACE", top)
	dir := filepath.Join(top, "site")
	const text = "😀\r\nä <? totl>\n<if\nx>"
	page := filepath.Join(dir, "a, é.hei")
	var out strings.Builder
	err := Formats[format](&out, Report{
		Dir:   dir,
		Rules: []Rule{{"first", "hint", "One.", "More."}, {"second", "error", "Two.", "More."}},
		Findings: []Finding{
			{span(page, text, "totl"), "error", "second", "100% <wrong> {0}", []Note{{span("<bundled>/ses.hei", "ab", "b"), "see"}}},
			{span(page, text, "if\nx"), "hint", "first", "two\nlines", nil},
		},
	})
	if err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func want(t *testing.T, got, want any) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestText(t *testing.T) {
	want(t, write(t, "text"), `a, é.hei:2:6: error: 100% <wrong> {0} [second]
<bundled>/ses.hei:1:2: note: see
a, é.hei:3:2: hint: two lines [first]
`)
}

func TestJSON(t *testing.T) {
	var got []object
	if err := json.Unmarshal([]byte(write(t, "json")), &got); err != nil {
		t.Fatal(err)
	}
	want(t, got[0], object{
		"file": "a, é.hei", "line": 2.0, "column": 6.0, "endLine": 2.0, "endColumn": 10.0,
		"severity": "error", "rule": "second", "message": "100% <wrong> {0}",
	})
}

func TestGitHub(t *testing.T) {
	want(t, write(t, "github"), `::error file=site/a%2C é.hei,line=2,endLine=2,col=6,endColumn=10,title=second::100%25 <wrong> {0}%0A<bundled>/ses.hei:1:2: see
::notice file=site/a%2C é.hei,line=3,endLine=4,title=first::two%0Alines
`)
}

func TestSARIF(t *testing.T) {
	var log struct {
		Version string
		Runs    []struct{ Results []object }
	}
	if err := json.Unmarshal([]byte(write(t, "sarif")), &log); err != nil {
		t.Fatal(err)
	}
	want(t, log.Version, "2.1.0")
	want(t, log.Runs[0].Results[0]["message"], object{"text": "100% <wrong> {{0}}"})
	want(t, log.Runs[0].Results[0]["ruleIndex"], 1.0)
	want(t, log.Runs[0].Results[1], object{
		"ruleId": "first", "ruleIndex": 0.0, "level": "note", "message": object{"text": "two\nlines"},
		"locations": []any{object{"physicalLocation": object{
			"artifactLocation": object{"uri": "site/a,%20%C3%A9.hei", "uriBaseId": "SRCROOT"},
			"region":           object{"startLine": 3.0, "startColumn": 2.0, "endLine": 4.0, "endColumn": 2.0},
		}}},
	})
}

func TestExcerpts(t *testing.T) {
	long := strings.Repeat("ä", 500)
	for _, test := range []struct{ text, part, line, caret string }{
		{"\t日本e\u0301 <? totl>\r\n", "totl", " 日本e\u0301 <? totl>", "          ^^^^"},
		{"\x1b[2J <if\nx>", "if\nx", "\ufffd[2J <if", "      ^^"},
		{"<if\n", "\n", "<if", "   ^"},
		{long + "x" + long, "x", "…" + long[:36] + "x" + long[:34] + "…", strings.Repeat(" ", 19) + "^"},
	} {
		var out strings.Builder
		(&Printer{w: &out, excerpts: true}).Print(span("p", test.text, test.part), "error", "m")
		want(t, strings.Split(out.String(), "\n")[1:], []string{"    1 | " + test.line, "      | " + test.caret, ""})
	}
}

func TestColour(t *testing.T) {
	var out strings.Builder
	(&Printer{w: &out, colour: true}).Print(span("p", "a", "a"), "warning", "m")
	want(t, out.String(), "\x1b[1mp:1:1:\x1b[0m \x1b[1;33mwarning:\x1b[0m m\n")
}
