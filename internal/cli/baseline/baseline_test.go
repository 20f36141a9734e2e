package baseline

import (
	"errors"
	"io/fs"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/internal/cli/report"
	"github.com/heitml-tools/heitml/internal/source"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// page writes a file and returns its path and a finding at each "bad" in it.
func page(t *testing.T, name, text string) (paths []string, findings []report.Finding) {
	must(t, os.WriteFile(name, []byte(text), 0o600))
	path, err := source.Abs(name)
	must(t, err)
	for start := range text {
		if strings.HasPrefix(text[start:], "bad") {
			span := report.Span{File: path, Text: source.NewMapper(text), Start: start, End: start + len("bad")}
			findings = append(findings, report.Finding{Span: span, Rule: "rule", Message: text})
		}
	}
	return []string{path}, findings
}

func record(t *testing.T, name, text string) *Baseline {
	b, err := Load("baseline.json")
	if !errors.Is(err, fs.ErrNotExist) {
		must(t, err)
	}
	checked, findings := page(t, name, text)
	must(t, b.Update(findings, checked))
	b, err = Load("baseline.json")
	must(t, err)
	return b
}

func TestFilter(t *testing.T) {
	t.Chdir(t.TempDir())
	b := record(t, "a.hei", "<? bad+1>\n<? bad+1>\n<b>ä<? bad></b>")
	for _, test := range []struct {
		text  string
		lines []int // of the new findings
		gone  int
	}{
		{"new\r\n\t<b>ä<?bad></b>\r\n  <? bad + 1>\r\n<? bad + 1>\r\n", nil, 0},
		{"<? bad+1>\n<? bad+1>\n<? bad+1>\n<b>ä<? bad></b>", []int{2}, 0},
		{"<i><? bad></i>\n<? bad+1>", []int{0}, 2},
	} {
		checked, findings := page(t, "a.hei", test.text)
		fresh, gone := b.Filter(findings, checked)
		var lines []int
		for _, f := range fresh {
			lines = append(lines, f.Text.Position(f.Start, source.Chars).Line)
		}
		if !slices.Equal(lines, test.lines) || gone != test.gone {
			t.Errorf("%q: new on lines %v and %d gone, want %v and %d", test.text, lines, gone, test.lines, test.gone)
		}
	}
}

// The format is a promise: a change to this text needs a new formatVersion.
func TestUpdateKeepsOtherFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	record(t, "deleted.hei", "bad")
	record(t, "mended.hei", "bad")
	record(t, "kept.hei", "<? bad>\n<? bad>")
	must(t, os.Remove("deleted.hei"))
	record(t, "mended.hei", "good")
	const want = `{
  "version": 1,
  "findings": [
    {"file":"kept.hei","rule":"rule","code":"bad","context":"6d1e99e21c6f","count":2}
  ]
}
`
	if got, _ := os.ReadFile("baseline.json"); string(got) != want {
		t.Errorf("the file holds:\n%s", got)
	}
}

func TestLoadRefusals(t *testing.T) {
	t.Chdir(t.TempDir())
	for text, want := range map[string]string{
		"{\n<<<<<<< HEAD":                 "not a baseline file: line 2",
		`{"name": "site"}`:                "not a baseline file",
		`{"version": 1}`:                  "not a baseline file",
		`{"version": 2, "findings": "x"}`: "a baseline of version 2",
	} {
		must(t, os.WriteFile("b.json", []byte(text), 0o600))
		if _, err := Load("b.json"); err == nil || !strings.HasPrefix(err.Error(), "b.json: "+want) {
			t.Errorf("%q: %v", text, err)
		}
	}
}
